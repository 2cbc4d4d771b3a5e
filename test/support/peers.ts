// The other programs that the peer tests and benchmarks compare with. A missing one is a failure.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseStructures } from "birkhoff";

export const PYTHON = process.env.BIRKHOFF_PYTHON ?? "/usr/bin/python3";
export const LAMMPS_POTENTIALS = process.env.LAMMPS_POTENTIALS ?? "/usr/share/lammps/potentials";
export const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
export const HEPTAMER = { depth: 0.7102, alpha: 1.6047, r0: 2.897, cutoff: 9.5 };

export function dataPath(name) {
  if (!process.env.BIRKHOFF_DATA) throw new Error("Set BIRKHOFF_DATA to the folder of reference structures.");
  return resolve(process.env.BIRKHOFF_DATA, name);
}

export function data(name) {
  return parseStructures(readFileSync(dataPath(name)), { name });
}

export function dataEnds(folder) {
  return [data(`${folder}/start.xyz`)[0], data(`${folder}/end.xyz`)[0]];
}

const PRELUDE = `
import io, json, sys, time, warnings
import numpy as np
warnings.simplefilter("ignore")
given = json.load(sys.stdin)
def frames(text):
    import ase.io
    return ase.io.read(io.StringIO(text), ":", format="extxyz")
def answer(value):
    print("\\n" + json.dumps(value, default=lambda array: array.tolist()))
def seconds(work, least=0.5):
    times = []
    while sum(times) < least or len(times) < 3:
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return np.median(times)
`;

/** Runs Python on `given`, and returns what it passes to `answer`. */
export function python(program, given = null) {
  const input = JSON.stringify(given, (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value));
  const output = execFileSync(PYTHON, ["-c", PRELUDE + program], {
    input,
    env: ONE_THREAD,
    maxBuffer: 2 ** 30,
    encoding: "utf8",
  });
  return JSON.parse(output.trimEnd().split("\n").at(-1));
}

/** A LAMMPS data file of a structure whose cell is lower triangular. */
export function lammpsData({ symbols, positions, cell, masses }) {
  const types = [...new Set(symbols)];
  const tilt = cell[3] || cell[6] || cell[7] ? `${cell[3]} ${cell[6]} ${cell[7]} xy xz yz\n` : "";
  const box = `0 ${cell[0]} xlo xhi\n0 ${cell[4]} ylo yhi\n0 ${cell[8]} zlo zhi\n${tilt}`;
  const weights = types.map((symbol, type) => `${type + 1} ${masses[symbols.indexOf(symbol)]}\n`).join("");
  const atoms = symbols.map(
    (symbol, i) => `${i + 1} ${types.indexOf(symbol) + 1} ${positions.slice(3 * i, 3 * i + 3).join(" ")}\n`,
  );
  return `structure\n\n${symbols.length} atoms\n${types.length} atom types\n${box}\nMasses\n\n${weights}\nAtoms\n\n${atoms.join("")}`;
}

export const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });

export function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "birkhoff-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs LAMMPS on a structure, and returns what it prints. */
export function lammps(molecule, commands, flags = []) {
  return inFolder((cwd) => {
    writeFileSync(join(cwd, "data"), lammpsData(molecule));
    writeFileSync(join(cwd, "input"), `units metal\natom_modify map array\nread_data data\n${commands}\n`);
    return execFileSync("lmp", ["-in", "input", "-log", "none", ...flags], {
      cwd,
      env: ONE_THREAD,
      encoding: "utf8",
    });
  });
}
