import type { Molecule } from "../../molecule/molecule.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { Records } from "./record.js";

/** For each serial number, how often its records name each other one. */
export type Connections = Map<number, Map<number, number>>;

/** Adds the four covalent fields of the current CONECT record. Five-digit serials touch, so columns tell them apart. */
export function readConect(records: Records, into: Connections): void {
  const serial = records.integer(7, 11, "the serial number");
  const partners = into.get(serial) ?? new Map<number, number>();
  into.set(serial, partners);
  for (let from = 12; from < 32; from += 5) {
    const other = records.integer(from, from + 4, "a bonded atom's serial number", 0);
    if (other !== 0) partners.set(other, (partners.get(other) ?? 0) + 1);
  }
}

/** Bonds a model's atoms, and returns the serial numbers that match none of its atoms, or several. */
export function applyConect(molecule: Molecule, connections: Connections): number[] {
  if (connections.size === 0) return [];
  const wanted = new Set([...connections].flatMap(([serial, partners]) => [serial, ...partners.keys()]));
  const atoms = new Map<number, number>();
  molecule.labelled.serial.forEach(
    (serial, atom) => wanted.has(serial) && atoms.set(serial, atoms.has(serial) ? -1 : atom),
  );
  for (const [serial, partners] of connections) {
    for (const [other, order] of partners) {
      const [i, j] = [atoms.get(serial) ?? -1, atoms.get(other) ?? -1];
      if (i >= 0 && j >= 0 && i !== j)
        molecule.bondTable.add(i, j, Math.max(order, connections.get(other)?.get(serial) ?? 0));
    }
  }
  return [...wanted].filter((serial) => (atoms.get(serial) ?? -1) < 0);
}

/**
 * The covalent CONECT records, by serial number: `{ 1: { 2: order } }`. A repeated entry raises the order.
 * @throws InputError, with the line, for a field that is no number.
 */
export function getConectRecords(
  source: Source,
  { name = "PDB text" }: ReadOptions = {},
): Record<number, Record<number, number>> {
  const records = new Records(source, name);
  const connections: Connections = new Map();
  while (records.advance())
    if (records.raw(1, 6).toUpperCase() === "CONECT") readConect(records, connections);
  return Object.fromEntries(
    [...connections].map(([serial, partners]) => [serial, Object.fromEntries(partners)]),
  );
}
