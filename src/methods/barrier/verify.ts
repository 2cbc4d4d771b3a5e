import type { Curve } from "../../coordinates/curve.js";
import { Point } from "../../coordinates/point.js";
import { isReaction, separationOf } from "../../ends/compare.js";
import { sameSpecies } from "../../molecule/bonding.js";
import type { Molecule } from "../../molecule/molecule.js";
import { descend } from "../../optimize/descend.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { followSide } from "../irc/side.js";
import { countNegativeCurvatures } from "../saddle/curvatures.js";
import { descendFrom } from "../saddle/descents.js";

export interface Descent {
  /** The end whose own minimum it is or, in a reaction, whose bonds it has. */
  reaches: "start" | "end" | "intermediate";
  energy: number;
  molecule: Molecule;
}

export interface Verification {
  /** 1 at a transition state. Rigid motions are not counted. */
  negativeCurvatures: number;
  /** Whether the two descents reach the two ends. */
  joinsEnds: boolean;
  /** The minima on the start's side and on the end's. */
  descents: Descent[];
}

/** Counts the negative curvatures at a path's saddle, and goes downhill on both sides of it. */
export async function* verifySaddle(
  job: Job,
  modelHessian: ModelHessian,
  path: Curve,
  node: number,
  mode: Float64Array,
  tolerance: number,
): Solver<Verification> {
  const { space, evaluator, solverState, ends } = job;
  const saddle = path.image[node];
  const negativeCurvatures = yield* solverState.scoped(() =>
    countNegativeCurvatures(evaluator, modelHessian, saddle, mode, path),
  );
  const along = space.arena.copyOf(mode);
  const forwards = Math.sign(along.dot(path.point[node + 1]) - along.dot(path.point[node - 1])) || 1;
  const minima = ends.image.map((end) => new Point(space).copy(end));
  const settings = { tolerance, shown: path };
  for (const end of minima)
    yield* descend(job, modelHessian, end, {
      ...settings,
      maxStep: modelHessian.maxStep / 3,
      stage: "descend",
    });
  const [start, end] = minima.map((minimum) => minimum.frame());
  const apart = (a: Molecule, b: Molecule) => separationOf(a, b, space, modelHessian.invariant);
  const near = Math.min(modelHessian.maxStep, apart(start, end) / 3);
  const reaction = isReaction(start, end);
  const same = (a: Molecule, b: Molecule) => apart(a, b) < near || (reaction && sameSpecies(a, b));
  const descentTo = (foot: Point): Descent => {
    const molecule = foot.frame();
    const reaches = same(molecule, start) ? "start" : same(molecule, end) ? "end" : "intermediate";
    return { reaches, energy: foot.energy, molecule };
  };
  const descents: Descent[] = [];
  for (const side of [-forwards, forwards]) {
    const descent = descentTo(yield* descendFrom(job, modelHessian, saddle, mode, side, settings));
    // Where a valley forks, a minimiser may take the other branch than the reaction does.
    const foot =
      reaction && descent.reaches === "intermediate"
        ? yield* followSide(job, modelHessian, saddle, mode, side, settings)
        : undefined;
    descents.push(foot ? descentTo(foot) : descent);
  }
  const reached = descents.map(({ reaches }) => reaches);
  if (reached[0] === "end" || reached[1] === "start") descents.reverse();
  return { negativeCurvatures, joinsEnds: reached.includes("start") && reached.includes("end"), descents };
}
