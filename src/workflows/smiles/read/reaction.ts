// A reaction SMILES as two sides of molecules.
import { show } from "../../../checks.js";
import { BirkhoffError, InputError } from "../../../errors.js";
import { SYMBOLS } from "../../../molecule/periodic-table.js";
import { isMetal } from "../../../molecule/valence.js";
import { chargeOf } from "../electrons.js";
import { type Side, neighboursIn, partOf } from "../side.js";
import { Bonding } from "./bonding.js";
import { statedStereo } from "./stereo.js";
import { applySuffix } from "./suffix.js";
import { type WrittenSide, parseSide, pointingAt, splitReaction } from "./syntax.js";

/** With hydrogens, on one side. A search of this size takes minutes to hours. */
export const MAX_ATOMS = 150;

export interface SmilesReaction {
  /** Without its title, and with its suffix if that changed a molecule. */
  smiles: string;
  sides: Side[];
  warnings: string[];
}

function checkSize(count: number, bound = ""): void {
  if (count <= MAX_ATOMS) return;
  throw new InputError(
    `The reaction has ${bound}${count} atoms, and the limit is ${MAX_ATOMS} with the hydrogens. Cut out the part that reacts.`,
  );
}

/**
 * Holds a side to what its text states outright: each atom's element, isotope and map number, the hydrogens in each pair
 * of brackets, and the total charge. No rule of valence or aromaticity may change those.
 */
export function checkAgainstText(smiles: string, { atoms }: WrittenSide, side: Side): void {
  const neighbours = neighboursIn(side);
  const changed = atoms.find(({ number, isotope, map, hydrogens }, atom) => {
    const [read, added] = [
      side.atoms[atom],
      neighbours[atom].filter((other) => other >= atoms.length).length,
    ];
    return (
      read.number !== number || read.isotope !== isotope || read.map !== map || added !== (hydrogens ?? added)
    );
  });
  if (!changed && chargeOf(side) === atoms.reduce((sum, { charge }) => sum + charge, 0)) return;
  const cause =
    "the atoms that were read are not those that are written. This is a fault of birkhoff's; give structures of your own.";
  throw new BirkhoffError(pointingAt(smiles, (changed ?? atoms[0]).at, cause));
}

/** Its atoms are the heavy ones in the order of the text, then the hydrogens that are written, and then those that are implied. */
function sideOf(smiles: string, written: WrittenSide, warnings: string[]): Side {
  checkSize(written.atoms.length, "at least ");
  const bonding = new Bonding(smiles, written);
  const delocalised = bonding.delocalised();
  const side: Side = {
    atoms: written.atoms.map(({ number, isotope, map, radical }, atom) => ({
      ...{ number, isotope, map, charge: bonding.charges[atom], radicals: bonding.radicals[atom] },
      // A valence model cannot tell a metal's spin.
      unpaired: radical?.unpaired ?? (isMetal(number) ? 0 : bonding.radicals[atom]),
    })),
    bonds: bonding.bonds.map((bond) => [...bond.ends, delocalised.has(bond) ? 1.5 : bond.order]),
    stereo: [],
  };
  bonding.hydrogens.forEach((count, atom) => {
    const hydrogen = { number: 1, charge: 0, isotope: 0, map: 0, radicals: 0, unpaired: 0 };
    for (let k = 0; k < count; k++) side.bonds.push([atom, side.atoms.push({ ...hydrogen }) - 1, 1]);
  });
  checkSize(side.atoms.length);
  checkAgainstText(smiles, written, side);
  side.stereo = statedStereo(smiles, written, bonding, side, warnings);
  return withHydrogensLast(side);
}

function withHydrogensLast(side: Side): Side {
  const isPlainHydrogen = (atom: number) => side.atoms[atom].number === 1 && !side.atoms[atom].isotope;
  return partOf(
    side,
    [...side.atoms.keys()].sort((a, b) => Number(isPlainHydrogen(a)) - Number(isPlainHydrogen(b))),
  );
}

/** A side with the molecules between the arrows after its own. */
function withAgents(side: Side, agents: Side): Side {
  const after = (atom: number) => side.atoms.length + atom;
  checkSize(after(agents.atoms.length));
  return withHydrogensLast({
    atoms: [...side.atoms, ...agents.atoms.map((atom) => ({ ...atom }))],
    bonds: [
      ...side.bonds,
      ...agents.bonds.map(([i, j, order]): Side["bonds"][0] => [after(i), after(j), order]),
    ],
    stereo: [...side.stereo, ...agents.stereo.map((one) => ({ ...one, atoms: one.atoms.map(after) }))],
  });
}

function checkBalance(sides: Side[]): void {
  const surplus = new Map<string, number>();
  const maps = sides.map(() => new Map<number, string>());
  sides.forEach(({ atoms }, k) => {
    for (const { number, isotope, map } of atoms) {
      const label = isotope ? `[${isotope}${SYMBOLS[number]}]` : SYMBOLS[number];
      surplus.set(label, (surplus.get(label) ?? 0) + (k ? -1 : 1));
      if (maps[k].has(map))
        throw new InputError(`The map number ${map} stands twice on one side. Give each atom its own.`);
      if (map) maps[k].set(map, label);
    }
  });
  const excess = (sign: number) =>
    [...surplus].flatMap(([label, count]) => (sign * count > 0 ? `${sign * count} ${label}` : [])).join(", ");
  const said = [
    excess(1) && `the reactants have ${excess(1)} more`,
    excess(-1) && `the products have ${excess(-1)} more`,
  ].filter(Boolean);
  if (said.length > 0)
    throw new InputError(
      `The reaction is not balanced: ${said.join(", and ")}. Add the missing molecules, since every atom must be on both sides.`,
    );
  const [before, after] = sides.map(chargeOf);
  if (before !== after)
    throw new InputError(
      `The charge is not balanced: the reactants have ${before} and the products ${after}, a difference of ${Math.abs(before - after)}. Correct the charges.`,
    );
  for (const map of [...maps[0].keys(), ...maps[1].keys()]) {
    const [first = "no atom", second = "no atom"] = maps.map((labels) => labels.get(map));
    if (first !== second)
      throw new InputError(
        `The map number ${map} is ${first} in the reactants, and ${second} in the products. Make them agree, or remove it.`,
      );
  }
}

/**
 * The molecules that RDKit would read, each with all its hydrogens. Those between the arrows stand on both sides.
 * @throws InputError for a SMILES that does not parse or is too large.
 */
export function readSides(given: string): SmilesReaction {
  const { smiles, sides: spans, suffix } = splitReaction(given);
  const written = spans.map((span) => parseSide(smiles, span));
  const unread = applySuffix(suffix, written);
  const warnings = unread.map(
    (field) =>
      `The CXSMILES field ${show(field)} is not read; only radicals and coordinate bonds are. Check that the SMILES alone says what you mean.`,
  );
  const parts = written.map((side) => sideOf(smiles, side, warnings));
  const sides = parts.length === 2 ? parts : [parts[0], parts[2]].map((side) => withAgents(side, parts[1]));
  return { smiles: /\^\d:|\bC:/.test(suffix) ? `${smiles} |${suffix}|` : smiles, sides, warnings };
}

/** The same, for a reaction that can be run. @throws InputError also if its atoms, charges or map numbers do not balance. */
export function readReaction(given: string): SmilesReaction {
  const reaction = readSides(given);
  checkBalance(reaction.sides);
  return reaction;
}
