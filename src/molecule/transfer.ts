// A molecule as data that survives being sent to another thread, which keeps no class.
import { BioAssembly, type Entry } from "./bio-assembly.js";
import { Molecule, type MoleculeInit } from "./molecule.js";
import { Labels, type Sites } from "./sites.js";

export interface PlainMolecule {
  init: MoleculeInit;
  fields: Pick<Molecule, "frozen" | "info" | "columns" | "title">;
  sites: Sites | undefined;
  entry: Entry | undefined;
}

/** All of a molecule but its constraints and its potential, which are code. */
export function toPlain(molecule: Molecule): PlainMolecule {
  const { numbers, positions, masses, cell, pbc, name, frozen, info, columns, title, sites, entry } =
    molecule;
  const table = molecule.knownBonds;
  const bonds = table?.orders.map((order, k) => [table.ends[2 * k], table.ends[2 * k + 1], order] as const);
  const init = { numbers, positions, masses, cell, pbc, name, bonds };
  return { init, fields: { frozen, info, columns, title }, sites, entry };
}

export function fromPlain({ init, fields, sites, entry }: PlainMolecule): Molecule {
  for (const column of Object.values(sites ?? {}))
    if ("codes" in column) Object.setPrototypeOf(column, Labels.prototype);
  for (const assembly of Object.values(entry?.assemblies ?? {}))
    Object.setPrototypeOf(assembly, BioAssembly.prototype);
  return Object.assign(new Molecule(init), fields, { sites, entry });
}
