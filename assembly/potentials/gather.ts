import { component } from "../math/cell";
import { bytes, getInt, set, setInt } from "../memory";
import { BLOCK, Field, fieldList } from "./field";

/** Packs those of `count` neighbours that lie within the cutoff of (x, y, z), and returns the next free slot. */
@inline
function gatherRun(
  field: Field,
  first: i32,
  x: f64,
  y: f64,
  z: f64,
  positions: usize,
  neighbours: usize,
  count: i32,
  pairs: usize,
  slot: usize,
): usize {
  const origin = f64x2.replace_lane(f64x2.splat(x), 1, y);
  const limit = field.cutoff * field.cutoff;
  const squares = field.squares;
  const end = neighbours + (usize(count) << 2);
  for (let at = neighbours; at < end; at += 4) {
    const second = load<i32>(at);
    const position = positions + usize(second) * 24;
    const xy = f64x2.sub(v128.load(position), origin);
    const dz = load<f64>(position, 16) - z;
    const products = f64x2.mul(xy, xy);
    const square = f64x2.extract_lane(products, 0) + dz * dz + f64x2.extract_lane(products, 1);
    // Every pair is written, and only those inside are kept: a branch here would often be mispredicted.
    const pair = pairs + (slot << 5);
    v128.store(pair, xy);
    store<f64>(pair, dz, 16);
    store<i32>(pair, second, 24);
    store<i32>(pair, first, 28);
    store<f64>(squares + (slot << 3), square);
    slot += usize(square < limit);
  }
  return slot;
}

/**
 * Packs the pairs of the atoms from `atom` on, starting at pair `offset`, and returns the atom after the last.
 * One more pair, far apart, follows them, so that a radial kernel may always take two.
 */
export function gatherBlock(field: Field, positions: usize, cell: usize, atom: i32, offset: i32): i32 {
  const list = fieldList(field);
  const pairs = changetype<usize>(field.pair(offset));
  let slot: usize = 0;
  for (; atom < field.atoms && slot < usize(BLOCK); atom++) {
    const position = positions + bytes(3 * atom);
    const x = load<f64>(position);
    const y = load<f64>(position, 8);
    const z = load<f64>(position, 16);
    if (field.everyAtom) {
      const later = field.everyAtom + 4 * usize(atom + 1);
      slot = gatherRun(field, atom, x, y, z, positions, later, field.atoms - atom - 1, pairs, slot);
    } else {
      const end = list.words + 4 * usize(getInt(list.rows, atom + 1));
      for (let run = list.words + 4 * usize(getInt(list.rows, atom)); run < end;) {
        const a = f64(load<i32>(run));
        const b = f64(load<i32>(run, 4));
        const c = f64(load<i32>(run, 8));
        const count = load<i32>(run, 12);
        const imageX = x - component(a, b, c, cell, 0);
        const imageY = y - component(a, b, c, cell, 1);
        const imageZ = z - component(a, b, c, cell, 2);
        slot = gatherRun(field, atom, imageX, imageY, imageZ, positions, run + 16, count, pairs, slot);
        run += 16 + 4 * usize(count);
      }
    }
    setInt(field.rowEnds, atom, offset + i32(slot));
  }
  set(field.squares, i32(slot), 1e30);
  const padding = field.pair(offset + i32(slot));
  padding.first = padding.second = 0;
  return atom;
}
