import type { Curve } from "../../coordinates/curve.js";
import { noise } from "../../math/random.js";
import { meanOf } from "../../molecule/radii.js";
import type { Solver } from "../../runtime/solver.js";
import { Lbfgs } from "../../wasm/lbfgs.js";
import { solveLaplacian } from "../../wasm/motion.js";
import { scaledDistanceCost } from "../../wasm/scaled-distance.js";
import type { Vec } from "../../wasm/vec.js";
import { NearPairs } from "./near-pairs.js";
import { GEODESIC } from "./tuning.js";

/**
 * Minimises the cost of a curve's atoms, sampled at the nodes and halfway between them, so that no atom can slip through
 * another between two nodes. A moving cell stays on its line. Returns the cost, and whether it settled.
 */
async function* descend(curve: Curve, near: NearPairs): Solver<{ cost: number; settled: boolean }> {
  const { space, nodes, point } = curve;
  const { arena, dimension, template } = space;
  const samples = 2 * nodes - 1;
  const width = template.positions.length;
  const [positions, gradients, cells] = [width, width, 9].map((length) => arena.zeros(samples * length));
  const [sampled, slopes] = [positions.rows(width), gradients.rows(width)];
  const bases = point.map((row) => space.cellAt(row));
  cells
    .rows(9)
    .forEach((cell, k) =>
      cell.set(Array.from(bases[k >> 1], (value, at) => (value + bases[(k + 1) >> 1][at]) / 2)),
    );
  const pairCost = scaledDistanceCost(arena, near, gradients, positions, cells);
  const solver = new Lbfgs(arena, curve.inner, curve.inner.length > 1e6 ? 5 : 12);
  const rows = solver.gradient.rows(dimension);
  const [step, sum] = [arena.vector(width), arena.vector(width)];

  const evaluate = () => {
    point.forEach((row, node) => sampled[2 * node].copy(space.positionsAt(row)));
    for (let k = 1; k < samples; k += 2) sampled[k].combine(0.5, sampled[k - 1], 0.5, sampled[k + 1]);
    let cost = pairCost();
    for (let k = 0; k < samples - 1; k += 2) {
      cost += GEODESIC.cartesianWeight * step.combine(1, sampled[k + 2], -1, sampled[k]).dot(step);
      slopes[k].add(-2 * GEODESIC.cartesianWeight, step);
      slopes[k + 2].add(2 * GEODESIC.cartesianWeight, step);
    }
    rows.forEach((row, k) =>
      space.atomicGradient(
        row,
        point[k + 1],
        sum.combine(0.5, slopes[2 * k + 1], 0.5, slopes[2 * k + 3]).add(1, slopes[2 * k + 2]),
      ),
    );
    return cost;
  };

  solver.start({
    tolerance: 1e-9,
    maxStep: 0.3,
    precondition: (direction: Vec) => void solveLaplacian(arena, direction, dimension),
  });
  let [marked, settled] = [Infinity, false];
  for (let count = 1; count <= GEODESIC.maxSteps && !settled; count++) {
    settled = solver.step(evaluate()) !== "evaluate";
    if (count % GEODESIC.window !== 0) continue;
    const gain = 1 - solver.value / marked;
    settled ||= gain < GEODESIC.settled;
    marked = solver.value;
    yield { stage: "interpolate", residual: gain, curve, unsaved: true };
  }
  solver.rewind();
  return { cost: solver.value, settled };
}

/**
 * Turns a straight curve into the geodesic in scaled pair distances, and tells whether that settled.
 * @param variant Above 0, it takes whichever geodesic one other start leads to, in place of the shortest of several.
 */
export async function* bendIntoGeodesic(curve: Curve, radii: Float64Array, variant = 0): Solver<boolean> {
  const { space, nodes } = curve;
  const { arena, free } = space;
  const top = arena.top;
  const near = new NearPairs(
    [0, nodes - 1].map((node) => space.decode(curve.point[node])),
    radii,
    space.still,
  );
  const [line, best] = [arena.vector(curve.inner.length).copy(curve.inner), arena.vector(curve.inner.length)];
  const moved = space.template.copy();
  const addPairs = () => curve.point.reduce((added, row) => added + near.add(space.decode(row, moved)), 0);
  const size = meanOf(radii);
  const start = arena.top;
  let least = { cost: Infinity, settled: false };
  for (const [seed, bow] of variant
    ? [[GEODESIC.bends.length + variant, GEODESIC.bends[variant % GEODESIC.bends.length]]]
    : GEODESIC.bends.entries()) {
    curve.inner.copy(line);
    const bend = arena.copyOf(noise(free.length, seed));
    curve.point.forEach((row, node) =>
      row.part(0, free.length).add((4 * bow * size * node * (nodes - 1 - node)) / (nodes - 1) ** 2, bend),
    );
    addPairs();
    let result = least;
    for (
      let round = 0, added = Infinity;
      round < GEODESIC.maxRounds && added > 0.002 * near.radii.length;
      round++
    ) {
      arena.top = start;
      result = yield* descend(curve, near);
      added = addPairs();
    }
    // A wide bow that comes back to the same cost shows that there is little else to find.
    const confirmed = Math.abs(result.cost / least.cost - 1) < GEODESIC.agreed;
    // A later start must be clearly shorter, not just a mirror image.
    if (result.cost < 0.99 * least.cost) {
      least = result;
      best.copy(curve.inner);
    }
    if (confirmed || near.radii.length > GEODESIC.fewPairs) break;
  }
  curve.inner.copy(best);
  arena.top = top;
  return least.settled;
}
