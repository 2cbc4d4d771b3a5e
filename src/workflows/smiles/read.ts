// A reaction SMILES as two balanced sides, through openchemlib, which loads only here.
import type * as Chem from "openchemlib";
import { InputError, messageOf } from "../../errors.js";
import { usualValence } from "../../molecule/lewis.js";
import { SYMBOLS } from "../../molecule/periodic-table.js";
import { chargeOf } from "./electrons.js";
import { type Side, type Stereo, neighboursIn } from "./side.js";
import { type Span, smilesError, splitReaction } from "./syntax.js";

/** With hydrogens, on one side. A search of this size takes minutes to hours. */
export const MAX_ATOMS = 150;

export interface SmilesReaction {
  smiles: string;
  sides: Side[];
}

function parse(chem: typeof Chem, smiles: string, { text, offset }: Span): Chem.Molecule {
  const written = text.replace(/\[[^\]]*\]/g, "C").replace(/[^A-Zbcnops]/g, "").length;
  if (written > MAX_ATOMS) throw tooLarge(`at least ${written} atoms`);
  // It drops the side of a double bond that a plain hydrogen states, but not one that an isotope does.
  const marked = text.replace(/(?<=[/\\])\[H(?=[\]:])|\[H(?=(:\d+)?\][/\\])/g, "[1H");
  try {
    return new chem.SmilesParser({ makeHydrogenExplicit: true, skipCoordinateTemplates: true }).parseMolecule(
      marked,
      { noCoordinates: true },
    );
  } catch (cause) {
    const [, said = "", place = "0"] =
      /(?:SmilesParser:)?\s*([^:$]*?)[.;,]?\s*(?:position:\s*(\d+))?$/i.exec(messageOf(cause)) ?? [];
    throw smilesError(
      smiles,
      offset + Number(place),
      `${said}. Check the rings and the aromatic atoms; an aromatic NH is [nH].`,
    );
  }
}

function tooLarge(count: string): InputError {
  return new InputError(
    `The reaction has ${count}, and the limit is ${MAX_ATOMS} with the hydrogens. Cut out the part that reacts.`,
  );
}

/** openchemlib's parities go by the order of the neighbours' indices, in which implied hydrogens come last. */
function stereoOf(molecule: Chem.Molecule, neighbours: number[][]): Stereo[] {
  const sign = (parity: number) => [0, 1, -1][parity] ?? 0;
  const centres = Array.from({ length: molecule.getAllAtoms() }, (_, atom): Stereo => ({
    kind: "centre",
    atoms: [...neighbours[atom], atom].slice(0, 4),
    sign: sign(molecule.getAtomParity(atom)),
  }));
  const bonds = Array.from({ length: molecule.getAllBonds() }, (_, bond): Stereo => {
    const [b, c] = ([0, 1] as const).map((end) => molecule.getBondAtom(end, bond));
    const [a, d] = [neighbours[b].find((k) => k !== c), neighbours[c].find((k) => k !== b)];
    return {
      kind: "bond",
      atoms: [a, b, c, d].filter((k) => k !== undefined),
      sign: molecule.getBondOrder(bond) === 2 ? -sign(molecule.getBondParity(bond)) : 0,
    };
  });
  return [...centres, ...bonds].filter(({ atoms, sign }) => sign && atoms.length === 4);
}

function sideOf(chem: typeof Chem, molecule: Chem.Molecule, name: string): Side {
  molecule.ensureHelperArrays(chem.Molecule.cHelperRings);
  const side: Side = { atoms: [], bonds: [], stereo: [] };
  const count = molecule.getAllAtoms();
  const used = new Array<number>(count).fill(0);
  for (let bond = 0; bond < molecule.getAllBonds(); bond++) {
    const [i, j, order] = [
      molecule.getBondAtom(0, bond),
      molecule.getBondAtom(1, bond),
      molecule.getBondOrder(bond) || 1,
    ];
    side.bonds.push([i, j, bond < molecule.getBonds() && molecule.isDelocalizedBond(bond) ? 1.5 : order]);
    for (const atom of [i, j]) used[atom] += order;
  }
  const added: number[] = [];
  for (let atom = 0; atom < count; atom++) {
    const [number, charge] = [molecule.getAtomicNo(atom), molecule.getAtomCharge(atom)];
    const hydrogens = number === 1 ? 0 : molecule.getImplicitHydrogens(atom);
    const lacking = (usualValence(number, charge) ?? NaN) - used[atom] - hydrogens;
    if (lacking < 0 && number <= 10)
      throw new InputError(
        `In the ${name}, an atom of ${SYMBOLS[number]} has ${used[atom] + hydrogens} bonds, which is too many at the charge ${charge}. Correct the SMILES.`,
      );
    side.atoms.push({
      number,
      charge,
      isotope: molecule.getAtomMass(atom) === 1 ? 0 : molecule.getAtomMass(atom),
      map: molecule.getAtomMapNo(atom),
      unpaired: lacking > 0 ? lacking : 0,
    });
    added.push(...new Array<number>(hydrogens).fill(atom));
  }
  for (const atom of added)
    side.bonds.push([
      atom,
      side.atoms.push({ number: 1, charge: 0, isotope: 0, map: 0, unpaired: 0 }) - 1,
      1,
    ]);
  if (side.atoms.length > MAX_ATOMS) throw tooLarge(`${side.atoms.length} atoms`);
  return { ...side, stereo: stereoOf(molecule, neighboursIn(side)) };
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

export async function loadChem(): Promise<typeof Chem> {
  return import("openchemlib").catch((cause) => {
    throw new InputError(
      `A SMILES needs the package openchemlib, which did not load (${messageOf(cause)}). Install it, or name it in the page's import map.`,
      { cause },
    );
  });
}

/** @throws InputError for a SMILES that does not parse, is not balanced or is too large. */
export async function readReaction(given: string): Promise<SmilesReaction> {
  const { smiles, sides: spans } = splitReaction(given);
  const chem = await loadChem();
  const molecules = spans.map((span) => parse(chem, smiles, span));
  const sides = molecules.map((molecule, k) => sideOf(chem, molecule, k ? "products" : "reactants"));
  checkBalance(sides);
  return { smiles, sides };
}
