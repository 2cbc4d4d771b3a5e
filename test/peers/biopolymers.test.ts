import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import {
  VolumetricGrid,
  assignBiopolymerBonds,
  buildAssembly,
  readPdb,
  readResidueTemplates,
  writeCube,
  writePdb,
} from "birkhoff";
import { expect, test } from "vitest";
import { templateFinder } from "../../src/biopolymers/templates.js";
import { ROOT, birkhoff, expectNear, scratch } from "../support/checks.js";
import { data, dataPath, python } from "../support/peers.js";

const GEMMI = `
import gemmi
def atoms_of(model):
    return [[chain.name, residue.name, residue.seqid.num, residue.seqid.icode.strip(), atom.name, atom.altloc.strip("\\0"),
             atom.element.name.replace("D", "H") if atom.element.is_hydrogen else atom.element.name, atom.charge, round(atom.occ, 2), round(atom.b_iso, 2), *atom.pos.tolist()]
            for chain in model for residue in chain for atom in residue]
def describe(structure):
    model = structure[0]
    return dict(atoms=atoms_of(model), residues=sum(len(chain) for chain in model), chains=list(dict.fromkeys(chain.name for chain in model)),
                cell=structure.cell.orthogonalization_matrix.transpose().tolist())
def read(path):
    # gemmi cannot read the line numbers in columns 73-80 of an old file unless told where to stop.
    return gemmi.read_pdb(path, max_line_length=72) if path.endswith(".ent") else gemmi.read_structure(path, merge_chain_parts=False)
`;

function rows({ atoms }) {
  return atoms.map(({ residue, site, name, symbol, position }) => [
    ...[residue.chain.name, residue.name, residue.number, residue.insertionCode, name, site.altLoc],
    ...[symbol, site.charge, site.occupancy, site.bFactor, ...position],
  ]);
}

const files = ["formats", "pdb-entries"].flatMap((folder) =>
  readdirSync(dataPath(folder))
    .filter((name) => /\.(pdb|ent|cif)/.test(name))
    .map((name) => `${folder}/${name}`),
);

test.each(files)("%s reads as in gemmi, and gemmi reads what we write of it", (name) => {
  const models = data(name);
  // gemmi stops at the first END. We read on, so as to drop nothing, and so find a second model in one file.
  expect(models).toHaveLength(name.includes("end-endmdl") ? 2 : 1);
  const [model] = models;
  const program = `${GEMMI}answer([describe(read(given[0])), describe(gemmi.read_pdb_string(given[1]))])`;
  for (const theirs of python(program, [dataPath(name), writePdb(models)])) {
    expect(rows(model).map(String)).toEqual(theirs.atoms.map(String));
    expect([model.residues.length, model.chains.map((chain) => chain.name)]).toEqual([
      theirs.residues,
      theirs.chains,
    ]);
    expectNear(model.cell ?? [1, 0, 0, 0, 1, 0, 0, 0, 1], theirs.cell, 1e-9);
  }
});

test.each([
  ["formats/5cvz_final.pdb", 60],
  ["pdb-entries/1KBU.pdb.gz", 8],
  ["pdb-entries/1KBU.cif.gz", 8],
])("the assembly of %s equals gemmi's", (name, chains) => {
  const built = buildAssembly(data(name)[0], "1");
  const program = `${GEMMI}structure = read(given)
structure.setup_entities()
answer(atoms_of(gemmi.make_assembly(structure.assemblies[0], structure[0], gemmi.HowToNameCopiedChain.Short)))`;
  // The copies' chain names are each program's own choice.
  const [ours, theirs] = [rows(built), python(program, dataPath(name))];
  expect(ours.map((row) => String(row.slice(1, 10)))).toEqual(theirs.map((row) => String(row.slice(1, 10))));
  expectNear(
    ours.map((row) => row.slice(10)),
    theirs.map((row) => row.slice(10)),
    1e-9,
  );
  const path = scratch();
  expect(birkhoff(path(), `convert ${dataPath(name)} built.pdb --assembly 1`).status).toBe(0);
  expect(readPdb(readFileSync(path("built.pdb")))[0].chains).toHaveLength(chains);
});

test.each(["1yu8", "1bna", "1hpk", "ACTG"])("the bonds of %s equal OpenMM's", (id) => {
  const [molecule] = data(`pdb-entries/${id}.pdb`);
  assignBiopolymerBonds(molecule);
  const theirs = python(
    "from openmm.app import PDBFile\nanswer([[a.index, b.index] for a, b in PDBFile(given).topology.bonds()])",
    dataPath(`pdb-entries/${id}.pdb`),
  );
  const keys = (pairs) => [...new Set(pairs.map((pair) => String(pair.sort((a, b) => a - b))))].sort();
  expect(keys(molecule.bonds.map(({ a1, a2 }) => [a1.index, a2.index]))).toEqual(keys(theirs));
});

test("the built-in templates hold every bond and order of the dictionary's", () => {
  const keys = ({ bonds }) => bonds.map(([a, b, order]) => `${[a, b].sort()} ${order}`);
  const standard = templateFinder();
  const dictionary = readResidueTemplates(
    readFileSync("/usr/share/pymol/data/chem_comp_bond-top100.cif"),
  ).filter(({ name }) => standard(name)?.name === name);
  expect(dictionary.length).toBeGreaterThanOrEqual(29);
  for (const template of dictionary)
    expect(keys(standard(template.name))).toEqual(expect.arrayContaining(keys(template)));
});

test("ASE reads our cube file", () => {
  const [molecule] = data("butane/start.xyz");
  const grid = new VolumetricGrid(molecule.positions, { npoints: 7 });
  const program = `from ase.io.cube import read_cube
cube = read_cube(io.StringIO(given))
answer([cube["atoms"].numbers, cube["atoms"].positions, cube["origin"], cube["data"][1, 2, 6]])`;
  const [x, y, z] = grid.origin().map((value, axis) => value + [1, 2, 6][axis] * grid.spacing[axis]);
  expectNear(
    python(
      program,
      writeCube(molecule, grid, (p) => p[0] * p[1] + p[2] / 10),
    ),
    [molecule.numbers, molecule.positions, grid.origin(), x * y + z / 10],
    1e-5,
  );
});

test("the side-chain example runs on a protein", () => {
  const output = scratch()("result.pdb");
  const text = execFileSync(
    process.execPath,
    [`${ROOT}/examples/side-chain.js`, dataPath("pdb-entries/1yu8.pdb"), output],
    { encoding: "utf8" },
  );
  const [, from, to, error] = /from (\d+)° to (\d+)°.*within (\S+) Å/s.exec(text).map(Number);
  expectNear((to - from + 360) % 360, 120, 6);
  expect([error <= 1e-6, readPdb(readFileSync(output))[0].atomCount]).toEqual([true, 600]);
});
