import { finite } from "../checks.js";
import { findPairs } from "../wasm/neighbours.js";
import { BondTable } from "./bonds.js";
import { boxOf } from "./cell.js";
import type { Molecule } from "./molecule.js";
import { COVALENT_RADII } from "./periodic-table.js";

/** Single bonds between atoms within `tolerance` Å of the sum of their covalent radii, across periodic faces too. */
export function perceiveBonds(molecule: Molecule, tolerance = 0.4): BondTable {
  const slack = finite(tolerance, "The tolerance") / 2;
  const reach = Float64Array.from(molecule.numbers, (number) =>
    Math.max(0.01, COVALENT_RADII[number] + slack),
  );
  const pairs = findPairs(molecule.positions, reach, boxOf(molecule));
  const table = new BondTable(molecule);
  for (let at = 0; at < pairs.length; at += 5)
    if (pairs[at] !== pairs[at + 1]) table.add(pairs[at], pairs[at + 1], 1);
  return table;
}
