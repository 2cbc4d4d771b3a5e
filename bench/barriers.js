import { emt, findBarrier, findTrajectory, interpolate, writeXyz } from "birkhoff";
import { SETS } from "../test/support/barrier-sets.ts";
import { HOPS } from "../test/support/hops.ts";
import { data, dataEnds, python } from "../test/support/peers.ts";
import { aseNeb } from "./heptamer.js";
import { duration, heading, row, short } from "./measure.js";

/** ASE's climbing-image NEB with three images and its ODE optimiser, the best of its three here. */
const ASE_NEB = `
from ase.calculators.emt import EMT
from ase.neb import NEB, NEBOptimizer
calls = 0
class Counted(EMT):
    def calculate(self, *args):
        global calls
        calls += 1
        super().calculate(*args)
start, end = frames(given)
images = [start, *(start.copy() for _ in range(3)), end]
for image in images: image.calc = Counted()
neb = NEB(images, climb=True)
neb.interpolate()
NEBOptimizer(neb, logfile=None).run(fmax=1e-3)
answer(calls)`;

/** ASE's mean force calls, on the same ends and to the same tolerance. */
const ASE_CALLS = {
  "au-on-al100": () => python(ASE_NEB, writeXyz(dataEnds("au-on-al100"))),
  "pt-heptamer"(cases) {
    const runs = cases.map(({ name }) => aseNeb(name));
    const done = runs.filter(({ converged }) => converged);
    return `${short(done.reduce((sum, { calls }) => sum + calls, 0) / done.length)} (${done.length} converge)`;
  },
};

export async function barriers() {
  heading(
    "Barriers",
    "Converged",
    "Join the ends",
    "Known saddles met",
    "Mean force calls",
    "ASE's NEB",
    "Time",
  );
  for (const [set, cases] of Object.entries(SETS)) {
    const results = [];
    for (const one of cases()) {
      const solve = (verify) => findBarrier(one.start, one.end, { potential: one.potential, verify });
      results.push({
        ...(await solve(false)),
        joined: (await solve(true)).verification?.joinsEnds ?? false,
        one,
      });
    }
    const known = results.filter(({ one }) => one.saddle !== undefined);
    const met = known.filter(
      ({ converged, saddleEnergy, one }) => converged && Math.abs(saddleEnergy - one.saddle) < one.within,
    );
    const total = (key) => results.reduce((sum, result) => sum + Number(result[key]), 0);
    const ase = ASE_CALLS[set]?.(cases()) ?? "–";
    row(
      set,
      `${total("converged")} of ${results.length}`,
      total("joined"),
      `${met.length} of ${known.length}`,
      short(total("forceCalls") / results.length),
      ase,
      duration(total("seconds")),
    );
  }
  heading("Interpolation, 17 frames", "Atoms", "Time");
  for (const name of ["H_CH4", "DielsAlder", "TrpCage_unfold", "calcium_binding"]) {
    const frames = data(`interpolation/${name}.xyz`);
    row(name, frames[0].atomCount, duration((await interpolate(frames[0], frames.at(-1))).seconds));
  }
}

export async function energies() {
  heading("Au on Al(100), 48 nodes: eV above the saddle", "Converged", "Duration", "Force calls", "Time");
  for (const excess of [0.025, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 6.4]) {
    const path = await findTrajectory(...dataEnds("au-on-al100"), {
      potential: emt(),
      energy: 3.68871 + excess,
      nodes: 48,
    });
    row(
      excess,
      path.converged ? "yes" : "no",
      path.converged ? `${short(path.timeFs)} fs` : "–",
      short(path.forceCalls),
      duration(path.seconds),
    );
  }
}

export async function lowest() {
  heading("No energy given", "eV above the saddle", "Nodes", "Force calls", "Time");
  for (const [name, make] of Object.entries({
    ...(process.env.BIRKHOFF_DATA && { "Au on Al(100)": () => [dataEnds("au-on-al100"), emt()] }),
    ...HOPS,
  })) {
    const [ends, potential] = make();
    const path = await findTrajectory(...ends, { potential, relaxEnds: true, align: !ends[0].cell });
    row(
      name,
      path.converged ? (path.energy - path.saddleEnergy).toFixed(3) : "not converged",
      path.nodes,
      short(path.forceCalls),
      duration(path.seconds),
    );
  }
}
