// The terms of a model Hessian make the matrix softest·I + Σ b·bᵀ on Cartesian coordinates, where each row b is the gradient
// of a distance, angle or torsion times the root of its stiffness. It holds no address, so it may be copied.
//
//   | header | one entry a stretch ... | four entries an angle or torsion ... |

/** The entries of an angle's or a torsion's row. An angle's last one is zero. */
export const WIDE = 4;

/**
 * A row's part on the atom `second`. A stretch has the opposite part on the atom `first`. In a wide row, `first` counts
 * the atoms of its angle or torsion, and is 0 for a straight angle, whose row does not turn.
 */
@unmanaged
export class Entry {
  x: f64;
  y: f64;
  z: f64;
  second: i32;
  first: i32;
}


@unmanaged
export class Terms {
  /** How many entries it needs, which may be more than there was room for. */
  entries: f64;
  /** Σ stiffness·r² over the stretches. */
  strain: f64;
  /** The least of any distance over its covalent distance. */
  closest: f64;
  stretches: i32;
  capacity: i32;

  entry(index: i32): Entry {
    return changetype<Entry>(changetype<usize>(this) + 32 + (usize(index) << 5));
  }

  /** Appends an entry, or only counts it if there is no room. */
  add(x: f64, y: f64, z: f64, second: i32, first: i32): void {
    const index = this.entries++;
    if (index >= this.capacity) return;
    const entry = this.entry(i32(index));
    entry.x = x;
    entry.y = y;
    entry.z = z;
    entry.second = second;
    entry.first = first;
  }
}
