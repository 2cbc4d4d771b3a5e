import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as birkhoff from "birkhoff";
import { GoogleDocArgumentInjector } from "birkhoff/utils";
import { expect, test } from "vitest";
import { storedFrames } from "../../src/runtime/checkpoint/file.js";
import { decodeCheckpoint } from "../../src/runtime/checkpoint/format.js";
import { parseIndex } from "../../src/utils/node/dumb-index.js";
import { ROOT, expectError } from "../support/checks.js";
import { SAMPLES } from "../support/format-samples.js";
import { mutated } from "../support/mutate.js";
import { peptide } from "../support/peptide.js";
import { adatomHop, fcc, random } from "../support/structures.js";
import { toyEam } from "../support/toy-eam.js";

const { eam, emt, parseStructures, readXyz, writeXyz } = birkhoff;
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 400);
const [slab] = adatomHop("Cu", "Ag", 3.6, 2);
const PDB = `REMARK 350 BIOMOLECULE: 1
REMARK 350 APPLY THE FOLLOWING TO CHAINS: A
REMARK 350   BIOMT1   1  1.000000  0.000000  0.000000        0.00000
REMARK 350   BIOMT2   1  0.000000  1.000000  0.000000        0.00000
REMARK 350   BIOMT3   1  0.000000  0.000000  1.000000        0.00000
CRYST1   30.000   31.000   32.000  90.00  95.00  90.00 P 1           1
${[peptide([1, 2])].flat().join("\n")}
CONECT    1    2
END
`;
const columns = (category, names) => `loop_\n${names.replaceAll(/(\S+) ?/g, `_${category}.$1\n`)}`;
const CIF = `data_x
_cell.length_a 10 _cell.length_b 11 _cell.length_c 12
_pdbx_struct_assembly_gen.assembly_id 1
_pdbx_struct_assembly_gen.oper_expression '(1-1)(1)'
_pdbx_struct_assembly_gen.asym_id_list A
${columns("pdbx_struct_oper_list", `id ${[1, 2, 3].map((i) => `matrix[${i}][1] matrix[${i}][2] matrix[${i}][3] vector[${i}]`).join(" ")}`)}1 1 0 0 0 0 1 0 0 0 0 1 0
${columns("atom_site", "type_symbol label_atom_id label_comp_id label_asym_id label_seq_id Cartn_x Cartn_y Cartn_z pdbx_PDB_model_num")}O "O5'" DA A 1 1 2 3 1
C C1 DA A 1 2 2 3 1
`;

const DOCSTRING = `Moves an atom.

    Args:
        atom (Atom): which one
        by (float): how far,
            in Å

    Returns:
        float: the distance
`;

const structures = (name) => (bytes) =>
  parseStructures(bytes, { name, onWarning() {} }).flatMap(({ positions, cell, masses }) => [
    ...positions,
    ...(cell ?? []),
    ...masses,
  ]);
const crystal = fcc(["Cu"], 3.6, [1, 1, 1]);
/** A table may be well formed and still overflow, which is for the evaluation to report. */
function energyBy(bytes) {
  const potential = eam(bytes, { onWarning() {} });
  try {
    return [potential.evaluate(crystal).energy];
  } catch (error) {
    if (error.name === "PotentialError") return [];
    throw error;
  }
}
const sample = (name) => readFileSync(`${ROOT}/test/samples/${name}`);

/** Each sample, and a reader that returns the numbers it read. */
const READERS = {
  "extended XYZ": [writeXyz([slab, slab]), structures("a.xyz")],
  "plain XYZ": ["3\nwater\nO 0 0 0\nH 0.96 0 0\nH -0.24 0.93 0\n", structures("unnamed")],
  gzip: [gzipSync(writeXyz(slab)), structures("a.xyz.gz")],
  POSCAR: [birkhoff.writePoscar(slab), structures("POSCAR")],
  PDB: [PDB, structures("a.pdb")],
  mmCIF: [CIF, structures("a.cif")],
  ...Object.fromEntries(Object.entries(SAMPLES).map(([name, text]) => [name, [text, structures(name)]])),
  "ASE's trajectory": [sample("ase.traj"), structures("a.traj")],
  ...Object.fromEntries(["funcfl", "alloy", "fs"].map((kind) => [`EAM ${kind}`, [toyEam(kind), energyBy]])),
  checkpoint: [
    sample("checkpoint-v1-global.chk"),
    (bytes) => [...storedFrames(decodeCheckpoint(bytes, "a.chk"))[0].positions],
  ],
  docstring: [DOCSTRING, (bytes) => [new GoogleDocArgumentInjector(bytes.toString()).newDocstring().length]],
  "dbm.dumb index": [
    sample("store-v1.dir"),
    (bytes) => [...parseIndex(bytes.toString("latin1"), "a.dir", 1e6).values()].flat(),
  ],
};

test.each(Object.keys(READERS))("a mutated %s file gives finite numbers or an InputError", (kind) => {
  const [text, read] = READERS[kind];
  const sound = Buffer.from(text);
  expect(read(sound).length).toBeGreaterThan(0);
  const faults = [];
  for (let seed = 1; seed <= ROUNDS; seed++) {
    try {
      if (!read(mutated(sound, random(seed))).every(Number.isFinite)) faults.push(`${seed}: not finite`);
    } catch (error) {
      if (error.name !== "InputError") faults.push(`${seed}: ${error}`);
    }
  }
  expect(faults).toEqual([]);
});

test.each([
  ["an absurd XYZ count", () => readXyz("99999999999\n\nH 0 0 0\n"), /limit|atoms/],
  [
    "an absurd POSCAR count",
    () => birkhoff.readPoscar("x\n1\n3 0 0\n0 3 0\n0 0 3\nCu\n9999999\nDirect\n0 0 0\n"),
    /atoms/,
  ],
  [
    "a tiny cell",
    () => emt().evaluate(readXyz('1\nLattice="1e-3 0 0 0 1e-3 0 0 0 1e-3"\nCu 0 0 0\n')[0]),
    /cell/,
  ],
  [
    "a quarter of a million frames",
    () => readXyz("1\n\nH 0 0 0\n".repeat(250_001)),
    /limit of 250000 frames/,
  ],
  [
    "fifty thousand models",
    () => birkhoff.readPdb("HETATM    1  O   HOH A   1       0.000   0.000   0.000\nENDMDL\n".repeat(50_001)),
    /limit of 50000 models/,
  ],
  ["a flood of CIF blocks", () => birkhoff.readMmcif("data_x\n".repeat(600_001)), /limit of 600000 blocks/],
  ["a small gzip bomb", () => readXyz(gzipSync("1\nH 0 0 0\n".repeat(1e6))), /expands past the limit/],
  [
    "a gzip bomb",
    () => readXyz(Buffer.concat(new Array(2000).fill(gzipSync(Buffer.alloc(2 ** 22, 32))))),
    /expands past the limit/,
  ],
])("%s is refused", (_, call, message) => expectError(call, "InputError", message));
