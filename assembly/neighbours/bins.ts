// Sorts atoms into bins, and bins into the buckets of a hash table, so that empty space costs nothing.
import { component } from "../math/cell";
import { get, getInt, set, setInt } from "../memory";
import { NeighbourList, Status } from "./list";

/** An atom may lie this many cells from the origin: the difference of two such counts must fit a row's key. */
const MAX_WRAP = 900;

/** Along each axis: bins in the cell (0 if open), bins per unit of scaled position, and bins per Å. */
export const BIN_COUNT = memory.data(24, 8);
const BIN_SCALE = memory.data(24, 8);
export const BIN_DENSITY = memory.data(24, 8);

/** An atom, moved into the cell. */
@unmanaged
export class Member {
  x: f64;
  y: f64;
  z: f64;
  reach: f64;
  bin: i64;
  /** The cell that it came from, packed as by `packShift`. */
  wrap: i64;
  index: i32;
}

export function memberAt(list: NeighbourList, slot: i32): Member {
  return changetype<Member>(list.members + 56 * usize(slot));
}

/** Linear in its arguments, and ordered as they are. The low 27 bits are left for an atom's index. */
export function packShift(a: i32, b: i32, c: i32): i64 {
  return (i64(a) << 51) + (i64(b) << 39) + (i64(c) << 27);
}

export function packBin(a: i32, b: i32, c: i32): i64 {
  return (i64(a & 0x1fffff) << 42) | (i64(b & 0x1fffff) << 21) | i64(c & 0x1fffff);
}

export function bucketOf(list: NeighbourList, bin: i64): i32 {
  // Bins that follow each other along the last axis get neighbouring buckets, which keeps them in the cache.
  return (i32((u64(bin >> 21) * 0x9e3779b97f4a7c15) >> 36) + i32(bin)) & (list.buckets - 1);
}

/** The position of the last atom placed, in bins, and that atom. */
export const PLACE = memory.data(24, 8);
const PLACED = memory.data(56, 8);
const WRAP = memory.data(24, 8);

/** Moves an atom into the cell. The result lives until the next call, and has index −1 if it is too far out. */
export function place(list: NeighbourList, atom: i32): Member {
  const member = changetype<Member>(PLACED);
  const x = get(list.centres, 3 * atom);
  const y = get(list.centres, 3 * atom + 1);
  const z = get(list.centres, 3 * atom + 2);
  member.index = atom;
  for (let axis = 0; axis < 3; axis++) {
    const scaled = component(x, y, z, list.inverse, axis);
    const bins = get(BIN_COUNT, axis);
    const wrap = bins > 0 ? floor(scaled) : 0;
    const position = (scaled - wrap) * get(BIN_SCALE, axis);
    if (!(abs(wrap) <= MAX_WRAP && abs(position) < 1e9)) member.index = -1;
    set(WRAP, axis, wrap);
    set(PLACE, axis, bins > 0 ? min(position, bins - 1e-9) : position);
  }
  const a = get(WRAP, 0);
  const b = get(WRAP, 1);
  const c = get(WRAP, 2);
  member.x = x - component(a, b, c, list.cell, 0);
  member.y = y - component(a, b, c, list.cell, 1);
  member.z = z - component(a, b, c, list.cell, 2);
  member.reach = get(list.reach, atom);
  member.wrap = packShift(i32(a), i32(b), i32(c));
  member.bin = packBin(i32(floor(get(PLACE, 0))), i32(floor(get(PLACE, 1))), i32(floor(get(PLACE, 2))));
  return member;
}

/** Fills the buckets, each in falling order of index, with bins about `width` Å across. */
export function fillBins(list: NeighbourList, width: f64): Status {
  for (let axis = 0; axis < 3; axis++) {
    const a = get(list.inverse, axis);
    const b = get(list.inverse, 3 + axis);
    const c = get(list.inverse, 6 + axis);
    const height = 1 / sqrt(a * a + b * b + c * c);
    const bins = (list.periodic >> axis) & 1 ? min(max(1, floor(height / width)), 1e6) : 0;
    set(BIN_COUNT, axis, bins);
    set(BIN_SCALE, axis, bins > 0 ? bins : height / width);
    set(BIN_DENSITY, axis, get(BIN_SCALE, axis) / height);
  }
  const starts = list.bucketStarts;
  memory.fill(starts, 0, 4 * usize(list.buckets + 1));
  for (let atom = 0; atom < list.atoms; atom++) {
    const member = place(list, atom);
    if (member.index < 0) return Status.TooFar;
    const bucket = bucketOf(list, member.bin);
    setInt(starts, bucket, getInt(starts, bucket) + 1);
  }
  for (let k = 1; k <= list.buckets; k++) setInt(starts, k, getInt(starts, k) + getInt(starts, k - 1));
  for (let atom = 0; atom < list.atoms; atom++) {
    const bucket = bucketOf(list, place(list, atom).bin);
    const slot = getInt(starts, bucket) - 1;
    setInt(starts, bucket, slot);
    memory.copy(changetype<usize>(memberAt(list, slot)), PLACED, 56);
  }
  return Status.Done;
}
