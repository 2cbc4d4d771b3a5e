// The space of scaled pair distances w = exp(1.7·(1 − r/rₑ)) + 0.01·rₑ/r (Zhu, Thompson and Martínez, 2019).
// A path's cost is Σ |w[k+1] − w[k]|² over its samples, which is least for an evenly spaced geodesic.
//
// One pair at a time goes through all the samples, two to a vector. For that each atom has a track: the row of its x
// at every sample, then of y, then of z. A row is padded to an even length with a copy of the last sample.
import { exp2Lanes } from "../math/exp";
import { held } from "../math/lanes";
import { addScaled } from "../math/vector";
import { bytes, get, getInt, mulAdd, set, sumLanes } from "../memory";

const ALPHA: f64 = 1.7;
const BETA: f64 = 0.01;
/** The weight of the wall, which starts where a pair is closer than its `floor`. */
const WALL: f64 = 20;

// What is worked out for a pair at two samples: the separation's x, y and z, and then these.
const DISTANCE = 48;
/** dw/dr over r. */
const SLOPE = 64;
/** The depth in the wall, times its weight, over r. */
const DEPTH = 80;
const RECORD: usize = 96;

/** Turns `samples` rows of `width` doubles into `width` padded rows. */
function toTracks(tracks: usize, rows: usize, width: i32, samples: i32): void {
  for (let k = 0; k < width; k++) {
    for (let sample = 0; sample <= samples; sample++, tracks += 8)
      store<f64>(tracks, get(rows, min(sample, samples - 1) * width + k));
  }
}

/** Writes the track of an atom moved by whole cell vectors. `lattice` holds the tracks of those vectors. */
function shiftTrack(out: usize, track: usize, shift: usize, lattice: usize, size: usize): void {
  memory.copy(out, track, size);
  for (let axis = 0; axis < 3; axis++, lattice += size)
    addScaled(out, getInt(shift, axis), lattice, i32(size / 8));
}

function separate(records: usize, first: usize, second: usize, row: usize): void {
  const least = held(1e-12);
  for (const end = first + row; first < end; first += 16, second += 16, records += RECORD) {
    const x = f64x2.sub(v128.load(second), v128.load(first));
    const y = f64x2.sub(v128.load(second + row), v128.load(first + row));
    const z = f64x2.sub(v128.load(second + 2 * row), v128.load(first + 2 * row));
    v128.store(records, x);
    v128.store(records, y, 16);
    v128.store(records, z, 32);
    v128.store(records, f64x2.sqrt(mulAdd(x, x, mulAdd(y, y, mulAdd(z, z, least)))), DISTANCE);
  }
}

/** Writes w at each sample, and returns the cost of the wall. */
function scale(values: usize, records: usize, row: usize, radius: f64, floor: f64): f64 {
  const lead = held(ALPHA * Math.LOG2E);
  const decay = held((-ALPHA * Math.LOG2E) / radius);
  const rate = held(-ALPHA / radius);
  const tail = held(BETA * radius);
  const edge = held(floor);
  const weight = held(WALL);
  const one = held(1);
  let walls = f64x2.splat(0);
  for (const end = values + row; values < end; values += 16, records += RECORD) {
    const r = v128.load(records, DISTANCE);
    const inverse = f64x2.div(one, r);
    const near = exp2Lanes(mulAdd(decay, r, lead));
    const far = f64x2.mul(tail, inverse);
    const depth = f64x2.sub(f64x2.pmax(edge, r), r);
    const push = f64x2.mul(weight, depth);
    walls = mulAdd(push, depth, walls);
    v128.store(values, f64x2.add(near, far));
    v128.store(records, f64x2.mul(f64x2.sub(f64x2.mul(rate, near), f64x2.mul(far, inverse)), inverse), SLOPE);
    v128.store(records, f64x2.mul(push, inverse), DEPTH);
  }
  return sumLanes(walls);
}


@inline
function pullApart(first: usize, second: usize, pull: v128): void {
  v128.store(first, f64x2.sub(v128.load(first), pull));
  v128.store(second, f64x2.add(v128.load(second), pull));
}

/** Adds half the pair's gradient to two tracks, and returns the cost of its steps. `values` is padded at both ends. */
function addPulls(first: usize, second: usize, values: usize, records: usize, row: usize): f64 {
  let cost = f64x2.splat(0);
  for (const end = first + row; first < end; first += 16, second += 16, values += 16, records += RECORD) {
    const value = v128.load(values);
    const ahead = f64x2.sub(value, v128.shuffle<f64>(value, v128.load(values, 16), 1, 2));
    const behind = f64x2.sub(value, v128.shuffle<f64>(v128.load(values - 16), value, 1, 2));
    const pull = f64x2.sub(
      f64x2.mul(f64x2.add(ahead, behind), v128.load(records, SLOPE)),
      v128.load(records, DEPTH),
    );
    cost = mulAdd(ahead, ahead, cost);
    pullApart(first, second, f64x2.mul(pull, v128.load(records)));
    pullApart(first + row, second + row, f64x2.mul(pull, v128.load(records, 16)));
    pullApart(first + 2 * row, second + 2 * row, f64x2.mul(pull, v128.load(records, 32)));
  }
  return sumLanes(cost);
}

/**
 * Returns the cost of an odd number of `samples`, each a set of positions and a cell, and writes its gradient in all
 * but the first and last. `pairs` is as `flattenList` writes it, and no floor may be above a distance at either end.
 * `scratch` holds (6·atoms + 20)·(samples + 1) doubles.
 */
export function scaledDistanceCost(
  gradients: usize,
  positions: usize,
  cells: usize,
  atoms: i32,
  samples: i32,
  pairs: usize,
  radii: usize,
  floors: usize,
  count: i32,
  scratch: usize,
): f64 {
  const row = bytes(samples + 1);
  const size = row * 3;
  const tracks = scratch;
  const pulls = tracks + size * atoms;
  const lattice = pulls + size * atoms;
  const image = lattice + 3 * size;
  const records = image + size;
  const values = records + 6 * row + 16;
  toTracks(tracks, positions, 3 * atoms, samples);
  toTracks(lattice, cells, 9, samples);
  memory.fill(pulls, 0, size * atoms);
  store<f64>(values - 8, 0);
  let cost: f64 = 0;
  for (let k = 0; k < count; k++, pairs += 20) {
    const first = size * getInt(pairs, 0);
    const second = size * getInt(pairs, 1);
    const shifted = getInt(pairs, 2) | getInt(pairs, 3) | getInt(pairs, 4);
    if (shifted) shiftTrack(image, tracks + second, pairs + 8, lattice, size);
    separate(records, tracks + first, shifted ? image : tracks + second, row);
    cost += scale(values, records, row, get(radii, k), get(floors, k));
    v128.store(values + row, v128.load(values + row - 16));
    cost += addPulls(pulls + first, pulls + second, values, records, row);
  }
  for (let sample = 0; sample < samples; sample++) {
    const factor: f64 = sample == 0 || sample == samples - 1 ? 0 : 2;
    for (let k = 0; k < 3 * atoms; k++)
      set(gradients, 3 * atoms * sample + k, factor * get(pulls + row * k, sample));
  }
  return cost;
}
