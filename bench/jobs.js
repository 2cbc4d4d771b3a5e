// Whole solves, with the share of their time that the force calls take.
import { readFileSync } from "node:fs";
import * as birkhoff from "../dist/index.js";
import { ForceField } from "../dist/wasm/force-field.js";
import { HEPTAMER, LAMMPS_POTENTIALS, dataPath } from "../test/support/peers.ts";
import { vacancyHop } from "../test/support/structures.ts";
import { duration, heading, row, short } from "./measure.js";

const { eam, emt, findBarrier, findTrajectory, interpolate, morse, readXyz, relax, writeXyz } = birkhoff;
const read = (name) => readXyz(readFileSync(dataPath(`${name}.xyz`)));

/** Each job's set-up, which returns the solves to time. */
const JOBS = {
  "Butane at 2000 eV, global method, 192 nodes"() {
    const [ends, potential] = [[...read("butane/start"), ...read("butane/end")], emt()];
    return Array(20).fill(() => findTrajectory(...ends, { potential, energy: 2000, nodes: 192 }));
  },
  "Butane tutorial, Birkhoff method (no true trajectory)"() {
    const ends = [...read("butane/start"), ...read("butane/end")];
    return [() => findTrajectory(...ends, { potential: emt(), energy: 1000, method: "birkhoff" })];
  },
  "Heptamer, the 59 barriers"() {
    const [[start], potential] = [read("pt-heptamer/reactant"), morse(HEPTAMER)];
    const ends = Array.from({ length: 59 }, (_, k) => read(`pt-heptamer/product_${k}`)[0]);
    return ends.map((end) => () => findBarrier(start, end, { potential }));
  },
  "Heptamer trajectory, 76 eV above the reactant": () => Array(5).fill(heptamerTrajectory({})),
  "The same ends and energy by Birkhoff's method, to 0.01 Å (no true trajectory)": () => [
    heptamerTrajectory({ method: "birkhoff", tolerance: 0.01 }),
  ],
  "Vacancy in 4,000 Cu, EAM: relaxation"() {
    const { ends, potential } = vacancy();
    return Array(3).fill(() => relax(ends[0], { potential }));
  },
  "Vacancy in 4,000 Cu, EAM: barrier"() {
    const { ends, potential } = vacancy();
    return [() => findBarrier(...ends, { potential, relaxEnds: true })];
  },
  "Vacancy in 4,000 Cu, EAM: trajectory of 15 fs"() {
    const { ends, potential } = vacancy();
    return [() => findTrajectory(...ends, { potential, timeFs: 15 })];
  },
  "Trp-cage's interpolation"() {
    const frames = read("interpolation/TrpCage_unfold");
    return [() => interpolate(frames[0], frames.at(-1))];
  },
};

function heptamerTrajectory(options) {
  const [ends, potential] = [
    [...read("pt-heptamer/reactant"), ...read("pt-heptamer/product_1")],
    morse(HEPTAMER),
  ];
  return () => findTrajectory(...ends, { potential, energy: -1700, ...options });
}

function vacancy() {
  return {
    ends: readXyz(writeXyz(vacancyHop("Cu", 3.615, [10, 10, 10]))),
    potential: eam(readFileSync(`${LAMMPS_POTENTIALS}/Cu_mishin1.eam.alloy`)),
  };
}

/** The mean time and force calls of some solves, and the share of that time spent in the force kernels. */
async function timeSolves(solves) {
  const { evaluate } = ForceField.prototype;
  let [inForces, calls] = [0, 0];
  ForceField.prototype.evaluate = function (positions, box) {
    // On a few atoms, reading the clock would be a good part of the call.
    if (positions.length < 900) return evaluate.call(this, positions, box);
    const started = performance.now();
    const result = evaluate.call(this, positions, box);
    inForces += performance.now() - started;
    return result;
  };
  const started = performance.now();
  for (const solve of solves) {
    const { converged, forceCalls = 0, message } = await solve();
    if (!converged) throw new Error(message);
    calls += forceCalls;
  }
  const time = performance.now() - started;
  ForceField.prototype.evaluate = evaluate;
  return { seconds: time / 1000 / solves.length, calls: calls / solves.length, share: inForces / time };
}

export async function jobs() {
  heading("Whole solve, the best of three", "Time", "Force calls", "Time in force calls");
  for (const [name, prepare] of Object.entries(JOBS)) {
    const solves = prepare();
    const runs = [await timeSolves(solves), await timeSolves(solves), await timeSolves(solves)];
    const [{ seconds, calls, share }] = runs.sort((a, b) => a.seconds - b.seconds);
    row(name, duration(seconds), calls ? short(calls) : "–", share ? `${Math.round(100 * share)}%` : "–");
  }
}
