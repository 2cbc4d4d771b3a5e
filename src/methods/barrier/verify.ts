import type { Curve } from "../../coordinates/curve.js";
import { Point } from "../../coordinates/point.js";
import { isMolecular } from "../../ends/prepare.js";
import { fitOnto } from "../../geometry/superpose.js";
import type { Molecule } from "../../molecule/molecule.js";
import { perceiveBonds } from "../../molecule/perceive.js";
import { minimise } from "../../optimize/minimise.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import { countNegativeCurvatures } from "../saddle/curvatures.js";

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

/** No atom of a molecule has more bonds; where one has, it is a cluster, whose bonds do not tell its minima apart. */
const MAX_VALENCE = 8;

function bondingOf(molecule: Molecule): string | undefined {
  const table = perceiveBonds(molecule);
  const lists = Array.from(molecule.numbers, (_, atom) => table.neighbours(atom).sort());
  return isMolecular(molecule) && lists.every((list) => list.length <= MAX_VALENCE)
    ? lists.join(";")
    : undefined;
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
  const { arena } = space;
  const [saddle, ...minima] = [0, 1, 2, 3, 4].map(() => new Point(space));
  const work = arena.copyOf(mode);
  saddle.copy(path.image[node]);
  const negativeCurvatures = yield* solverState.scoped(() =>
    countNegativeCurvatures(evaluator, modelHessian, saddle, mode, path),
  );
  const forwards = Math.sign(work.dot(path.point[node + 1]) - work.dot(path.point[node - 1])) || 1;
  work.scale((0.3 * forwards * modelHessian.maxStep) / space.largest(work));
  for (const [k, minimum] of minima.entries()) {
    if (k < 2) minimum.copy(ends.image[k]);
    else {
      minimum.stepFrom(saddle, k === 2 ? -1 : 1, work);
      await evaluator.evaluateOne(minimum);
    }
    // Short steps, so as not to leap into a neighbouring basin.
    yield* solverState.scoped(() =>
      minimise(evaluator, minimum, tolerance, "descend", { maxStep: modelHessian.maxStep / 3, shown: path }),
    );
  }

  const structures = minima.map((minimum) => minimum.frame());
  const bondings = structures.map(bondingOf);
  const apart = (a: number, b: number) => {
    if (modelHessian.invariant && isMolecular(space.template))
      work.set(fitOnto(structures[a].positions, structures[b].positions).positions);
    else work.copy(minima[a].x);
    return space.largest(work.add(-1, minima[b].x));
  };
  const near = Math.min(modelHessian.maxStep, apart(0, 1) / 3);
  const same = (a: number, b: number) =>
    apart(a, b) < near ||
    (bondings[0] !== bondings[1] && bondings[a] !== undefined && bondings[a] === bondings[b]);
  const descents = [2, 3].map((k): Descent => ({
    reaches: same(k, 0) ? "start" : same(k, 1) ? "end" : "intermediate",
    energy: minima[k].energy,
    molecule: structures[k],
  }));
  const reached = descents.map(({ reaches }) => reaches);
  if (reached[0] === "end" || reached[1] === "start") descents.reverse();
  return { negativeCurvatures, joinsEnds: reached.includes("start") && reached.includes("end"), descents };
}
