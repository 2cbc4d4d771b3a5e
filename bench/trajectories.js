import { emt, findTrajectory, morse } from "birkhoff";
import { HEPTAMER, data, dataEnds } from "../test/support/peers.ts";
import { heading, inTurns, ratio, row } from "./measure.js";

/** The force calls that GeometricMD makes in its tutorial, and to come as close as our default method at 2000 eV. */
const TUTORIAL_CALLS = 165_631;
const TIGHT_CALLS = 278_077;

const solving = (ends, options) => async () => (await findTrajectory(...ends, options)).seconds;

/** Force calls against those recorded for GeometricMD, which is not run here. */
export async function calls() {
  heading("Butane, 12 nodes", "Action", "Force calls", "GeometricMD's action", "Its force calls");
  for (const [job, options, action, count] of [
    ["1000 eV, Birkhoff method", { energy: 1000, method: "birkhoff" }, 407.3686, TUTORIAL_CALLS],
    ["2000 eV, global method", { energy: 2000 }, 578.2495, TIGHT_CALLS],
  ]) {
    const path = await findTrajectory(...dataEnds("butane"), { potential: emt(), nodes: 12, ...options });
    row(job, path.action.toFixed(4), path.forceCalls, action, count);
  }
}

/** Whole solves, the start of the threads included. */
export async function workers() {
  const ends = ["reactant", "product_1"].map((name) => data(`pt-heptamer/${name}.xyz`)[0]);
  const jobs = {
    "Birkhoff method, 12 nodes": { method: "birkhoff", nodes: 12, energy: -1700, tolerance: 1e-4 },
    "global method, 1,000 nodes": { nodes: 1000, energy: -1700, tolerance: 1e-6 },
  };
  for (const [job, options] of Object.entries(jobs)) {
    const on = (count) => solving(ends, { ...options, potential: morse(HEPTAMER), workers: count });
    ratio(
      `Heptamer 76 eV above its reactant, two workers, ${job}`,
      "one thread",
      await inTurns(on(2), on(1)),
    );
  }
}
