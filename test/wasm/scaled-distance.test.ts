import { expect, test } from "vitest";
import { withArena } from "../../src/wasm/arena.js";
import { scaledDistanceCost } from "../../src/wasm/scaled-distance.js";
import { expectNear } from "../support/checks.js";
import { random } from "../support/structures.js";

const [ATOMS, SAMPLES] = [3, 5];
const PAIRS = [
  { atoms: [0, 1], shift: [0, 0, 0], radius: 1.1, floor: 0.9 },
  { atoms: [1, 2], shift: [1, 0, -1], radius: 1.5, floor: 0 },
  { atoms: [2, 2], shift: [0, 1, 0], radius: 2, floor: 0 },
];

function plainCost(positions, cells) {
  let cost = 0;
  for (const {
    atoms: [i, j],
    shift,
    radius,
    floor,
  } of PAIRS) {
    const distances = Array.from({ length: SAMPLES }, (_, sample) => {
      const along = (axis) =>
        shift.reduce(
          (sum, count, row) => sum + count * cells[9 * sample + 3 * row + axis],
          positions[3 * (ATOMS * sample + j) + axis] - positions[3 * (ATOMS * sample + i) + axis],
        );
      return Math.hypot(along(0), along(1), along(2));
    });
    const scaled = distances.map((r) => Math.exp(1.7 * (1 - r / radius)) + (0.01 * radius) / r);
    for (let k = 1; k < SAMPLES; k++)
      cost += (scaled[k] - scaled[k - 1]) ** 2 + 20 * Math.max(0, floor - distances[k]) ** 2;
  }
  return cost;
}

test("the cost in scaled distances is its formula's, across a moving cell and into a wall, with the gradient of differences", () => {
  const next = random(2);
  const cells = Array.from({ length: 9 * SAMPLES }, (_, k) => ((k % 9) % 4 ? 0 : 2) + 0.3 * next());
  // The first two atoms are closest, and inside their wall, in the middle sample.
  const positions = [1.5, 1, 0.4, 1, 1.5].flatMap((gap) =>
    [0, 0, 0, gap, 0, 0, 0, 1, 1].map((x) => x + 0.1 * next()),
  );
  const pairs = {
    pairs: PAIRS.flatMap(({ atoms, shift }) => [...atoms, ...shift]),
    radii: PAIRS.map(({ radius }) => radius),
    floors: PAIRS.map(({ floor }) => floor),
  };
  withArena((arena) => {
    const gradient = arena.vector(positions.length);
    const cost = scaledDistanceCost(arena, pairs, gradient, arena.copyOf(positions), arena.copyOf(cells));
    expect(cost()).toBeCloseTo(plainCost(positions, cells), 9);
    const moved = (k, by) => plainCost(positions.with(k, positions[k] + by), cells);
    const inner = (k) => k >= 3 * ATOMS && k < 3 * ATOMS * (SAMPLES - 1);
    expectNear(
      gradient.toList(),
      positions.map((_, k) => (inner(k) ? (moved(k, 1e-6) - moved(k, -1e-6)) / 2e-6 : 0)),
      1e-6,
    );
  });
});
