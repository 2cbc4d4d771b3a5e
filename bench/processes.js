// Whole processes, from their start to their exit.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { HEPTAMER, dataPath } from "../test/support/peers.ts";
import { aseNeb, endsOf } from "./heptamer.js";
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
  );
}

function timed(work) {
  const started = performance.now();
  const result = work();
  return { ...result, time: (performance.now() - started) / 1000 };
}

export async function processes() {
  const run =
    (...args) =>
    () =>
      seconds(() => node(...args), { time: 1000 });
  ratio("Start-up, `birkhoff --version`", "bare Node", await inTurns(run(CLI, "--version"), run("-e", "")));
  const runs = PRODUCTS.map((product) => [ours, aseNeb].map((solve) => timed(() => solve(product))));
  const shared = runs.filter(
    ([own, peer]) => own.converged && peer.converged && Math.abs(own.barrier - peer.barrier) < 0.005,
  );
  const total = (side) => shared.reduce((sum, sides) => sum + sides[side].time, 0);
  const solved = (side) => `${runs.filter((sides) => sides[side].converged).length} of ${runs.length}`;
  ratio(
    `The ${shared.length} heptamer barriers that both find, a process each (${solved(0)} converge)`,
    `ASE's NEB on LAMMPS (${solved(1)})`,
    [total(0), total(1)],
  );
}
