import { Curve } from "../../coordinates/curve.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { Attempt } from "./attempt.js";
import { convergePath, exactBand, respace } from "./full-path.js";
import type { BarrierSearch } from "./search.js";

/** A path with its top, and the direction climbed if that is a saddle. */
export interface BarrierPath {
  curve: Curve;
  top: number;
  mode?: Float64Array;
}

/** So many evenly chosen nodes of an attempt's band, among them its top, between the job's own ends. */
export function pathOf({ ends, space }: Job, { curve: band, saddle }: Attempt, nodes: number): BarrierPath {
  const curve = new Curve(space, nodes).straighten(ends);
  const stride = (band.nodes - 1) / (nodes - 1);
  const energies = band.energies.toList().slice(1, -1);
  const source = saddle?.node ?? 1 + energies.indexOf(Math.max(...energies));
  const top = Math.max(1, Math.min(nodes - 2, Math.round(source / stride)));
  for (let node = 1; node < nodes - 1; node++)
    curve.image[node].copy(band.image[node === top ? source : Math.round(node * stride)]);
  return { curve, top: saddle ? top : curve.highest, mode: saddle?.mode };
}

/** Converges the whole path. Should that uncover a peak above the saddle, it climbs that one, and goes on. */
export async function* completePath(
  job: Job,
  { modelHessian }: BarrierSearch,
  path: BarrierPath,
  tolerance: number,
): Solver {
  for (let round = 0; round < 3; round++) {
    path.top = await respace(job.evaluator, path.curve, path.top);
    yield* job.solverState.scoped(() =>
      convergePath(exactBand(job.evaluator, modelHessian, path.curve, tolerance), path.top, tolerance),
    );
    const { curve, top, mode } = path;
    if (
      !curve.energies
        .toList()
        .some((energy, node, all) => energy > Math.max(all[node - 1], all[node + 1], all[top]))
    )
      return;
    const attempt = new Attempt(job, modelHessian, curve, tolerance);
    attempt.saddle = mode && { node: top, mode };
    if (mode) attempt.pinned.set(top, mode);
    yield* attempt.climbPeaks();
    Object.assign(path, { top: attempt.saddle?.node ?? top, mode: attempt.saddle?.mode });
  }
}
