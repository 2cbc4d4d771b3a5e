// Each format against a program that reads or writes it.
import { readFileSync, writeFileSync } from "node:fs";
import { eam, parseStructures, readXyz, writeXyz } from "birkhoff";
import { readStructures, writeStructures } from "birkhoff/node";
import { expect, test } from "vitest";
import { expectNear, scratch } from "../support/checks.js";
import { SAMPLES } from "../support/format-samples.js";
import { LAMMPS_POTENTIALS, python, run } from "../support/peers.js";
import { deformed, fcc, rattled, tumbled } from "../support/structures.js";

const quiet = { onWarning() {} };
const alloy = rattled(deformed(fcc(["Al", "Cu"], 3.9, [2, 2, 2]), [1, 0, 0, 0.2, 1, 0, -0.1, 0.15, 1]), 0.1);
const sameAtoms = (ours, theirs, tolerance) => {
  expect(ours.map(({ symbols }) => symbols)).toEqual(theirs.map(({ symbols }) => symbols));
  expectNear(
    ours.map(({ positions, cell }) => [positions, cell ?? []]),
    theirs.map(({ positions, cell }) => [positions, cell ?? []]),
    tolerance,
  );
};
const AS_XYZ = `
import ase.io
def xyz(images):
    text = io.StringIO()
    ase.io.write(text, [ase.Atoms(one.symbols, one.positions, cell=one.cell, pbc=one.pbc) for one in images], format="extxyz")
    return text.getvalue()
`;

test.each([
  ["a.traj", "traj", 3],
  ["XDATCAR", "vasp-xdatcar", 3],
  ["a.con", "eon", 1],
  ["a.data", "lammps-data", 1],
  ["a.gjf", "gaussian-in", 1],
])("%s from ASE holds what ASE gave it", async (name, format, count) => {
  const file = scratch()(name);
  const written = python(
    `${AS_XYZ}
from ase.build import sort
images = [sort(one) for one in frames(given["text"])]
for one in images: one.wrap()
ase.io.write(given["file"], images if len(images) > 1 else images[0], format=given["format"])
answer(xyz(images))`,
    { file, format, text: writeXyz([1, 2, 3].slice(0, count).map((seed) => rattled(alloy, 0.1, seed))) },
  );
  sameAtoms(
    await readStructures(file, { ...quiet, elements: name === "a.data" ? ["Al", "Cu"] : undefined }),
    readXyz(written),
    2e-5,
  );
});

test.each([
  ["a.data", "lammps-data"],
  ["a.cif", "cif"],
])("ASE reads our %s", async (name, format) => {
  const file = scratch()(name);
  await writeStructures(file, alloy);
  const [back] = readXyz(
    python(
      `${AS_XYZ}
options = {"style": "atomic", "Z_of_type": {1: 13, 2: 29}} if given["format"] != "cif" else {}
atoms = ase.io.read(given["file"], format=given["format"], **options)
own, = frames(given["text"])
atoms.positions -= np.round((atoms.positions - own.positions) @ np.linalg.inv(own.cell)) @ own.cell
answer(xyz([atoms]))`,
      { file, format, text: writeXyz(alloy) },
    ),
  );
  sameAtoms([back], [alloy], 1e-7);
});

test("LAMMPS reads our data file, and we read its data file and dumps", async () => {
  const path = scratch();
  const crystal = tumbled(
    rattled(deformed(fcc(["Cu"], 3.6, [3, 3, 3]), [1, 0, 0, 0, 1, 0, 0.05, 0, -1]), 0.1),
    1,
  );
  crystal.cell = crystal.cell.map((value, k) => value + (k >= 3 && k < 6 ? 1.0 * crystal.cell[k - 3] : 0));
  await writeStructures(path("in.data"), crystal, quiet);
  const table = `${LAMMPS_POTENTIALS}/Cu_mishin1.eam.alloy`;
  const dumps = [
    "atom 5 a.dump\ndump_modify 0 image yes",
    "custom 5 b.dump id element x y z fx\ndump_modify 1 element Cu format float %.15g",
    "custom 5 c.dump id mass xsu ysu zsu\ndump_modify 2 format float %.15g",
  ];
  writeFileSync(
    path("in"),
    `units metal\nread_data in.data\npair_style eam/alloy\npair_coeff * * ${table} Cu\n${dumps.map((dump, k) => `dump ${k} all ${dump}\n`).join("")}run 0\nprint "energy $(pe)"\nwrite_data out.data\n`,
  );
  const energy = Number(/^energy (\S+)/m.exec(run(path(), "lmp", "-in", "in"))[1]);
  const energyOf = (molecule) => eam(readFileSync(table)).evaluate(molecule).energy;
  expectNear(energy, energyOf(crystal), 1e-6);
  for (const name of ["out.data", "b.dump", "c.dump"])
    expectNear(energyOf((await readStructures(path(name)))[0]), energy, 1e-6);
  // This style has six digits.
  expectNear(energyOf((await readStructures(path("a.dump"), { elements: ["Cu"] }))[0]), energy, 1e-3);
});

