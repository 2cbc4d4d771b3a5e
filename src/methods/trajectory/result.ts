import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import type { Curve } from "../../coordinates/curve.js";
import type { RunSummary } from "../../runtime/job.js";
import { type Timing, momentumAt, residualOf } from "./timing.js";

/** A curve, read as a motion. */
export interface Motion {
  /** The total energy, in eV. */
  energy: number;
  /** In Å·sqrt(amu·eV). */
  action: number;
  timeFs: number;
  /** The largest component of −M·q̈ − ∇V at any inner node, in eV/Å. */
  residual: number;
  nodes: number;
  /** One a node, with `energy` and `time_fs` in `info`, and `forces` and `momenta` in `columns`. */
  frames: Molecule[];
  /** The time of each node, in fs. */
  times: Float64Array;
  /** The potential energy of each node in eV; under a pressure, its enthalpy. */
  energies: Float64Array;
  /** The momenta of each node, laid out as positions, in sqrt(amu·eV). */
  momenta: Float64Array[];
  /** Under a pressure, the mass of each cell component, in amu. */
  cellMass?: number;
}

export interface Trajectory extends Motion, RunSummary {
  /**
   * By the global method: the residual is within the tolerance. By Birkhoff's: a sweep's movement is. By either,
   * every node lies below the total energy. Between basins: the residual is, and each end frame lies in its basin.
   */
  converged: boolean;
  method: "global" | "birkhoff";
  /** If it did not converge: why, and what to try. */
  message?: string;
  /** By Birkhoff's method, the mean movement of the last sweep, in Å. */
  movement?: number;
  /** If the search had to find the barrier, the energy of its saddle, in eV. */
  saddleEnergy?: number;
  /** Between basins: the furthest that an atom of the first or last frame is from its place in that end, in Å. */
  endMiss?: number;
  /** If it did not converge, the nearest energies below and above at which it did, in eV. */
  nearestEnergies?: number[];
  /** With `verify`: how far an atom ends from the last frame when velocity Verlet is run from the first, in Å. */
  replayMiss?: number;
}

function largestResidual(curve: Curve, { steps }: Timing): number {
  const { arena } = curve.space;
  return arena.scoped(() => residualOf(arena.vector(curve.inner.length), curve, steps).maxAbs());
}

export function describeMotion(curve: Curve, energy: number, timing: Timing): Motion {
  const { space, nodes } = curve;
  const { steps, action } = timing;
  const times = new Float64Array(nodes);
  const even = steps.every((step) => step === steps[0]);
  steps.forEach(
    (step, i) => (times[i + 1] = even ? ((i + 1) * step) / units.fs : times[i] + step / units.fs),
  );
  const frames = curve.frames();
  const work = space.arena.vector(space.dimension);
  const momenta = frames.map((frame, node) => {
    const momentum = momentumAt(work, curve, steps, node).data;
    const values = space.spread(momentum);
    frame.info.set("time_fs", times[node]);
    frame.columns.set("momenta", { type: "R", width: 3, values });
    if (space.motion) frame.info.set("cell_momenta", Array.from(momentum.subarray(space.free.length)));
    return values;
  });
  const residual = largestResidual(curve, timing);
  const energies = curve.energies.toArray();
  return {
    energy,
    action,
    timeFs: times[nodes - 1],
    residual,
    nodes,
    frames,
    times,
    energies,
    momenta,
    ...(space.motion && { cellMass: space.motion.mass }),
  };
}
