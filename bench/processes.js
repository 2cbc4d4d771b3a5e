// Whole processes, from their start to their exit.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { HEPTAMER, ONE_THREAD, data, dataPath, inFolder, lammpsData } from "../test/support/peers.ts";
import { MORSE, aseNeb, endsOf } from "./heptamer.js";
import { inTurns, ratio, seconds } from "./measure.js";

const CLI = resolve("dist/packed/cli.js");
const PRODUCTS = Array.from({ length: 59 }, (_, product) => product);
const { depth, alpha, r0, cutoff } = HEPTAMER;
// Where this is set, Node reads a file of certificates at each start, which takes longer than the rest of it.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;
const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8", env });

function ours(product) {
  const potential = `morse:depth=${depth},alpha=${alpha},r0=${r0},cutoff=${cutoff}`;
  return JSON.parse(
    node(CLI, "barrier", ...endsOf(product).map(dataPath), "--potential", potential, "--json"),
  ).barrier;
}

/** Three moving images, FIRE, and a climbing image from the first step at which the forces are under 0.5 eV/Å. */
function lammpsNeb(product) {
  const [start, end] = endsOf(product).map((name) => data(name)[0]);
  const frozen = start.atoms.filter((atom) => atom.frozen).map(({ index }) => index + 1);
  const commands = [
    "units metal\natom_modify map array sort 0 0\nread_data data",
    ...MORSE,
    `group held id ${frozen.join(" ")}\nfix 1 all neb 1.0\nfix 2 held setforce 0 0 0`,
    "timestep 0.01\nmin_style fire\nmin_modify norm max\nneb 0 0.5 1000 0 10 final end\nneb 0 0.001 0 3000 10 none",
  ];
  return inFolder((cwd) => {
    writeFileSync(join(cwd, "data"), lammpsData(start));
    writeFileSync(
      join(cwd, "end"),
      `${end.atomCount}\n${end.atoms.map(({ index, position }) => `${index + 1} ${position.join(" ")}\n`).join("")}`,
    );
    writeFileSync(join(cwd, "input"), `${commands.join("\n")}\n`);
    const line =
      "--allow-run-as-root --oversubscribe --mca mpi_yield_when_idle 1 -np 5 lmp -partition 5x1 -in input -log none -pscreen none";
    const output = execFileSync("mpirun", line.split(" "), { cwd, env: ONE_THREAD, encoding: "utf8" });
    return Number(
      output
        .match(/^\s*\d+ .*$/gm)
        .at(-1)
        .trim()
        .split(/\s+/)[6],
    );
  });
}

/** All the products in one Node process, as a script would do them. */
const SCRIPT = `
import { findBarrier, morse } from "birkhoff";
import { readStructures } from "birkhoff/node";
const [[start], ...ends] = await Promise.all(process.argv.slice(1).map((path) => readStructures(path)));
const potential = morse(${JSON.stringify(HEPTAMER)});
for (const [end] of ends) if (!(await findBarrier(start, end, { potential })).converged) process.exit(3);`;

function timed(work) {
  const started = performance.now();
  const barrier = work();
  return { barrier, time: (performance.now() - started) / 1000 };
}

export async function processes() {
  const run =
    (...args) =>
    () =>
      seconds(() => node(...args), { time: 1000 });
  ratio("Start-up, `birkhoff --version`", "bare Node", await inTurns(run(CLI, "--version"), run("-e", "")));
  const runs = PRODUCTS.map((product) =>
    [ours, lammpsNeb, (product) => aseNeb(product).barrier].map((solve) => timed(() => solve(product))),
  );
  const total = (side) => runs.reduce((sum, sides) => sum + sides[side].time, 0);
  const files = [endsOf(0)[0], ...PRODUCTS.map((product) => endsOf(product)[1])].map(dataPath);
  const script = timed(() => node("--input-type=module", "-e", SCRIPT, ...files));
  ["LAMMPS `neb`, `mpirun`", "ASE's NEB on LAMMPS"].forEach((peer, k) => {
    const differing = runs.flatMap(([own, ...peers], product) =>
      Math.abs(own.barrier - peers[k].barrier) < 0.005
        ? []
        : `${product}: ${own.barrier.toFixed(3)} and ${peers[k].barrier.toFixed(3)} eV`,
    );
    console.error(`Barriers that differ from those of ${peer}: ${differing.join("; ") || "none"}`);
    ratio("59 heptamer barriers, a process each", peer, [total(0), total(k + 1)]);
    if (k === 0) ratio("59 heptamer barriers, in one script", peer, [script.time, total(1)]);
  });
}
