// Reactions as SMILES, and RDKit's verdict on what was found for them.
import { readFileSync } from "node:fs";
import { findMechanism, gfn2 } from "birkhoff";
import { mapAtoms } from "../../src/ends/atom-mapping.js";
import { withHydrogens } from "../../src/ends/match-bonds.js";
import { readReaction } from "../../src/workflows/smiles/read/reaction.js";
import { graphOf } from "../../src/workflows/smiles/side.js";
import { loose } from "./barrier-sets.ts";
import { dataPath, python } from "./peers.ts";

export function looseSmiles() {
  const rows = readFileSync(dataPath("organic/loose.tsv"), "utf8").trim().split("\n").slice(1);
  return loose().map(({ saddle }, k) => ({
    saddle,
    smiles: rows[k].split("\t")[1],
    mapped: rows[k].split("\t")[2],
  }));
}

/** Whether each structure has the connections of its SMILES, and the stereochemistry that this states. */
export function areSpecies(pairs) {
  return python(
    `
from rdkit import Chem, RDLogger
from rdkit.Geometry import Point3D
from ase.data import covalent_radii
RDLogger.DisableLog("rdApp.*")
def agrees(smiles, numbers, positions):
    drawn, positions = Chem.AddHs(Chem.MolFromSmiles(smiles)), np.reshape(positions, (-1, 3))
    def skeleton(numbers, bonds):
        graph = Chem.RWMol()
        for number in numbers: graph.AddAtom(Chem.Atom(int(number)))
        for i, j in bonds: graph.AddBond(i, j, Chem.BondType.SINGLE)
        return graph
    bonds = [(i, j) for i in range(len(numbers)) for j in range(i)
             if np.linalg.norm(positions[i] - positions[j]) < 1.25 * max(0.7, covalent_radii[numbers[i]] + covalent_radii[numbers[j]])]
    wanted = skeleton([a.GetAtomicNum() for a in drawn.GetAtoms()], [(b.GetBeginAtomIdx(), b.GetEndAtomIdx()) for b in drawn.GetBonds()])
    order = skeleton(numbers, bonds).GetSubstructMatch(wanted)
    if not order or len(bonds) != drawn.GetNumBonds(): return False
    found, conformer = Chem.Mol(drawn), Chem.Conformer(len(numbers))
    for atom, place in enumerate(order): conformer.SetAtomPosition(atom, Point3D(*positions[place]))
    found.AddConformer(conformer)
    Chem.RemoveStereochemistry(found)
    Chem.AssignStereochemistryFrom3D(found)
    return Chem.RemoveHs(found).HasSubstructMatch(Chem.RemoveHs(drawn), useChirality=True)
answer([agrees(*one) for one in given])`,
    pairs.map(([smiles, { numbers, positions }]) => [smiles, numbers, positions]),
  );
}

export function joinsItsSides(results) {
  const verdicts = areSpecies(
    results.flatMap(({ smiles, frames }) => smiles.split(">>").map((side, k) => [side, frames.at(-k)])),
  );
  return results.map(({ converged }, k) => converged && verdicts[2 * k] && verdicts[2 * k + 1]);
}

/** How many of the cases are mapped with no more changed bonds than their own map has, by RDKit's count of that. */
export async function mappedAsWell(cases) {
  const listed = python(
    `
from rdkit import Chem
def bonds(side):
    molecule = Chem.MolFromSmiles(side, sanitize=False)
    return {frozenset(atom.GetAtomMapNum() for atom in (bond.GetBeginAtom(), bond.GetEndAtom())) for bond in molecule.GetBonds()}
answer([len(bonds(text.split(">>")[0]) ^ bonds(text.split(">>")[1])) for text in given])`,
    cases.map(({ mapped }) => mapped),
  );
  const ours = [];
  for (const { smiles } of cases) {
    const [first, second] = readReaction(smiles).sides.map(graphOf);
    const order = withHydrogens(first, second, mapAtoms(first, second).found[0].partners, () => 0);
    const lost = (from, to, map) =>
      from.neighbours.flatMap((list, i) =>
        list.filter((k) => k > i && !to.neighbours[map(i)].includes(map(k))),
      ).length;
    ours.push(lost(first, second, (i) => order[i]) + lost(second, first, (j) => order.indexOf(j)));
  }
  return ours.filter((count, k) => count <= listed[k]).length;
}

export async function scoreSmiles(cases, workers = 2) {
  const results = [];
  for (const { smiles, saddle } of cases) {
    const result = await findMechanism(smiles, { potential: gfn2(), workers }).catch((error) =>
      error.name === "InputError" ? undefined : Promise.reject(error),
    );
    if (result) results.push({ ...result, above: result.saddleEnergy - saddle });
  }
  const right = joinsItsSides(results);
  const joined = results.filter((_, k) => right[k]);
  const mean = (key) => results.reduce((sum, result) => sum + result[key], 0) / results.length;
  return {
    results,
    joined,
    low: joined.filter(({ above }) => above <= 0.2).length,
    calls: mean("forceCalls"),
    seconds: mean("seconds"),
  };
}
