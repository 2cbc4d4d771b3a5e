// Finds the order of a cluster's like atoms, and the rotation, that bring it nearest to another cluster.
import { bestRotation, centreOf, correlationOf, shifted, transformed } from "../geometry/superpose.js";
import { type Mat3, product, rowsOfThree, transpose } from "../math/mat3.js";
import { noise } from "../math/random.js";
import { type Vec3, cross, length, minus, unit } from "../math/vec3.js";
import type { Molecule } from "../molecule/molecule.js";
import { cheapestAssignment } from "../wasm/dense.js";

const MAX_ROUNDS = 10;
/** Two atoms may stand for each other as anchors if their distances agree within this, in Å. */
const SLACK = 0.1;

export interface Match {
  /** For each atom of the reference, the one that takes its place. */
  order: number[];
  /** Σ distance², in Å². */
  square: number;
}

function centred({ positions }: Molecule): Float64Array {
  return shifted(positions, centreOf(positions), -1);
}

/** Starts from one rotation, and alternates between pairing the atoms and rotating until neither helps. */
function settle(points: Float64Array, target: Float64Array, kinds: Uint8Array, rotation: Mat3): Match {
  const count = kinds.length;
  const [costs, paired] = [new Float64Array(count * count), new Float64Array(3 * count)];
  let best: Match = { order: [], square: Infinity };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const turned = transformed(points, rotation);
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < count; i++) {
        const x = turned[3 * j] - target[3 * i];
        const y = turned[3 * j + 1] - target[3 * i + 1];
        const z = turned[3 * j + 2] - target[3 * i + 2];
        costs[j * count + i] = kinds[i] === kinds[j] ? x * x + y * y + z * z : 1e9;
      }
    }
    const order = cheapestAssignment(costs);
    const square = order.reduce((sum, j, i) => sum + costs[j * count + i], 0);
    if (square > best.square - 1e-9) break;
    best = { order, square };
    order.forEach((j, i) => paired.set(points.subarray(3 * j, 3 * j + 3), 3 * i));
    rotation = bestRotation(correlationOf(paired, target));
  }
  return best;
}

function frameOf(a: Vec3, b: Vec3): number[] {
  const normal = unit(cross(a, b));
  return [...unit(a), ...normal, ...cross(unit(a), normal)];
}

/** The rotations that take two atoms onto two far ones of the target, as some must if the clusters are the same. */
function* anchored(points: Vec3[], target: Vec3[]): Generator<Mat3> {
  const furthest = (size: (point: Vec3) => number) =>
    target.reduce((best, point) => (size(point) > size(best) ? point : best));
  const a = furthest(length);
  const b = furthest((point) => length(cross(a, point)));
  const like = (one: Vec3) => points.filter((point) => Math.abs(length(point) - length(one)) < SLACK);
  for (const p of like(a))
    for (const q of like(b))
      if (p !== q && Math.abs(length(minus(p, q)) - length(minus(a, b))) < SLACK)
        yield product(transpose(frameOf(p, q)), frameOf(a, b));
}

/** The best match from the order as it is and from some turns, or the first that is `good` enough. */
function bestOf(
  molecule: Molecule,
  reference: Molecule,
  turns: (points: Vec3[], target: Vec3[]) => Iterable<Mat3>,
  good: number,
): Match {
  const [points, target] = [centred(molecule), centred(reference)];
  let best = settle(points, target, reference.numbers, bestRotation(correlationOf(points, target)));
  for (const rotation of turns(rowsOfThree(points), rowsOfThree(target))) {
    if (best.square <= good) break;
    const match = settle(points, target, reference.numbers, rotation);
    if (match.square < best.square) best = match;
  }
  return best;
}

/** A near match of two different clusters, the best from so many turns at random. */
export function nearMatch(molecule: Molecule, reference: Molecule, turns: number): Match {
  return bestOf(
    molecule,
    reference,
    () => Array.from({ length: turns }, (_, seed) => bestRotation(Array.from(noise(9, seed)))),
    0,
  );
}

/** The order that shows two clusters to be the same, within `near` Å over all their atoms, if one does. */
export function exactMatch(molecule: Molecule, reference: Molecule, near: number): number[] | undefined {
  const { order, square } = bestOf(molecule, reference, anchored, near ** 2);
  return square <= near ** 2 ? order : undefined;
}