const SMILES = [
  "CC(=O)[O-]",
  "c1ccc2ccccc2c1",
  "C[N+](=O)[O-]",
  "[CH2]C=C",
  "CS(C)(=O)=O",
  "C[NH3+]",
  "N#Cc1ccncc1",
  "[2H]C#C",
  "C=C=O",
  "OP(=O)(O)O",
  "C[C+](C)C",
  "c1cc[nH]c1",
];
const RDKIT = "from rdkit import Chem\nfrom rdkit.Chem import AllChem\n";

test.each([false, true])(
  "RDKit's molecules come back from us the same, and from their bare coordinates too (V3000: %s)",
  async (v3000) => {
    const path = scratch();
    const made = python(
      `${RDKIT}
molecules = [Chem.AddHs(Chem.MolFromSmiles(text)) for text in given["smiles"]]
for one in molecules: AllChem.EmbedMolecule(one, randomSeed=1)
answer([[Chem.MolToMolBlock(one, forceV3000=given["v3000"]), Chem.GetFormalCharge(one), one.GetConformer().GetPositions(), Chem.MolToSmiles(Chem.RemoveHs(one))] for one in molecules])`,
      { smiles: SMILES, v3000 },
    );
    const ours = parseStructures(made.map(([block]) => `${block}$$$$\n`).join(""), {
      onWarning: (message) => expect.fail(message),
    });
    expectNear(
      ours.map(({ info, positions }) => [info.get("charge") ?? 0, positions]),
      made.map((one) => one.slice(1, 3)),
      1e-4,
    );
    await writeStructures(path("a.sdf"), [...ours, ...readXyz(writeXyz(ours))]);
    const back = python(
      `${RDKIT}answer([Chem.MolToSmiles(one) for one in Chem.SDMolSupplier(given)])`,
      path("a.sdf"),
    );
    expect(back).toEqual([...made, ...made].map((one) => one[3]));
  },
);

test("a CIF's operations give the crystals that pymatgen made it of, and gemmi reads ours", async () => {
  const made = python(`
from pymatgen.core import Structure, Lattice
from pymatgen.io.cif import CifWriter
crystals = [
    Structure.from_spacegroup("Fd-3m", Lattice.cubic(8.08), ["Mg", "Al"], [[0, 0, 0], [0.625, 0.625, 0.625]]),
    Structure.from_spacegroup("P6_3/mmc", Lattice.hexagonal(3.16, 12.3), ["Mo", "S"], [[1/3, 2/3, 0.25], [1/3, 2/3, 0.621]]),
    Structure.from_spacegroup("R-3c", Lattice.hexagonal(4.76, 12.99), ["Al", "O"], [[0, 0, 0.352], [0.306, 0, 0.25]]),
    Structure.from_spacegroup("P2_1/c", Lattice.monoclinic(5.15, 5.21, 5.32, 99.2), ["Zr", "O"], [[0.275, 0.04, 0.208], [0.07, 0.332, 0.345]]),
]
answer([[str(CifWriter(one, symprec=0.01)), len(one), np.sort(one.distance_matrix.ravel())] for one in crystals])`);
  const path = scratch();
  await writeStructures(
    path("a.cif"),
    made.flatMap(([text]) =>
      parseStructures(text, { name: "a.cif", onWarning: (message) => expect.fail(message) }),
    ),
  );
  const back = python(
    `
import ase, gemmi
def distances(block):
    small = gemmi.make_small_structure_from_block(block)
    sites = small.get_all_unit_cell_sites()
    atoms = ase.Atoms([site.element.name for site in sites], scaled_positions=[site.fract.tolist() for site in sites], cell=small.cell.parameters, pbc=True)
    return [len(atoms), np.sort(atoms.get_all_distances(mic=True).ravel())]
answer([distances(block) for block in gemmi.cif.read(given)])`,
    path("a.cif"),
  );
  expectNear(
    back,
    made.map((one) => one.slice(1)),
    1e-5,
  );
});

test("a Z-matrix gives pymatgen's molecule", () => {
  const text = SAMPLES["a.gjf"]
    .replace("(Iso=2)", "")
    .replace("roh 0", "roh=0")
    .replace("\nroo=", "\nVariables:\nroo=");
  const [{ positions }] = parseStructures(text, { name: "a.gjf" });
  const [theirs, ours] = python(
    `
from pymatgen.core import Molecule
from pymatgen.io.gaussian import GaussianInput
one = GaussianInput.from_string(given["text"]).molecule
answer([[m.distance_matrix, m.get_dihedral(3, 1, 0, 2)] for m in (one, Molecule(one.species, np.reshape(given["positions"], (-1, 3))))])`,
    { text: text.replace("Variables:\n", ""), positions },
  );
  expectNear(ours, theirs, 1e-8);
});
