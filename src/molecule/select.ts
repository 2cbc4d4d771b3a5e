import { Molecule } from "./molecule.js";
import { blankLike, mapSites } from "./sites.js";

/**
 * A molecule of the listed atoms, with all that they carry but constraints. Each group keeps the bonds within it, so
 * an atom may appear in several groups.
 */
export function selectAtoms(source: Molecule, groups: readonly (readonly number[])[]): Molecule {
  const indices = groups.flat();
  const pick = <T>(values: ArrayLike<T>, width: number) =>
    Array.from(
      { length: width * indices.length },
      (_, k) => values[width * indices[Math.floor(k / width)] + (k % width)],
    );
  const { cell, pbc, name, knownBonds, sites } = source;
  const molecule = new Molecule({
    numbers: pick(source.numbers, 1),
    masses: pick(source.masses, 1),
    positions: pick(source.positions, 3),
    cell,
    pbc,
    name,
    bonds: knownBonds && [],
  });
  molecule.frozen.set(pick(source.frozen, 3));
  Object.assign(molecule, { title: source.title, potential: source.potential, entry: source.entry });
  for (const [key, value] of source.info) molecule.info.set(key, value);
  for (const [key, column] of source.columns) {
    molecule.columns.set(
      key,
      column.type === "S"
        ? { ...column, values: pick(column.values, column.width) }
        : { ...column, values: Float64Array.from(pick(column.values, column.width)) },
    );
  }
  if (sites) {
    molecule.sites = mapSites(sites, (column) => {
      const picked = blankLike(column, indices.length);
      indices.forEach((index, k) => (picked[k] = column[index]));
      return picked;
    });
    molecule.sites.anisou.clear();
  }
  let offset = 0;
  for (const group of knownBonds?.orders.length ? groups : []) {
    const places = new Map(group.map((index, k) => [index, offset + k]));
    knownBonds?.orders.forEach((order, bond) => {
      const [i, j] = [places.get(knownBonds.ends[2 * bond]), places.get(knownBonds.ends[2 * bond + 1])];
      if (i === undefined || j === undefined) return;
      const index = molecule.bondTable.add(i, j, order);
      if (knownBonds.dative.has(bond)) molecule.bondTable.dative.add(index);
    });
    offset += group.length;
  }
  return molecule;
}
