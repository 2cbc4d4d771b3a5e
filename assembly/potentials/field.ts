// The working memory of a built-in potential on one set of atoms. A force call goes through the atoms in blocks:
// `gatherBlock` packs the pairs inside the cutoff, a radial kernel turns them into coefficients two at a time, and
// `scatterRows` adds coefficient × separation to the forces.
import { carve, startCarving } from "../math/carve";
import { bytes, setInt } from "../memory";
import { Envelope, carveEnvelope, refresh } from "../neighbours/envelope";
import { MAX_ROW, NeighbourList, Status, carveList, listBytes } from "../neighbours/list";

/** A block ends with the first row that brings it to this many pairs, so that it stays in the first cache. */
export const BLOCK = 128;
/** Below this many atoms, testing every pair of an open system is cheaper than keeping a list. */
const FEW_ATOMS = 64;

export const enum Kind {
  Springs,
  LennardJones,
  Morse,
  Emt,
  Eam,
}

/** One pair inside the cutoff: second − first. */
@unmanaged
export class Pair {
  x: f64;
  y: f64;
  z: f64;
  second: i32;
  first: i32;
}


@unmanaged
export class Field {
  cutoff: f64;
  kind: i32;
  atoms: i32;
  typeCount: i32;
  types: usize;
  parameters: usize;
  envelope: Envelope;
  /** 0, 1, 2, ...: the row of every atom when no list is kept, and otherwise 0. */
  everyAtom: usize;
  /** For each atom, the index after its last pair. */
  rowEnds: usize;
  /** Each atom's density, and then the slope of its embedding energy. */
  density: usize;

  // One double for each pair of the current block: r², and the density that each of its atoms gains.
  squares: usize;
  gainFirst: usize;
  gainSecond: usize;

  // One entry for each stored pair. The three slopes are d/dr of the pair energy and of both gains, over r.
  capacity: i32;
  pairs: usize;
  slope: usize;
  slopeFirst: usize;
  slopeSecond: usize;

  get manyBody(): bool {
    return this.kind >= Kind.Emt;
  }

  pair(index: i32): Pair {
    return changetype<Pair>(this.pairs + (usize(index) << 5));
  }
}

function longestBlock(atoms: i32): i32 {
  return BLOCK + 2 + max(atoms, MAX_ROW);
}

/** The size of the block that `fieldStart` needs. */
export function fieldBytes(atoms: i32): f64 {
  return listBytes(atoms) + 1024 + 88 * f64(atoms) + 24 * f64(longestBlock(atoms));
}

/** Lays a field over `block`. `types` holds one index an atom, into the kind's own `parameters`. */
export function fieldStart(
  block: usize,
  kind: i32,
  atoms: i32,
  periodic: i32,
  cutoff: f64,
  types: usize,
  typeCount: i32,
  parameters: usize,
): Field {
  startCarving(block);
  const field = changetype<Field>(carve(offsetof<Field>()));
  field.kind = kind;
  field.atoms = atoms;
  field.cutoff = cutoff;
  field.types = types;
  field.typeCount = typeCount;
  field.parameters = parameters;
  field.capacity = 0;
  field.envelope = carveEnvelope(carveList(atoms, periodic, cutoff));
  field.rowEnds = carve(4 * usize(atoms));
  field.density = carve(bytes(atoms));
  field.squares = carve(bytes(longestBlock(atoms)));
  field.gainFirst = carve(bytes(longestBlock(atoms)));
  field.gainSecond = typeCount > 1 ? carve(bytes(longestBlock(atoms))) : field.gainFirst;
  field.everyAtom = 0;
  if (periodic == 0 && (atoms <= FEW_ATOMS || !isFinite(cutoff))) {
    field.everyAtom = carve(4 * usize(atoms));
    for (let i = 0; i < atoms; i++) setInt(field.everyAtom, i, i);
  }
  return field;
}

export function fieldList(field: Field): NeighbourList {
  return field.envelope.list;
}

/** How many pairs a call may have to store at once. Many-body forces need every pair a second time. */
export function pairsNeeded(field: Field): f64 {
  if (!field.manyBody) return longestBlock(field.atoms);
  return 2 + (field.everyAtom ? 0.5 * field.atoms * field.atoms : f64(fieldList(field).pairs));
}

/** Gives the field a block of 56·capacity + 64 bytes for its pairs. */
export function fieldStorage(field: Field, block: usize, capacity: i32): void {
  startCarving(block);
  field.capacity = capacity;
  field.pairs = carve(usize(capacity) << 5);
  field.slope = carve(bytes(capacity));
  field.slopeFirst = carve(bytes(capacity));
  field.slopeSecond = field.typeCount > 1 ? carve(bytes(capacity)) : field.slopeFirst;
}

/** Brings the neighbour list up to date, and checks that there is room for the pairs. */
export function prepareField(field: Field, positions: usize, cell: usize): Status {
  const status = field.everyAtom ? Status.Done : refresh(field.envelope, positions, cell);
  return status == Status.Done && pairsNeeded(field) > field.capacity ? Status.PairsFull : status;
}
