import { component } from "../math/cell";
import { held, heldAddress } from "../math/lanes";
import { bytes, get, getInt, mulAdd, set, setInt } from "../memory";
import { RUN_WORDS } from "../neighbours/list";
import { BLOCK, PairSystem, Run, pairSystemList } from "./system";

/** Packs those of `count` neighbours that lie within the cutoff of (x, y, z) as the system's next run. */
function gatherRun(
  system: PairSystem,
  atom: i32,
  x: f64,
  y: f64,
  z: f64,
  positions: usize,
  neighbours: usize,
  count: i32,
): void {
  const run = changetype<Run>(system.endRun);
  run.x = x;
  run.y = y;
  run.z = z;
  const origin = held(x, y);
  const height = held(z);
  const limit = held(system.cutoffSquared);
  const distances = system.distances;
  const seconds = heldAddress(system.seconds + 4 * usize(system.offset));
  let slot = system.count;
  // Two at a time. After an odd count comes the index of a last position that is NaN, and so never near.
  for (let at = neighbours, end = at + 4 * usize(count); at < end; at += 8) {
    const a = load<i32>(at);
    const b = load<i32>(at, 4);
    const placeA = positions + usize(a) * 24;
    const placeB = positions + usize(b) * 24;
    const xyA = f64x2.sub(v128.load(placeA), origin);
    const xyB = f64x2.sub(v128.load(placeB), origin);
    const dx = v128.shuffle<f64>(xyA, xyB, 0, 2);
    const dy = v128.shuffle<f64>(xyA, xyB, 1, 3);
    const dz = f64x2.sub(v128.load64_lane(placeB, v128.load64_zero(placeA, 16), 1, 16), height);
    const square = mulAdd(dx, dx, mulAdd(dy, dy, f64x2.mul(dz, dz)));
    const inside = i64x2.bitmask(f64x2.lt(square, limit));
    // The root is taken here, where the divider is idle.
    const r = f64x2.sqrt(square);
    // Every pair is written, and only those inside are kept: a branch here would often be mispredicted.
    setInt(seconds, slot, a);
    set(distances, slot, f64x2.extract_lane(r, 0));
    slot += inside & 1;
    setInt(seconds, slot, b);
    v128.store64_lane(distances + bytes(slot), r, 1);
    slot += inside >> 1;
  }
  run.first = atom;
  run.end = system.offset + slot;
  system.endRun += slot > system.count ? offsetof<Run>() : 0;
  system.count = slot;
}

/** Writes the first atom of each pair of the block. */
function listFirsts(system: PairSystem): void {
  let k = 0;
  for (let at = system.firstRun; at < system.endRun; at += offsetof<Run>()) {
    const run = changetype<Run>(at);
    for (; k < run.end - system.offset; k++) setInt(system.firsts, k, run.first);
  }
  setInt(system.firsts, k, 0);
}

/**
 * Packs the next block: the pairs of the atoms from `atom` on. Returns the atom after the last.
 * One more pair, far apart, follows them, so that a radial kernel may always take two.
 */
export function gatherBlock(system: PairSystem, positions: usize, cell: usize, atom: i32): i32 {
  const list = pairSystemList(system);
  const append = system.manyBody && atom > 0;
  system.offset = append ? system.offset + system.count : 0;
  system.firstRun = system.endRun = append ? system.endRun : system.runs;
  system.count = 0;
  for (; atom < system.atoms && system.count < BLOCK; atom++) {
    const x = get(positions, 3 * atom);
    const y = get(positions, 3 * atom + 1);
    const z = get(positions, 3 * atom + 2);
    if (system.everyAtom) {
      gatherRun(
        system,
        atom,
        x,
        y,
        z,
        positions,
        system.everyAtom + 4 * usize(atom + 1),
        system.atoms - atom - 1,
      );
      continue;
    }
    const end = list.words + 4 * usize(getInt(list.rows, atom + 1));
    for (let at = list.words + 4 * usize(getInt(list.rows, atom)); at < end;) {
      const a = f64(load<i32>(at));
      const b = f64(load<i32>(at, 4));
      const c = f64(load<i32>(at, 8));
      const count = load<i32>(at, 12);
      const imageX = x - component(a, b, c, cell, 0);
      const imageY = y - component(a, b, c, cell, 1);
      const imageZ = z - component(a, b, c, cell, 2);
      gatherRun(system, atom, imageX, imageY, imageZ, positions, at + 16, count);
      at += 4 * usize(RUN_WORDS + count);
    }
  }
  set(system.distances, system.count, 1e150);
  setInt(system.seconds, system.offset + system.count, 0);
  if (system.typeCount > 1) listFirsts(system);
  return atom;
}
