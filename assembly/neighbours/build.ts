import { startCarving } from "../math/carve";
import { component, invertCell } from "../math/cell";
import { sortKeys } from "../math/sort";
import { bytes, get, getInt, setInt } from "../memory";
import {
  BIN_COUNT,
  BIN_DENSITY,
  PLACE,
  bucketOf,
  fillBins,
  memberAt,
  packBin,
  packShift,
  place,
} from "./bins";
import { MAX_ROW, NeighbourList, RUN_WORDS, Status, carveList } from "./list";

/** The most bins that one atom's search may span, in all and along one axis. */
const MAX_BINS: f64 = 2e5;
const MAX_SPAN: f64 = 200;
const INDEX_MASK: i64 = (1 << 27) - 1;

function firstBin(axis: i32, range: f64): i32 {
  return i32(floor(get(PLACE, axis) - range * get(BIN_DENSITY, axis)));
}

function lastBin(axis: i32, range: f64): i32 {
  return i32(floor(get(PLACE, axis) + range * get(BIN_DENSITY, axis)));
}

/** Which image of the cell a bin lies in, given the bins in one cell. */
function imageOf(bin: i32, bins: i32): i32 {
  if (bins == 0 || u32(bin) < u32(bins)) return 0;
  return bin < 0 ? -((bins - 1 - bin) / bins) : bin / bins;
}

/** Writes the keys of one atom's neighbours, and returns their number, or −1 if there are too many. */
function collectRow(list: NeighbourList, atom: i32, widest: f64): i32 {
  const self = place(list, atom);
  const reach = list.cutoff + self.reach;
  const range = reach + widest;
  const binsA = i32(get(BIN_COUNT, 0));
  const binsB = i32(get(BIN_COUNT, 1));
  const binsC = i32(get(BIN_COUNT, 2));
  const firstB = firstBin(1, range);
  const firstC = firstBin(2, range);
  const lastA = lastBin(0, range);
  const lastB = lastBin(1, range);
  const lastC = lastBin(2, range);
  const keys = list.keys;
  let count = 0;
  for (let a = firstBin(0, range); a <= lastA; a++) {
    const imageA = imageOf(a, binsA);
    for (let b = firstB; b <= lastB; b++) {
      const imageB = imageOf(b, binsB);
      for (let c = firstC; c <= lastC; c++) {
        const imageC = imageOf(c, binsC);
        const bin = packBin(a - imageA * binsA, b - imageB * binsB, c - imageC * binsC);
        const bucket = bucketOf(list, bin);
        const image = packShift(imageA, imageB, imageC);
        let x = self.x;
        let y = self.y;
        let z = self.z;
        if (image != 0) {
          x -= component(imageA, imageB, imageC, list.cell, 0);
          y -= component(imageA, imageB, imageC, list.cell, 1);
          z -= component(imageA, imageB, imageC, list.cell, 2);
        }
        const lowest = image > 0 ? atom : atom + 1;
        const end = getInt(list.bucketStarts, bucket + 1);
        for (let slot = getInt(list.bucketStarts, bucket); slot < end; slot++) {
          const other = memberAt(list, slot);
          if (other.index < lowest) break;
          const dx = other.x - x;
          const dy = other.y - y;
          const dz = other.z - z;
          const limit = reach + other.reach;
          store<i64>(keys + bytes(count), image + self.wrap - other.wrap + i64(other.index));
          count += i32(dx * dx + dy * dy + dz * dz < limit * limit) & i32(other.bin == bin);
          if (count == MAX_ROW) return -1;
        }
      }
    }
  }
  return count;
}

/** Writes sorted keys as a row at word `at`, and returns where the row ends. */
function writeRow(list: NeighbourList, at: i32, count: i32): i32 {
  const words = list.words;
  let header = 0;
  let shift: i64 = 1;
  for (let k = 0; k < count; k++) {
    const key = load<i64>(list.keys + bytes(k));
    if ((key & ~INDEX_MASK) != shift) {
      shift = key & ~INDEX_MASK;
      const biased = shift + packShift(2048, 2048, 2048);
      for (let axis = 0; axis < 3; axis++)
        setInt(words, at + axis, (i32(biased >> (51 - 12 * axis)) & 4095) - 2048);
      header = at + 3;
      at += RUN_WORDS;
    }
    setInt(words, at - 1, i32(key & INDEX_MASK));
    setInt(words, header, at - header - 1);
    setInt(words, at++, list.atoms);
  }
  return at;
}

/** Builds the list from its centres, reaches and cell, in time linear in the atoms. */
export function buildList(list: NeighbourList): Status {
  if (!(abs(invertCell(list.inverse, list.cell)) > 0)) return Status.SingularCell;
  let widest: f64 = 0;
  let mean: f64 = 0;
  for (let i = 0; i < list.atoms; i++) {
    widest = max(widest, get(list.reach, i));
    mean += get(list.reach, i) / list.atoms;
  }
  const width = max(0.5 * (list.cutoff + 2 * widest), list.cutoff + 2 * mean);
  // Bins much smaller than an atom are nearly all empty. In wider ones, most searches end in the atom's own.
  const status = fillBins(list, max(width, min(0.5, 64 * width)));
  if (status != Status.Done) return status;
  let span: f64 = 1;
  for (let axis = 0; axis < 3; axis++) {
    const bins = 1 + 2 * (list.cutoff + 2 * widest) * get(BIN_DENSITY, axis);
    span *= bins;
    if (!(bins < MAX_SPAN && span < MAX_BINS)) return Status.TooDense;
  }
  let at = 0;
  list.pairs = 0;
  for (let i = 0; i < list.atoms; i++) {
    setInt(list.rows, i, at);
    const count = collectRow(list, i, widest);
    if (count < 0) return Status.TooDense;
    if (at + (RUN_WORDS + 1) * count > list.capacity) {
      list.needed = (f64(at + count) * list.atoms) / (i + 1) + (RUN_WORDS + 1) * count;
      return Status.ListFull;
    }
    sortKeys(list.keys, count);
    at = writeRow(list, at, count);
    list.pairs += count;
  }
  setInt(list.rows, list.atoms, at);
  return Status.Done;
}

/** Lays a list over `block`, which holds `listBytes(atoms)`, and copies its input in. */
export function listStart(
  block: usize,
  atoms: i32,
  periodic: i32,
  cutoff: f64,
  cell: usize,
  centres: usize,
  reach: usize,
): NeighbourList {
  startCarving(block);
  const list = carveList(atoms, periodic, cutoff);
  memory.copy(list.cell, cell, 72);
  memory.copy(list.centres, centres, bytes(3 * atoms));
  memory.copy(list.reach, reach, bytes(atoms));
  return list;
}

/** Gives the list room for `capacity` 32-bit words. */
export function listStorage(list: NeighbourList, words: usize, capacity: i32): void {
  list.words = words;
  list.capacity = capacity;
}

export function listNeeded(list: NeighbourList): f64 {
  return list.needed;
}

export function listPairCount(list: NeighbourList): i32 {
  return list.pairs;
}
