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
export class PairSystem {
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

/** The size of the block that `pairSystemStart` needs. */
export function pairSystemBytes(atoms: i32): f64 {
  return listBytes(atoms) + 1024 + 88 * f64(atoms) + 28 * f64(longestBlock(atoms));
}

/** Lays a system over `block`. `types` holds one index an atom, into the kernel's own `parameters`. */
export function pairSystemStart(
  block: usize,
  manyBody: bool,
  atoms: i32,
  periodic: i32,
  cutoff: f64,
  types: usize,
  typeCount: i32,
  parameters: usize,
): PairSystem {
  startCarving(block);
  const system = changetype<PairSystem>(carve(offsetof<PairSystem>()));
  system.manyBody = manyBody;
  system.atoms = atoms;
  system.cutoffSquared = cutoff * cutoff;
  system.types = types;
  system.typeCount = typeCount;
  system.parameters = parameters;
  system.capacity = 0;
  system.envelope = carveEnvelope(carveList(atoms, periodic, cutoff));
  system.firsts = carve(4 * usize(longestBlock(atoms)));
  system.density = carve(bytes(atoms));
  system.distances = carve(bytes(longestBlock(atoms)));
  system.gainFirst = carve(bytes(longestBlock(atoms)));
  system.gainSecond = typeCount > 1 ? carve(bytes(longestBlock(atoms))) : system.gainFirst;
  system.everyAtom = 0;
  if (periodic == 0 && (atoms <= FEW_ATOMS || !isFinite(cutoff))) {
    system.everyAtom = carve(4 * usize(atoms + 1));
    for (let i = 0; i <= atoms; i++) setInt(system.everyAtom, i, i);
  }
  return system;
}

export function pairSystemList(system: PairSystem): NeighbourList {
  return system.envelope.list;
}

/** How many pairs a call may have to store at once. Many-body forces need every pair a second time. */
export function pairsNeeded(system: PairSystem): f64 {
  if (!system.manyBody) return longestBlock(system.atoms);
  return 2 + (system.everyAtom ? 0.5 * system.atoms * system.atoms : f64(pairSystemList(system).pairs));
}

/** The size of the block that `pairSystemStorage` needs: five arrays, each of which starts at a multiple of 16 bytes. */
export function pairSystemStorageBytes(capacity: f64): f64 {
  return capacity * f64(offsetof<Run>() + 4 + bytes(3)) + 5 * 16;
}

/** Gives the system a block for its pairs. */
export function pairSystemStorage(system: PairSystem, block: usize, capacity: i32): void {
  startCarving(block);
  system.capacity = capacity;
  system.runs = carve(usize(capacity) * offsetof<Run>());
  system.seconds = carve(4 * usize(capacity));
  system.slope = carve(bytes(capacity));
  system.slopeFirst = carve(bytes(capacity));
  system.slopeSecond = system.typeCount > 1 ? carve(bytes(capacity)) : system.slopeFirst;
}

/** Brings the neighbour list up to date, and checks that there is room for the pairs. */
export function prepareField(system: PairSystem, positions: usize, cell: usize): Status {
  set(positions, 3 * system.atoms, NaN);
  const status = system.everyAtom ? Status.Done : refresh(system.envelope, positions, cell);
  return status == Status.Done && pairsNeeded(system) > system.capacity ? Status.PairsFull : status;
}
