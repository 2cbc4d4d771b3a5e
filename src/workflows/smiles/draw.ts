// Skeletal formulas, by openchemlib, which loads only here. It is handed the molecules that we read, and never the text.
import type * as Chem from "openchemlib";
import { InputError, messageOf } from "../../errors.js";
import { moleculesIn } from "../../molecule/graph.js";
import { readSides } from "./read/reaction.js";
import { type Side, isImpliedHydrogen, neighboursIn, partOf } from "./side.js";
import { kekuleOrders } from "./write.js";

export async function loadChem(): Promise<typeof Chem> {
  return import("openchemlib").catch((cause) => {
    throw new InputError(
      `Drawing a molecule needs the package openchemlib, which did not load (${messageOf(cause)}). Install it, or name it in the page's import map.`,
      { cause },
    );
  });
}

/** One molecule as openchemlib holds it, with the hydrogens implied that a chemist leaves out. */
export function chemMolecule({ Molecule }: typeof Chem, side: Side): Chem.Molecule {
  const [neighbours, orders] = [neighboursIn(side), kekuleOrders(side)];
  const isImplied = (atom: number) => isImpliedHydrogen(side, neighbours, atom) && !side.atoms[atom].map;
  const drawn = new Molecule(side.atoms.length, side.bonds.length);
  const radicalStates = [0, Molecule.cAtomRadicalStateD, Molecule.cAtomRadicalStateT];
  const places = side.atoms.map(({ number, charge, isotope, map, unpaired }, atom) => {
    if (isImplied(atom)) return -1;
    const place = drawn.addAtom(number);
    drawn.setAtomCharge(place, charge);
    drawn.setAtomMass(place, isotope);
    drawn.setAtomMapNo(place, map);
    drawn.setAtomRadical(place, radicalStates[unpaired] ?? 0);
    return place;
  });
  const types = [
    0,
    Molecule.cBondTypeSingle,
    Molecule.cBondTypeDouble,
    Molecule.cBondTypeTriple,
    Molecule.cBondTypeQuadruple,
  ];
  side.bonds.forEach(([i, j], k) => {
    if (places[i] >= 0 && places[j] >= 0)
      drawn.setBondType(drawn.addBond(places[i], places[j]), types[orders[k]]);
  });
  drawn.ensureHelperArrays(Molecule.cHelperRings);
  places.forEach((place, atom) => {
    const hydrogens = neighbours[atom].filter(isImplied).length;
    if (place < 0 || drawn.getImplicitHydrogens(place) === hydrogens) return;
    // A stated valence counts as if the atom had neither a charge nor a radical.
    const occupied = drawn.getOccupiedValence(place);
    drawn.setAtomAbnormalValence(
      place,
      occupied + hydrogens - drawn.getElectronValenceCorrection(place, occupied),
    );
  });
  // Its parities refer to the neighbours in the order of their indices, as our signs do.
  for (const { kind, atoms, sign } of side.stereo) {
    const centre = neighbours[atoms[0]].find((atom) =>
      atoms.every((one) => one === atom || neighbours[atom].includes(one)),
    );
    if (kind === "centre") drawn.setAtomParity(places[centre as number], sign > 0 ? 1 : 2, false);
    else drawn.setBondParity(drawn.getBond(places[atoms[1]], places[atoms[2]]), sign > 0 ? 2 : 1, false);
  }
  drawn.setParitiesValid(0);
  drawn.inventCoordinates({ skipDefaultTemplates: true, keepHydrogens: true });
  return drawn;
}

/** Each molecule of each side as the text of an SVG image. */
export async function drawReaction(smiles: string): Promise<string[][]> {
  const { sides } = readSides(smiles);
  const chem = await loadChem();
  return sides.map((side) =>
    moleculesIn(neighboursIn(side)).map((atoms) =>
      chemMolecule(chem, partOf(side, atoms)).toSVG(600, 400, "molecule", {
        ...{ autoCrop: true, autoCropMargin: 8, maxAVBL: 32, showMapping: true },
        ...{ suppressChiralText: true, suppressCIPParity: true, suppressESR: true, noStereoProblem: true },
      }),
    ),
  );
}
