// A set of scalar constraints. Row k acts on the entries from starts[k] up to starts[k + 1], one entry an atom.
// A row of one entry fixes direction·position; one of two, three or four fixes a distance, angle or torsion.
// From `firstLinear` on, a row of any number of entries fixes Σ direction·position.
import { carve, startCarving } from "../math/carve";
import { bytes, get, getInt, increase, set, setInt } from "../memory";
import { coordinate } from "./coordinate";


@unmanaged
export class System {
  /** The largest error over its tolerance, and its row. */
  worstRatio: f64;
  worstRow: i32;
  rows: i32;
  firstLinear: i32;
  atomCount: i32;
  starts: usize;
  atoms: usize;
  targets: usize;
  tolerances: usize;
  /** One inverse mass a coordinate; 0 for a frozen one. */
  weights: usize;

  /** Three doubles an entry: each row's gradient now, and the direction in which its multiplier moves the atom. */
  gradients: usize;
  directions: usize;
  errors: usize;
  multipliers: usize;
  /** Each row's gradient·direction where the directions were taken. */
  stiffness: usize;

  /** The entries of each atom, and the row of each entry. */
  atomStarts: usize;
  atomEntries: usize;
  entryRows: usize;

  /** The rows in the order of elimination, each row's place in it, and the skyline of the matrix in that order. */
  order: usize;
  places: usize;
  skyline: usize;
  /** 0 if the matrix would be too wide to factor. */
  matrix: usize;

  first(row: i32): i32 {
    return getInt(this.starts, row);
  }
}

export function systemBytes(rows: i32, entries: i32, atomCount: i32): f64 {
  return 1024 + 36 * f64(rows) + 32 * f64(entries) + 4 * f64(atomCount);
}

/** Lays a system over `block`. The caller fills the gradients of the linear rows with their directions. */
export function systemStart(
  block: usize,
  rows: i32,
  firstLinear: i32,
  atomCount: i32,
  starts: usize,
  atoms: usize,
  targets: usize,
  tolerances: usize,
  weights: usize,
  gradients: usize,
): System {
  startCarving(block);
  const system = changetype<System>(carve(offsetof<System>()));
  const entries = getInt(starts, rows);
  system.rows = rows;
  system.firstLinear = firstLinear;
  system.atomCount = atomCount;
  system.starts = starts;
  system.atoms = atoms;
  system.targets = targets;
  system.tolerances = tolerances;
  system.weights = weights;
  system.gradients = gradients;
  system.directions = carve(bytes(3 * entries));
  system.errors = carve(bytes(rows));
  system.multipliers = carve(bytes(rows));
  system.stiffness = carve(bytes(rows));
  system.atomStarts = carve(4 * usize(atomCount + 1));
  system.atomEntries = carve(4 * usize(entries));
  system.entryRows = carve(4 * usize(entries));
  system.order = carve(4 * usize(rows));
  system.places = carve(4 * usize(rows));
  system.skyline = carve(4 * usize(rows + 1));
  system.matrix = 0;

  const ends = system.atomStarts;
  memory.fill(ends, 0, 4 * usize(atomCount + 1));
  for (let e = 0; e < entries; e++) setInt(ends, getInt(atoms, e), getInt(ends, getInt(atoms, e)) + 1);
  for (let atom = 1; atom <= atomCount; atom++)
    setInt(ends, atom, getInt(ends, atom) + getInt(ends, atom - 1));
  for (let row = 0; row < rows; row++) {
    for (let e = system.first(row); e < system.first(row + 1); e++) {
      const slot = getInt(ends, getInt(atoms, e)) - 1;
      setInt(ends, getInt(atoms, e), slot);
      setInt(system.atomEntries, slot, e);
      setInt(system.entryRows, e, row);
    }
  }
  return system;
}

/** Σ gradient·vector over a row's atoms. */
export function rowProduct(system: System, row: i32, vector: usize): f64 {
  let sum: f64 = 0;
  for (let e = system.first(row); e < system.first(row + 1); e++) {
    const at = 3 * getInt(system.atoms, e);
    for (let k = 0; k < 3; k++) sum += get(system.gradients, 3 * e + k) * get(vector, at + k);
  }
  return sum;
}

/** Updates a row's gradient, and returns its value less its target. A gradient that is not defined becomes zero. */
export function rowError(system: System, row: i32, positions: usize): f64 {
  const first = system.first(row);
  const count = system.first(row + 1) - first;
  const target = get(system.targets, row);
  if (count == 1 || row >= system.firstLinear) return rowProduct(system, row, positions) - target;
  const gradient = system.gradients + bytes(3 * first);
  const error = coordinate(gradient, positions, system.atoms + 4 * usize(first), count) - target;
  if (isNaN(get(gradient, 0))) memory.fill(gradient, 0, bytes(3 * count));
  return count == 4 ? error - 2 * Math.PI * nearest(error / (2 * Math.PI)) : error;
}

/** gradient[entry]·direction[other], for two entries of one atom. */
@inline
export function coupling(system: System, entry: i32, other: i32): f64 {
  const gradient = system.gradients + bytes(3 * entry);
  const direction = system.directions + bytes(3 * other);
  return (
    get(gradient, 0) * get(direction, 0) +
    get(gradient, 1) * get(direction, 1) +
    get(gradient, 2) * get(direction, 2)
  );
}

/** Takes the directions from the present gradients, over the masses. */
export function takeDirections(system: System): void {
  for (let row = 0; row < system.rows; row++) {
    let stiffness: f64 = 0;
    for (let e = system.first(row); e < system.first(row + 1); e++) {
      const at = 3 * getInt(system.atoms, e);
      for (let k = 0; k < 3; k++)
        set(system.directions, 3 * e + k, get(system.gradients, 3 * e + k) * get(system.weights, at + k));
      stiffness += coupling(system, e, e);
    }
    set(system.stiffness, row, stiffness);
  }
}

/** vector −= multiplier × the row's direction. */
@inline
export function moveAlong(system: System, row: i32, multiplier: f64, vector: usize): void {
  for (let e = system.first(row); e < system.first(row + 1); e++) {
    const at = 3 * getInt(system.atoms, e);
    for (let k = 0; k < 3; k++) increase(vector, at + k, -multiplier * get(system.directions, 3 * e + k));
  }
}

export function systemWorstRow(system: System): i32 {
  return system.worstRow;
}

export function systemWorstError(system: System): f64 {
  return get(system.errors, system.worstRow);
}
