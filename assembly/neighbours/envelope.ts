// Keeps one neighbour list valid along a whole path. Each atom's centre and reach enclose the box of all the
// places where it has been seen, so the few atoms that travel get long rows, and the list soon stops changing.
import { carve } from "../math/carve";
import { invertCell, transformPoints } from "../math/cell";
import { bytes, get, set } from "../memory";
import { buildList } from "./build";
import { NeighbourList, Status } from "./list";

/** How far the cell may deform before a rebuild, once it is known to change. */
const STRAIN_ALLOWANCE: f64 = 0.02;
const DEFORMATION = memory.data(72, 8);
const INVERSE = memory.data(72, 8);


@unmanaged
export class Envelope {
  cutoff: f64;
  strain: f64;
  list: NeighbourList;
  low: usize;
  high: usize;
  /** The positions, carried back into the cell of the list. */
  carried: usize;
  started: bool;
  valid: bool;
}

export function carveEnvelope(list: NeighbourList): Envelope {
  const envelope = changetype<Envelope>(carve(offsetof<Envelope>()));
  envelope.list = list;
  envelope.cutoff = list.cutoff;
  envelope.strain = 0;
  envelope.low = carve(bytes(3 * list.atoms));
  envelope.high = carve(bytes(3 * list.atoms));
  envelope.carried = carve(bytes(3 * list.atoms));
  envelope.started = envelope.valid = false;
  return envelope;
}

/** The Frobenius norm of cell⁻¹·listCell − I, which bounds the relative growth of any distance. */
function deformation(list: NeighbourList, cell: usize): f64 {
  if (memory.compare(cell, list.cell, 72) == 0) return 0;
  invertCell(INVERSE, cell);
  transformPoints(DEFORMATION, INVERSE, list.cell, 3);
  let sum: f64 = 0;
  for (let i = 0; i < 9; i++) {
    const strain = get(DEFORMATION, i) - (i % 4 == 0 ? 1 : 0);
    sum += strain * strain;
  }
  return max(sqrt(sum), f64.MIN_NORMAL_VALUE);
}

/** Widens each atom's box to its position, and tells whether all atoms are within their reach. */
function observe(envelope: Envelope, positions: usize): bool {
  const low = envelope.low;
  const high = envelope.high;
  const list = envelope.list;
  let inside = true;
  for (let i = 0; i < list.atoms; i++) {
    let square: f64 = 0;
    for (let k = 3 * i; k < 3 * i + 3; k++) {
      const value = get(positions, k);
      if (value < get(low, k)) set(low, k, value);
      if (value > get(high, k)) set(high, k, value);
      const offset = value - get(list.centres, k);
      square += offset * offset;
    }
    if (!(square < get(list.reach, i) * get(list.reach, i))) inside = false;
  }
  return inside;
}

function forget(envelope: Envelope, positions: usize, first: i32, count: i32): void {
  const at = bytes(3 * first);
  memory.copy(envelope.low + at, positions + at, bytes(3 * count));
  memory.copy(envelope.high + at, positions + at, bytes(3 * count));
}

/** Sets one atom's centre and reach from its box, and returns the reach. */
function enclose(envelope: Envelope, atom: i32): f64 {
  let square: f64 = 0;
  for (let k = 3 * atom; k < 3 * atom + 3; k++) {
    const half = 0.5 * (get(envelope.high, k) - get(envelope.low, k));
    set(envelope.list.centres, k, get(envelope.low, k) + half);
    square += half * half;
  }
  const reach = 1.25 * sqrt(square) + min(0.15, 0.04 * envelope.cutoff);
  set(envelope.list.reach, atom, reach);
  return reach;
}

/** Makes the list valid for these positions and this cell, and rebuilds it only if it is not. */
export function refresh(envelope: Envelope, positions: usize, cell: usize): Status {
  const list = envelope.list;
  const strain = envelope.started ? deformation(list, cell) : Infinity;
  let seen = positions;
  if (strain <= envelope.strain) {
    if (strain > 0) transformPoints((seen = envelope.carried), positions, DEFORMATION, list.atoms);
    if (observe(envelope, seen) && envelope.valid) return Status.Done;
  } else {
    if (envelope.started) envelope.strain = STRAIN_ALLOWANCE;
    list.cutoff = envelope.cutoff * (1 + envelope.strain);
    memory.copy(list.cell, cell, 72);
    forget(envelope, seen, 0, list.atoms);
  }
  // Boxes that have grown too wide would cost more in every call than rebuilding does.
  let total: f64 = 0;
  for (let i = 0; i < list.atoms; i++) {
    if (!(enclose(envelope, i) < envelope.cutoff)) forget(envelope, seen, i, 1);
    total += enclose(envelope, i);
  }
  if (total > 0.2 * envelope.cutoff * list.atoms) {
    forget(envelope, seen, 0, list.atoms);
    for (let i = 0; i < list.atoms; i++) enclose(envelope, i);
  }
  const status = buildList(list);
  envelope.valid = status == Status.Done;
  envelope.started = envelope.valid || status == Status.ListFull;
  return status;
}
