// The working memory of a built-in potential on one set of atoms. A force call goes through the atoms in blocks:
// `gatherBlock` packs the pairs inside the cutoff, a radial kernel turns them into coefficients two at a time, and
// `scatterRuns` adds coefficient × separation to the forces. The positions must have room for one more atom.
import { carve, startCarving } from "../math/carve";
import { bytes, getInt, set, setInt } from "../memory";
import { Envelope, carveEnvelope, refresh } from "../neighbours/envelope";
import { MAX_ROW, NeighbourList, Status, carveList, listBytes } from "../neighbours/list";

/** A block ends with the first row that brings it to this many pairs, so that it stays in the first cache. */
export const BLOCK = 128;
/** Below this many atoms, testing every pair of an open system is cheaper than keeping a list. */
const FEW_ATOMS = 64;

/** The pairs, at least one, of an atom's image at (x, y, z). They start where the run before it ends. */
@unmanaged
export class Run {
  x: f64;
  y: f64;
  z: f64;
  first: i32;
  end: i32;
}


@unmanaged
export class Field {
  cutoffSquared: f64;
  /** Whether an atom's energy depends on a density that all its pairs add to. */
  manyBody: bool;
  atoms: i32;
  typeCount: i32;
  types: usize;
  parameters: usize;
  envelope: Envelope;
  /** 0, 1, 2, ...: the row of every atom when no list is kept, and otherwise 0. */
  everyAtom: usize;

  /** Each atom's density, and then the slope of its embedding energy. */
  density: usize;

  // The current block: its runs, the pairs stored before it, and its own.
  firstRun: usize;
  endRun: usize;
  offset: i32;
  count: i32;

  // For each pair of that block: its distance, the density that each of its atoms gains and, in an alloy, its first atom.
  distances: usize;
  gainFirst: usize;
  gainSecond: usize;
  firsts: usize;

  // One entry for each stored pair. The three slopes are d/dr of the pair energy and of both gains, over r.
  capacity: i32;
  runs: usize;
  seconds: usize;
  slope: usize;
  slopeFirst: usize;
  slopeSecond: usize;

  /** The atoms of the current block's pair `k`. */
  firstOf(k: i32): i32 {
    return getInt(this.firsts, k);
  }

  secondOf(k: i32): i32 {
    return getInt(this.seconds, this.offset + k);
  }
}

function longestBlock(atoms: i32): i32 {
  return BLOCK + 2 + max(atoms, MAX_ROW);
}

/** The size of the block that `fieldStart` needs. */
export function fieldBytes(atoms: i32): f64 {
  return listBytes(atoms) + 1024 + 88 * f64(atoms) + 28 * f64(longestBlock(atoms));
}

/** Lays a field over `block`. `types` holds one index an atom, into the kernel's own `parameters`. */
export function fieldStart(
  block: usize,
  manyBody: bool,
  atoms: i32,
  periodic: i32,
  cutoff: f64,
  types: usize,
  typeCount: i32,
  parameters: usize,
): Field {
  startCarving(block);
  const field = changetype<Field>(carve(offsetof<Field>()));
  field.manyBody = manyBody;
  field.atoms = atoms;
  field.cutoffSquared = cutoff * cutoff;
  field.types = types;
  field.typeCount = typeCount;
  field.parameters = parameters;
  field.capacity = 0;
  field.envelope = carveEnvelope(carveList(atoms, periodic, cutoff));
  field.firsts = carve(4 * usize(longestBlock(atoms)));
  field.density = carve(bytes(atoms));
  field.distances = carve(bytes(longestBlock(atoms)));
  field.gainFirst = carve(bytes(longestBlock(atoms)));
  field.gainSecond = typeCount > 1 ? carve(bytes(longestBlock(atoms))) : field.gainFirst;
  field.everyAtom = 0;
  if (periodic == 0 && (atoms <= FEW_ATOMS || !isFinite(cutoff))) {
    field.everyAtom = carve(4 * usize(atoms + 1));
    for (let i = 0; i <= atoms; i++) setInt(field.everyAtom, i, i);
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

/** The size of the block that `fieldStorage` needs: five arrays, each of which starts at a multiple of 16 bytes. */
export function fieldStorageBytes(capacity: f64): f64 {
  return capacity * f64(offsetof<Run>() + 4 + bytes(3)) + 5 * 16;
}

/** Gives the field a block for its pairs. */
export function fieldStorage(field: Field, block: usize, capacity: i32): void {
  startCarving(block);
  field.capacity = capacity;
  field.runs = carve(usize(capacity) * offsetof<Run>());
  field.seconds = carve(4 * usize(capacity));
  field.slope = carve(bytes(capacity));
  field.slopeFirst = carve(bytes(capacity));
  field.slopeSecond = field.typeCount > 1 ? carve(bytes(capacity)) : field.slopeFirst;
}

/** Brings the neighbour list up to date, and checks that there is room for the pairs. */
export function prepareField(field: Field, positions: usize, cell: usize): Status {
  set(positions, 3 * field.atoms, NaN);
  const status = field.everyAtom ? Status.Done : refresh(field.envelope, positions, cell);
  return status == Status.Done && pairsNeeded(field) > field.capacity ? Status.PairsFull : status;
}
