// Barriers, mechanisms and saddles of organic reactions under GFN2, and their frequencies.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import {
  findBarrier,
  findMechanism,
  gfn2,
  lennardJones,
  parseStructures,
  superpose,
  vibrations,
  writeXyz,
} from "birkhoff";
import { elementary, halfOf, hardReactions, loose } from "../test/support/barrier-sets.ts";
import { linksConfirmed } from "../test/support/confirm.ts";
import { LIBXTB } from "../test/support/libxtb.ts";
import { alanineHelix, caffeine } from "../test/support/molecules.ts";
import { ONE_THREAD, data, inFolder, python } from "../test/support/peers.ts";
import { scoreBarriers, scoreMechanisms, scoreSaddles } from "../test/support/scores.ts";
import { tumbled } from "../test/support/structures.ts";
import { duration, heading, inTurns, ratio, row, short } from "./measure.js";

const HALVES = ["developed on", "regression"];

export async function reactions() {
  heading(
    "Barriers",
    "Reactions",
    "Listed saddle",
    "Listed, or joins the ends",
    "Wrong in silence",
    "Mean force calls",
    "Mean time",
  );
  const sets = [
    ...HALVES.map((half) => [`elementary, ${half}`, halfOf(elementary(), half)]),
    ["hard", hardReactions()],
  ];
  for (const [name, cases] of sets) {
    const { listed, right, silent, calls, seconds } = await scoreBarriers(cases);
    row(name, cases.length, listed, right, silent, short(calls), duration(seconds));
  }
  heading("Saddles from noise", "Reactions", "Recovered", "Mean force calls");
  for (const [name, cases] of sets.slice(0, 2)) {
    const { recovered, calls } = await scoreSaddles(cases);
    row(name, cases.length, recovered, short(calls));
  }
  heading(
    "Mechanisms",
    "Reactions",
    "Joined",
    "At most 0.1 eV above the listed",
    "Links that libxtb confirms",
    "Median force calls",
    "Mean time",
  );
  for (const [name, cases] of [...HALVES.map((half) => [`loose, ${half}`, halfOf(loose(), half)]), sets[2]]) {
    const { joined, low, calls, seconds } = await scoreMechanisms(cases);
    const links = linksConfirmed(joined);
    row(
      name,
      cases.length,
      joined.length,
      low,
      `${links.filter(Boolean).length} of ${links.length}`,
      calls,
      duration(seconds),
    );
  }
  const lj = data("lj-clusters/lj38-triples.xyz");
  const { steps, saddleEnergy, forceCalls, seconds } = await findMechanism(lj[2], lj[12], {
    potential: lennardJones(),
  });
  console.log(
    `\nLJ38, fcc to icosahedral: ${steps.length} steps, highest saddle ${saddleEnergy.toFixed(3)}, ${forceCalls} calls, ${duration(seconds)}`,
  );
}

/** IDPP, seven images, a climbing one, and FIRE to 0.05 eV/Å. Each image keeps its own wave function. */
const ASE_NEB = `${LIBXTB}
from ase.calculators.calculator import Calculator
from ase.neb import NEB
from ase.optimize import FIRE
class Wrapped(Calculator):
    implemented_properties = ["energy", "forces"]
    xtb = None
    def calculate(self, atoms, *args):
        super().calculate(atoms, *args)
        self.xtb = self.xtb or Xtb({"numbers": atoms.numbers, "positions": atoms.positions})
        energy, forces = self.xtb.at(atoms.positions)
        self.results = {"energy": energy, "forces": forces.reshape(-1, 3)}
start, end = frames(given)
started = time.perf_counter()
images = [start, *(start.copy() for _ in range(7)), end]
neb = NEB(images, climb=True, method="improvedtangent")
neb.interpolate("idpp")
for image in images: image.calc = Wrapped()
try: converged = FIRE(neb, logfile=None).run(fmax=0.05, steps=300)
except TypeError: converged = False
seconds = time.perf_counter() - started
answer([seconds, max(image.get_potential_energy() for image in images) if converged else None])`;

/** The seconds that the program xtb takes on some structures, and the top of its path, if it wrote one. */
function runXtb(files, ...args) {
  return inFolder((cwd) => {
    for (const [name, { atoms }] of Object.entries(files))
      writeFileSync(
        join(cwd, name),
        `${atoms.length}\n\n${atoms.map(({ symbol, position }) => `${symbol} ${position.join(" ")}\n`).join("")}`,
      );
    const started = performance.now();
    spawnSync("xtb", args, { cwd, env: ONE_THREAD, stdio: "ignore", timeout: 60_000 });
    const [seconds, top] = [(performance.now() - started) / 1000, join(cwd, "xtbpath_ts.xyz")];
    return [
      seconds,
      existsSync(top) ? parseStructures(readFileSync(top), { name: "top.xyz" })[0] : undefined,
    ];
  });
}

/** The peers take every so many of the reactions, for they would need hours on all. */
const STRIDE = 8;
/** A program has solved a case if its top is this near the listed saddle, in eV. That is loose, since neither peer converges a saddle. */
const SOLVED = 0.1;

export async function chemistry() {
  const cases = elementary().filter((_, k) => k % STRIDE === 1);
  const runs = [];
  for (const { start, end, potential, saddle } of cases) {
    const ends = [start, superpose(end, start)].map((one) => tumbled(one, 1));
    const own = await findBarrier(...ends, { potential });
    const [seconds, top] = runXtb({ "a.xyz": ends[0], "b.xyz": ends[1] }, "a.xyz", "--path", "b.xyz");
    const sides = [
      [own.seconds, own.converged ? own.saddleEnergy : undefined],
      python(ASE_NEB, writeXyz(ends)),
      [seconds, top && potential.evaluate(top).energy],
    ];
    runs.push(
      sides.map(([time, energy]) => ({ time, solved: Math.abs((energy ?? Infinity) - saddle) < SOLVED })),
    );
  }
  const rate = (side) => `${runs.filter((sides) => sides[side].solved).length} of ${runs.length}`;
  ["ASE's NEB on libxtb", "`xtb --path`"].forEach((peer, k) => {
    const shared = runs.filter((sides) => sides[0].solved && sides[k + 1].solved);
    const total = (side) => shared.reduce((sum, sides) => sum + sides[side].time, 0);
    ratio(
      `The ${shared.length} elementary barriers that both solve (${rate(0)})`,
      `${peer} (${rate(k + 1)})`,
      [total(0), total(k + 1)],
    );
  });
}

export async function frequencies() {
  const molecule = tumbled(caffeine(), 1);
  const ours = () =>
    inFolder((cwd) => {
      writeFileSync(join(cwd, "in.xyz"), writeXyz(molecule));
      const started = performance.now();
      spawnSync(
        process.execPath,
        [resolve("dist/packed/cli.js"), "frequencies", "in.xyz", "--potential", "gfn2"],
        { cwd },
      );
      return (performance.now() - started) / 1000;
    });
  ratio(
    "Caffeine's frequencies, a whole process",
    "`xtb --hess`",
    await inTurns(ours, () => runXtb({ "in.xyz": molecule }, "in.xyz", "--hess")[0], 2),
  );
  const on = (workers) => async () =>
    (await vibrations(alanineHelix(5), { potential: gfn2(), workers })).seconds;
  ratio("Frequencies of 56 atoms, two workers", "one thread", await inTurns(on(2), on(1), 2));
}
