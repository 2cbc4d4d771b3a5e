// Builds a copy of the library with one more potential, as docs/architecture.md says to, and uses it everywhere.
import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT, expectNear, scratch } from "../support/checks.js";
import { run } from "../support/peers.js";

/** E = (x² − 1)² + y² + z² + q²/2 − coupling·q·x on one atom, where an iteration finds the q of least energy. */
const TOY = `
import { builtIn } from "../built-in.js";
import type { Answer, Calculator, Traits } from "../calculator.js";
import { runCycles } from "../cycles.js";
import type { Definition } from "../definition.js";

type Settings = { coupling: number };
const traits: Traits = { cost: "high", noise: 1e-10, tested: true };

function* cycles([x, y, z]: Float64Array, { coupling }: Settings, q: number): Generator<void, Answer> {
  for (; Math.abs(q - coupling * x) > 1e-10; q = (q + coupling * x) / 2) yield;
  return {
    energy: (x * x - 1) ** 2 + y * y + z * z + (q * q) / 2 - coupling * q * x,
    forces: Float64Array.of(coupling * q - 4 * x * (x * x - 1), -2 * y, -2 * z),
    guess: Float64Array.of(q),
  };
}

function open(settings: Settings): Calculator {
  return {
    traits,
    guessLength: 1,
    calculate: ({ positions }, call) => runCycles(cycles(positions, settings, call.guess?.[0] ?? 0), call),
  };
}

export const TOY: Definition = {
  name: "toy",
  usage: "toy:coupling=C",
  summary: "a polarisable double well",
  traits,
  open,
  create: (settings: Settings) => builtIn({ name: "toy", settings, fit: () => settings, open }),
};
`;

/** With q = coupling·x, and a restraint ½·k·x², the wells lie at x² = 1 + (coupling² − k)/4. */
const barrierOf = (coupling, k = 0) => (1 + (coupling ** 2 - k) / 4) ** 2;

test("a potential from one folder and one registry line works in every front end", () => {
  const path = scratch();
  for (const name of ["assembly", "scripts", "src", "asconfig.json", "package.json", "tsconfig.json"])
    cpSync(`${ROOT}/${name}`, path(name), { recursive: true });
  for (const name of ["kernels.stamp", "stable.wasm"]) cpSync(`${ROOT}/build/${name}`, path(`build/${name}`));
  symlinkSync(`${ROOT}/node_modules`, path("node_modules"));
  mkdirSync(path("src/potentials/toy"));
  writeFileSync(path("src/potentials/toy/definition.ts"), TOY);
  appendFileSync(path("src/potentials/registry.ts"), 'export { TOY } from "./toy/definition.js";\n');
  run(path(), process.execPath, "scripts/build.js");

  writeFileSync(path("ends.xyz"), "1\n\nH -1 0.1 0\n1\n\nH 1 0 0.1\n");
  writeFileSync(path("list.csv"), "name,start,end\nhop,ends.xyz,\n");
  const command = (line) =>
    spawnSync(process.execPath, ["dist/packed/cli.js", ...line.split(" ")], {
      cwd: path(),
      encoding: "utf8",
    });
  const barrier = (flags) => {
    const { seconds, ...result } = JSON.parse(
      command(`barrier ends.xyz --relax-ends --no-align --json ${flags}`).stdout,
    );
    return result;
  };
  expect(command("barrier --help").stdout).toMatch(/toy:coupling=C +a polarisable double well/);
  const toy = "--potential toy:coupling=1";
  const alone = barrier(toy);
  expectNear(alone.barrier, barrierOf(1), 1e-6);
  expect(barrier(`${toy} --workers 2`)).toEqual(alone);

  expect(barrier(`${toy} --checkpoint run.chk --max-force-calls 25`).converged).toBe(false);
  expect(readFileSync(path("run.chk"), "latin1")).toMatch(/"potential":"toy:coupling=1".*"guess\.0"/);
  expect(barrier(`${toy} --checkpoint run.chk --resume`)).toEqual(alone);

  const restraints = [{ kind: "coordinate", atoms: [0], vector: [1, 0, 0], value: 0, forceConstant: 2 }];
  const restrained = `--potential ${JSON.stringify({ restraints, over: { toy: { coupling: 1 } } })}`;
  expectNear(barrier(`${restrained} --workers 2`).barrier, barrierOf(1, 2), 1e-6);

  // A screen superposes a free molecule, so the ends get a cell.
  writeFileSync(
    path("ends.xyz"),
    [-1, 1].map((x) => `1\nLattice="9 0 0 0 9 0 0 0 9"\nH ${x} 0.1 0\n`).join(""),
  );
  expect(command(`screen list.csv -o out --relax-ends ${toy}`).status).toBe(0);
  const [header, row] = readFileSync(path("out/results.csv"), "utf8")
    .split("\n")
    .map((line) => line.split(","));
  expectNear(Number(row[header.findIndex((name) => name.startsWith("barrier"))]), barrierOf(1), 1e-5);
}, 240_000);
