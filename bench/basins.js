// Trajectories between basins, and ensembles from a saddle.
import { readFileSync } from "node:fs";
import { eam, emt, findBarrier, findTrajectory, gfn2, shootTrajectories } from "birkhoff";
import { claisen } from "../examples/claisen.js";
import { elementary, halfOf } from "../test/support/barrier-sets.ts";
import { newtonResidual } from "../test/support/newton.ts";
import { libxtb } from "../test/support/libxtb.ts";
import { LAMMPS_POTENTIALS, data } from "../test/support/peers.ts";
import { tumbled, vacancyHop } from "../test/support/structures.ts";
import { duration, heading, inTurns, ratio, row, short } from "./measure.js";

export async function basins() {
  heading(
    "Between basins: miss, and calls beyond the barrier's",
    "0.02 eV above",
    "0.1 eV",
    "0.5 eV",
    "0.1 eV, pulled in",
  );
  for (const name of ["ag-on-cu100", "ni-vacancy", "pd-on-pd110"]) {
    const [ends, potential] = [data(`hops/${name}.xyz`), emt()];
    const barrier = await findBarrier(...ends, { potential });
    const cells = [];
    for (const options of [{ above: 0.02 }, { above: 0.1 }, { above: 0.5 }, { endTolerance: 1e-3 }]) {
      const { endMiss, forceCalls } = await findTrajectory(...ends, {
        potential,
        ends: "basins",
        ...options,
      });
      cells.push(`${endMiss.toFixed(3)} Å, ${short(forceCalls - barrier.forceCalls)}`);
    }
    row(name, ...cells);
  }
  heading(
    "Elementary steps",
    "Reactions",
    "Converged",
    "libxtb confirms the first step",
    "Mean force calls",
    "Mean time",
  );
  for (const half of ["developed on", "regression"]) {
    const paths = [];
    for (const { start, end, potential } of halfOf(elementary(), half))
      paths.push(await findTrajectory(tumbled(start, 1), end, { potential, ends: "basins" }));
    const converged = paths.filter((path) => path.converged);
    const answers = libxtb(converged.map(({ frames }) => frames[1]));
    const confirmed = converged.filter(
      ({ frames }, k) =>
        answers[k] && newtonResidual(frames.slice(0, 3), [undefined, answers[k].forces]) < 1e-4,
    );
    const mean = (key) => paths.reduce((sum, path) => sum + path[key], 0) / paths.length;
    row(
      half,
      paths.length,
      converged.length,
      confirmed.length,
      short(mean("forceCalls")),
      duration(mean("seconds")),
    );
  }
}

export async function shots() {
  const ends = vacancyHop("Cu", 3.615, [10, 10, 10]);
  const options = {
    potential: eam(readFileSync(`${LAMMPS_POTENTIALS}/Cu_mishin1.eam.alloy`)),
    relaxEnds: true,
  };
  const timed = (solve) => async () => {
    const { converged, message, seconds } = await solve();
    if (!converged) throw new Error(message);
    return seconds;
  };
  ratio(
    "Vacancy in 4,000 Cu, between basins",
    "its barrier",
    await inTurns(
      timed(() => findTrajectory(...ends, { ...options, ends: "basins" })),
      timed(() => findBarrier(...ends, options)),
    ),
  );
  const { saddle } = await findBarrier(...(await claisen()), { potential: gfn2() });
  const on = (workers) =>
    timed(() => shootTrajectories(saddle, { potential: gfn2(), temperature: 450, count: 64, workers }));
  ratio("64 shots from Claisen's saddle, two workers", "one thread", await inTurns(on(2), on(1), 2));
}
