// A half neighbour list. Atom i lists (j, S) when |centre[j] + S·cell − centre[i]| < cutoff + reach[i] + reach[j],
// and j > i, or j = i and S comes after zero. Each row is sorted by S, then j, so sums over the pairs inside the
// cutoff have one order, whatever centres and reaches the list was built from.
//
//   row:  | S.a | S.b | S.c | count | j ... | atoms | S.a | S.b | S.c | count | j ... | atoms |
import { carve } from "../math/carve";
import { bytes, getInt, setInt } from "../memory";

/** The most neighbours that one atom may list. */
export const MAX_ROW = 1 << 15;

/** The words of a run beside its neighbours. */
export const RUN_WORDS = 5;

export const enum Status {
  Done,
  /** `needed` holds the room to give before the next call. */
  ListFull,
  PairsFull,
  TooDense,
  TooFar,
  SingularCell,
}


@unmanaged
export class NeighbourList {
  cutoff: f64;
  needed: f64;
  atoms: i32;
  /** Bit k is set if axis k is periodic. Rows of `cell` along open axes only complete the basis. */
  periodic: i32;
  cell: usize;
  inverse: usize;
  centres: usize;
  reach: usize;
  /** Where each row starts in `words`, and where the last one ends. */
  rows: usize;
  words: usize;
  capacity: i32;
  pairs: i32;
  buckets: i32;
  bucketStarts: usize;
  members: usize;
  keys: usize;
}

/** An upper bound on what `carveList` takes. */
export function listBytes(atoms: i32): f64 {
  return 1024 + 8 * MAX_ROW + 104 * f64(atoms);
}

export function carveList(atoms: i32, periodic: i32, cutoff: f64): NeighbourList {
  const list = changetype<NeighbourList>(carve(offsetof<NeighbourList>()));
  list.atoms = atoms;
  list.periodic = periodic;
  list.cutoff = cutoff;
  list.capacity = 0;
  list.buckets = 1 << (32 - clz(atoms));
  list.cell = carve(72);
  list.inverse = carve(72);
  list.centres = carve(bytes(3 * atoms));
  list.reach = carve(bytes(atoms));
  list.rows = carve(4 * usize(atoms + 1));
  list.bucketStarts = carve(4 * usize(list.buckets + 1));
  list.members = carve(56 * usize(atoms));
  list.keys = carve(8 * MAX_ROW);
  return list;
}

/** Writes five integers a pair: i, j and the three components of S. */
export function flattenList(out: usize, list: NeighbourList): void {
  for (let i = 0; i < list.atoms; i++) {
    for (
      let at = getInt(list.rows, i);
      at < getInt(list.rows, i + 1);
      at += RUN_WORDS + getInt(list.words, at + 3)
    ) {
      for (let k = 0; k < getInt(list.words, at + 3); k++, out += 20) {
        setInt(out, 0, i);
        setInt(out, 1, getInt(list.words, at + 4 + k));
        for (let axis = 0; axis < 3; axis++) setInt(out, 2 + axis, getInt(list.words, at + axis));
      }
    }
  }
}
