import type { Numbers } from "../checks.js";
import { InputError } from "../errors.js";
import { angleAndAxis, improperAxisFromMatrix, orthonormal } from "../geometry/vectors.js";
import { type Mat3, determinant, rowsOfThree } from "../math/mat3.js";
import type { Vec3 } from "../math/vec3.js";

/** The highest order of an axis. */
export const MAX_ORDER = 1000;

/** One symmetry operation about the origin. */
export class SymmetryElement {
  /** Three rows; it acts on column vectors. */
  readonly matrix: Vec3[];

  /**
   * @param symbol C1 (the identity), Ci, Cs, C2, C3, …, or S3, S4, ….
   * @throws InputError if the matrix is not orthonormal.
   */
  constructor(
    readonly symbol: string,
    matrix: Numbers,
  ) {
    this.matrix = rowsOfThree(orthonormal(matrix));
  }

  /**
   * The unit axis of a rotation, proper or not, or the normal of a mirror.
   * @throws InputError for the identity and the inversion, which have none.
   */
  getAxis(): Vec3 {
    const flat = this.matrix.flat();
    if (Math.abs(flat[0] + flat[4] + flat[8]) > 3 - 1e-9)
      throw new InputError(`${this.symbol} treats all directions alike, so it has no axis.`);
    return (determinant(flat) > 0 ? angleAndAxis(flat) : improperAxisFromMatrix(flat))[1];
  }
}

/** The least n for which n times the angle is a whole number of turns. */
function orderOfTurn(turn: number): number {
  for (let n = 1; n < MAX_ORDER; n++) if (Math.abs(Math.sin((n * turn) / 2)) < 1e-4) return n;
  return MAX_ORDER;
}

/** Names an exact operation. */
export function elementOf(matrix: Mat3): SymmetryElement {
  const proper = determinant(matrix) > 0;
  const order = orderOfTurn((proper ? angleAndAxis(matrix) : improperAxisFromMatrix(matrix))[0]);
  return new SymmetryElement(proper ? `C${order}` : (["Cs", "Ci"][order - 1] ?? `S${order}`), matrix);
}

/** The Schoenflies symbol of a finite group, from the counts of its kinds of operation. */
export function nameGroup(elements: readonly SymmetryElement[]): string {
  const orders = elements
    .filter(({ symbol }) => /^C\d/.test(symbol))
    .map(({ symbol }) => Number(symbol.slice(1)));
  const n = Math.max(...orders);
  const mirrors = elements.filter(({ symbol }) => symbol === "Cs").length;
  const chiral = orders.length === elements.length;
  if (orders.length > 2 * n) {
    const centred = elements.some(({ symbol }) => symbol === "Ci");
    return `${"TOI"[n - 3]}${chiral ? "" : centred ? "h" : "d"}`;
  }
  if (orders.length === 2 * n) return `D${n}${chiral ? "" : mirrors > n ? "h" : "d"}`;
  if (chiral) return `C${n}`;
  if (n === 1) return mirrors ? "Cs" : "Ci";
  return mirrors === 0 ? `S${2 * n}` : `C${n}${mirrors === 1 ? "h" : "v"}`;
}
