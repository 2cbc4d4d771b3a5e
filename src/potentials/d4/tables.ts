// What the kernels of D4 need to know of one list of atoms. assembly/quantum/d4/model.ts names each field.
import { rowOf } from "../../text/table-rows.js";
import type { TableWriter } from "../../wasm/table-writer.js";
import { FREQUENCIES, REFERENCE_TABLE } from "./reference-table.js";

/** What a method fits: the scales of the terms in 1/R⁶ and 1/R⁸ and of the three-body term, and Becke and Johnson's a₁ and a₂. */
export type D4Parameters = Record<"s6" | "s8" | "s9" | "a1" | "a2", number>;

/** A bond adds less to the coordination number the more its atoms differ in electronegativity, by this Gaussian. */
const BOND_COUNT = { height: 4.10451, shift: 19.08857, width: 11.28174 };

/** The root of each frequency's weight in the Casimir–Polder integral. With it in each α, a C6 is a dot product. */
function rootWeights(): number[] {
  const last = FREQUENCIES.length - 1;
  return FREQUENCIES.map((_, k) =>
    Math.sqrt((1.5 / Math.PI) * (FREQUENCIES[Math.min(k + 1, last)] - FREQUENCIES[Math.max(k - 1, 0)])),
  );
}

function elementOf(number: number, bohr: number) {
  const [[radius, electronegativity, hardness, charge, r4r2], ...references] = rowOf(
    REFERENCE_TABLE,
    number - 1,
  );
  // C8 is 3·C6 times this factor for both atoms.
  const c8Factor = Math.sqrt((r4r2 * Math.sqrt(number)) / 2);
  return { covalentRadius: radius / bohr, electronegativity, hardness, charge, c8Factor, references };
}

type Element = ReturnType<typeof elementOf>;

function writeElement(out: TableWriter, { hardness, charge, references }: Element): number {
  const roots = rootWeights();
  // Each zero pads its part of the record to an even length.
  const records = references.flatMap(([cn, charge, gaussians, ...alphas]) => [
    ...[cn, charge, gaussians, 0],
    ...alphas.map((alpha, k) => alpha * roots[k]),
    0,
  ]);
  return out.record([hardness, charge], [references.length, out.record(records)]);
}

function writePair(out: TableWriter, A: Element, B: Element, { a1, a2 }: D4Parameters): number {
  const { height, shift, width } = BOND_COUNT;
  const difference = Math.abs(A.electronegativity - B.electronegativity);
  const bondCount = height * Math.exp(-((difference + shift) ** 2) / (2 * width ** 2));
  const c8OverC6 = 3 * A.c8Factor * B.c8Factor;
  return out.record([
    (4 / 3) * (A.covalentRadius + B.covalentRadius),
    bondCount,
    c8OverC6,
    a1 * Math.sqrt(c8OverC6) + a2,
  ]);
}

/**
 * Returns the address of the tables.
 * @param bohr In Å, as the method has it.
 */
export function writeD4(
  out: TableWriter,
  numbers: Uint8Array,
  parameters: D4Parameters,
  bohr: number,
): number {
  const present = [...new Set(numbers)];
  const table = out.elementTable(
    present.map((number) => elementOf(number, bohr)),
    Array.from(numbers, (number) => present.indexOf(number)),
    (element) => writeElement(out, element),
    (A, B) => writePair(out, A, B, parameters),
  );
  return out.record([parameters.s6, parameters.s8, parameters.s9], [table]);
}
