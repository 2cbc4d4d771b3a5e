// Reads a protein, turns a side chain, constrains every bond, disturbs all the atoms, and restores the bonds by SHAKE.
//
//   node examples/side-chain.js protein.pdb result.pdb
import {
  DistanceMonitor,
  assignBiopolymerBonds,
  dihedral,
  setDihedral,
  shakePositions,
  units,
} from "birkhoff";
import { readStructures, writeStructures } from "birkhoff/node";

const [input, output] = process.argv.slice(2);
if (!output) throw new Error("Name a PDB or mmCIF file to read, and a PDB file to write.");
const [protein] = await readStructures(input);
assignBiopolymerBonds(protein);

const chi1 = (residue) => ["N", "CA", "CB", "CG"].map((name) => residue.atom(name));
const residue = protein.residues.find((one) => one.name !== "PRO" && chi1(one).every(Boolean));
const before = dihedral(...chi1(residue));
setDihedral(...chi1(residue), before + 120 * units.degree);

for (const { a1, a2 } of protein.bonds) new DistanceMonitor(a1, a2).constrain();
const previous = protein.positions.slice();
protein.positions = previous.map((value, k) => value + 0.03 * Math.sin(k * k));
shakePositions(protein, previous);
await writeStructures(output, protein);

const degrees = (angle) => (angle / units.degree).toFixed(0);
const worst = protein.constraints.reduce(
  (most, constraint) => Math.max(most, Math.abs(constraint.error())),
  0,
);
console.log(`χ1 of ${residue} went from ${degrees(before)}° to ${degrees(dihedral(...chi1(residue)))}°.`);
console.log(`${protein.bonds.length} bonds are within ${worst.toExponential(1)} Å of their lengths.`);
