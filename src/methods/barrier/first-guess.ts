import { Curve } from "../../coordinates/curve.js";
import { PotentialError } from "../../errors.js";
import { noise } from "../../math/random.js";
import { length, pointAt } from "../../math/vec3.js";
import { boxOf, isMolecular, pairDistance } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { MAX_RETREATS } from "../../optimize/minimise.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import type { Evaluator } from "../../runtime/evaluator.js";
import type { Solver } from "../../runtime/solver.js";
import { findPairs } from "../../wasm/neighbours.js";
import { bendIntoGeodesic } from "../interpolation/geodesic.js";
import { BAND_SEARCH } from "./tuning.js";

function clashes({ space, point, nodes }: Curve, { radii, termsAt }: ModelHessian): boolean {
  const ends = [0, nodes - 1].map((node) => space.decode(point[node]));
  const moved = space.template.copy();
  const distance = (pairs: Int32Array, at: number, molecule: Molecule) =>
    pairDistance(pairs, at, molecule.positions, boxOf(molecule).basis);
  return point.slice(1, -1).some((row) => {
    if (termsAt(row).closest >= BAND_SEARCH.clash) return false;
    const pairs = findPairs(
      space.decode(row, moved).positions,
      radii.map((radius) => BAND_SEARCH.clash * radius),
      boxOf(moved),
    );
    return pairs.some(
      (_, at) =>
        at % 5 === 0 &&
        ends.every((end) => distance(pairs, at, moved) < BAND_SEARCH.clash * distance(pairs, at, end)),
    );
  });
}

/** Fills a curve's inner points at equal steps of the index along another's. */
function resample(curve: Curve, source: Curve): Curve {
  for (let node = 1; node < curve.nodes - 1; node++) {
    const at = (node * (source.nodes - 1)) / (curve.nodes - 1);
    const [before, fraction] = [Math.floor(at), at % 1];
    curve.point[node].combine(1 - fraction, source.point[before], fraction, source.point[before + 1]);
  }
  return curve;
}

/** Above variant 0, bends a line at random: each coordinate by up to half of what its atom travels. */
function bowed(curve: Curve, variant: number): Curve {
  if (variant === 0) return curve;
  const { space, nodes, point } = curve;
  const bow = space.arena.vector(space.dimension).combine(1, point[nodes - 1], -1, point[0]);
  const [travel, random] = [space.spread(bow.data), noise(space.dimension, variant)];
  bow
    .fill(0)
    .set(Array.from(space.free, (k, i) => (random[i] * length(pointAt(travel, Math.floor(k / 3)))) / 2));
  for (let node = 1; node < nodes - 1; node++)
    point[node].add((4 * node * (nodes - 1 - node)) / (nodes - 1) ** 2, bow);
  return curve;
}

/**
 * A curve between the ends: through the user's frames; else the geodesic for a molecule or a clash; else the line.
 * Each `variant` above 0 is bent another way.
 */
export async function* firstGuess(
  ends: Curve,
  nodes: number,
  modelHessian: ModelHessian,
  guess?: Molecule[],
  variant = 0,
): Solver<Curve> {
  const { space } = ends;
  const curve = new Curve(space, nodes).straighten(ends);
  if (guess) {
    space.arena.scoped(() => {
      const given = new Curve(space, guess.length + 2).straighten(ends);
      guess.forEach((frame, k) => space.encode(given.point[k + 1], frame));
      resample(curve, given);
    });
  } else if (isMolecular(space.template) || clashes(bowed(curve, variant), modelHessian))
    yield* bendIntoGeodesic(curve, modelHessian.radii, variant);
  return curve;
}

/** Evaluates a new band. A node at which the potential fails is drawn towards the nearer end's side. */
export async function evaluateBand(evaluator: Evaluator, curve: Curve): Promise<void> {
  for (let failures = 0; ; failures++) {
    try {
      return await evaluator.evaluate(curve);
    } catch (error) {
      if (!(error instanceof PotentialError) || error.node === undefined || failures >= MAX_RETREATS)
        throw error;
      const { node } = error;
      curve.point[node].combine(
        0.7,
        curve.point[node],
        0.3,
        curve.point[node + (2 * node < curve.nodes ? -1 : 1)],
      );
    }
  }
}

/** The same displacements in the opposite order: q′(t) = start + end − q(1 − t). */
export function reordered({ space, nodes, point }: Curve, ends: Curve): Curve {
  const curve = new Curve(space, nodes).straighten(ends);
  for (let node = 1; node < nodes - 1; node++)
    curve.point[node].combine(1, point[0], 1, point[nodes - 1]).add(-1, point[nodes - 1 - node]);
  return curve;
}
