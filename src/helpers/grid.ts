import { type Numbers, doubles, finite, knownOptions, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import { IDENTITY, rowsOfThree } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import { units } from "../molecule/units.js";
import { type Vec3, cornersOf, pointAt, times } from "../math/vec3.js";
import { checkMolecule } from "../molecule/check.js";

const MAX_POINTS = 300;

/** A box of `npoints` × `npoints` × `npoints` points that reaches `padding` Å past some positions on every side. */
export class VolumetricGrid {
  static readonly UNITS = "Å";
  readonly npoints: number;
  /** The step along x, y and z, in Å. */
  readonly spacing: Vec3;
  private readonly corner: Vec3;

  constructor(positions: Numbers, options: { padding?: number; npoints?: number } = {}) {
    knownOptions(options, "VolumetricGrid", ["padding", "npoints"]);
    const flat = doubles(positions, "positions");
    const padding = finite(options.padding ?? 2.5, "padding");
    this.npoints = wholeNumber(options.npoints ?? 25, "npoints", 2, MAX_POINTS);
    const [low, high] = cornersOf(rowsOfThree(flat));
    this.corner = low.map((value) => value - padding) as Vec3;
    this.spacing = high.map(
      (value, axis) => (value + padding - this.corner[axis]) / (this.npoints - 1),
    ) as Vec3;
    if (!this.spacing.every((step) => step > 0))
      throw new InputError(
        "The grid has no volume. Give positions of three numbers each, and a positive padding.",
      );
  }

  /** The lowest corner, in Å. */
  origin(): Vec3 {
    return [...this.corner];
  }

  /** Every point, flat and in Å, in a cube file's order: z changes fastest, and x slowest. */
  xyzlist(): Float64Array {
    const { npoints, corner, spacing } = this;
    const strides = [npoints * npoints, npoints, 1];
    return new Float64Array(3 * npoints ** 3).map(
      (_, k) => corner[k % 3] + spacing[k % 3] * (Math.floor(k / 3 / strides[k % 3]) % npoints),
    );
  }
}

/**
 * A Gaussian cube file, whose lengths are in bohr.
 * @param values One for each point of `grid.xyzlist()`, or a function of a point in Å. They are written as they are.
 */
export function writeCube(
  molecule: Molecule,
  grid: VolumetricGrid,
  values: ArrayLike<number> | ((point: Vec3) => number),
): string {
  const { numbers, positions, title } = checkMolecule(molecule, "The molecule");
  const { npoints, spacing } = grid;
  const data = doubles(
    typeof values === "function" ? rowsOfThree(grid.xyzlist()).map((point) => values(point)) : values,
    "The grid's values",
    npoints ** 3,
  );
  const row = (whole: number, reals: number[]) =>
    String(whole).padStart(5) + reals.map((value) => ` ${value.toFixed(6).padStart(11)}`).join("");
  const inBohr = (point: Vec3) => times(point, 1 / units.bohr);
  const lines = [
    title.replace(/\s+/g, " ") || "Cube file",
    "OUTER LOOP: X, MIDDLE LOOP: Y, INNER LOOP: Z",
    row(numbers.length, inBohr(grid.origin())),
    ...spacing.map((step, axis) => row(npoints, inBohr(times(pointAt(IDENTITY, axis), step)))),
    ...Array.from(numbers, (number, atom) => row(number, [number, ...inBohr(pointAt(positions, atom))])),
  ];
  const format = (value: number) =>
    ` ${value
      .toExponential(5)
      .replace(/e([+-])(\d)$/, "e$10$2")
      .toUpperCase()
      .padStart(12)}`;
  for (let start = 0; start < data.length; start += npoints) {
    for (let k = 0; k < npoints; k += 6)
      lines.push(Array.from(data.subarray(start + k, start + Math.min(k + 6, npoints)), format).join(""));
  }
  return `${lines.join("\n")}\n`;
}
