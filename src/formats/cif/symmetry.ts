// A CIF's space group, in any of the forms that it may be given in.
import { show } from "../../checks.js";
import { determinant } from "../../math/mat3.js";
import type { Vec3 } from "../../math/vec3.js";
import { fillsCell } from "../crystal.js";
import { type Item, textOf } from "./syntax.js";

type Find = (...tags: string[]) => Item | undefined;

/** For each new fractional coordinate, the factors of x, y and z, and a shift. */
export type Operation = number[][];

const OPERATIONS = ["space_group_symop_operation_xyz", "symmetry_equiv_pos_as_xyz"];
const NAMES = [
  "symmetry_space_group_name_h-m",
  "space_group_name_h-m_alt",
  "space_group_name_h-m_full",
  "space_group_name_h-m_ref",
  "space_group_name_hall",
  "symmetry_space_group_name_hall",
  "space_group_it_number",
  "symmetry_int_tables_number",
];
/** The largest space group has 192; a supercell multiplies them. */
const MAX_OPERATIONS = 20_000;

/** Its name or number, or "?" for one known only by its operations. Empty if the block does not say. */
export function spaceGroupOf(find: Find): string {
  const given = NAMES.map((tag) => textOf(find(tag))).filter(Boolean);
  const several = (find(...OPERATIONS)?.table.rows ?? 0) > 1;
  return given.find((name) => !fillsCell(name)) ?? (several ? "?" : given.length > 0 ? "P 1" : "");
}

/** A sum of terms such as -x, +1/2, 0.25 or 2*y. */
function parseCoordinate(text: string): number[] | undefined {
  const terms = [...text.matchAll(/(^[+-]?|[+-])(?:(\d*\.?\d+)(?:\/(\d+))?\*?)?([xyz])?/gy)];
  if (terms.map(([term]) => term).join("") !== text) return undefined;
  const row = [0, 0, 0, 0];
  for (const [, sign, top, bottom = "1", axis] of terms) {
    if (top === undefined && axis === undefined) return undefined;
    row[axis ? "xyz".indexOf(axis) : 3] += Number(`${sign}${top ?? 1}`) / Number(bottom);
  }
  return row.every(Number.isFinite) ? row : undefined;
}

function parseOperation(text: string): Operation | undefined {
  const rows = text.length > 200 ? [] : text.toLowerCase().replace(/\s/g, "").split(",").map(parseCoordinate);
  if (rows.length !== 3 || rows.includes(undefined)) return undefined;
  const rotation = (rows as Operation).flatMap((row) => row.slice(0, 3));
  return Math.abs(Math.abs(determinant(rotation)) - 1) < 1e-6 ? (rows as Operation) : undefined;
}

/** The listed operations, or undefined if there is no list. */
export function readOperations(find: Find): Operation[] | undefined {
  const item = find(...OPERATIONS);
  if (item && item.table.rows > MAX_OPERATIONS)
    throw item.table.error(
      0,
      `the list is over the limit of ${MAX_OPERATIONS} symmetry operations. Write the structure in P 1.`,
    );
  return item?.table.map((row) => {
    const operation = parseOperation(textOf(item, row));
    if (!operation)
      throw item.table.error(
        row,
        `${show(textOf(item, row))} is no symmetry operation. Write it as in '-y+1/2, x, z'.`,
      );
    return operation;
  });
}

/** Where an operation takes a point, in fractions of the cell. */
export function imageOf([x, y, z]: Vec3, operation: Operation): Vec3 {
  return operation.map(([a, b, c, shift]) => a * x + b * y + c * z + shift) as Vec3;
}
