// The atoms of one calculation, in atomic units: their places, their distances, and the gradient that the terms add to.
import { bytes, get, getInt, increase, set } from "../memory";
import { create, doubles, padded } from "./allocate";

/** Atoms nearer than this, in bohr, are at one place. */
const COINCIDENT: f64 = 0.02;

/** A record for each element of a molecule and for each pair of them, as the host writes it. */
@unmanaged
export class ElementTable<Element, Pair> {
  /** For each atom, the index of its element. */
  kinds: usize;
  kindCount: i32;
  elements: usize;
  pairs: usize;


  @inline
  kindOf(atom: i32): i32 {
    return getInt(this.kinds, atom);
  }


  @inline
  elementOf(atom: i32): Element {
    return changetype<Element>(getInt(this.elements, this.kindOf(atom)));
  }

  /** Its first element is the one of lower index. */
  @inline
  pairOfKinds(a: i32, b: i32): Pair {
    return changetype<Pair>(getInt(this.pairs, min(a, b) * this.kindCount + max(a, b)));
  }


  @inline
  pairOf(a: i32, b: i32): Pair {
    return this.pairOfKinds(this.kindOf(a), this.kindOf(b));
  }
}


@unmanaged
export class Atoms {
  count: i32;
  /** Of a matrix over the atoms. Most of those fill only their lower triangle. */
  stride: i32;
  /** Three doubles an atom. */
  positions: usize;
  gradient: usize;
  distances: usize;
  /** For each pair, dE/dR over R. Terms add to this wherever they can, and it joins the gradient at the end. */
  radial: usize;

  static create(count: i32): Atoms {
    const atoms = create<Atoms>();
    atoms.count = count;
    atoms.stride = padded(count);
    atoms.positions = doubles(3 * count);
    atoms.gradient = doubles(3 * count);
    atoms.distances = atoms.newMatrix();
    atoms.radial = atoms.newMatrix();
    return atoms;
  }

  newMatrix(): usize {
    return doubles(this.stride * this.stride);
  }


  @inline
  row(matrix: usize, atom: i32): usize {
    return matrix + bytes(atom * this.stride);
  }

  /** For b < a. */
  @inline
  distance(a: i32, b: i32): f64 {
    return get(this.row(this.distances, a), b);
  }

  /** One component of R = A − B. */
  @inline
  separation(a: i32, b: i32, axis: i32): f64 {
    return get(this.positions, 3 * a + axis) - get(this.positions, 3 * b + axis);
  }


  @inline
  addRadial(a: i32, b: i32, slopeOverDistance: f64): void {
    increase(this.row(this.radial, a), b, slopeOverDistance);
  }

  /** Adds a vector to the gradient of A, and takes it from that of B. */
  addPairGradient(a: i32, b: i32, x: f64, y: f64, z: f64): void {
    const gradient = this.gradient;
    increase(gradient, 3 * a, x);
    increase(gradient, 3 * a + 1, y);
    increase(gradient, 3 * a + 2, z);
    increase(gradient, 3 * b, -x);
    increase(gradient, 3 * b + 1, -y);
    increase(gradient, 3 * b + 2, -z);
  }

  /** Fills the distances, and clears the gradient. False if two atoms are at one place. */
  measure(): bool {
    memory.fill(this.gradient, 0, bytes(3 * this.count));
    for (let a = 0; a < this.count; a++) {
      memory.fill(this.row(this.radial, a), 0, bytes(this.stride));
      for (let b = 0; b < a; b++) {
        const x = this.separation(a, b, 0);
        const y = this.separation(a, b, 1);
        const z = this.separation(a, b, 2);
        const r = sqrt(x * x + y * y + z * z);
        if (!(r > COINCIDENT && r < 1e9)) return false;
        set(this.row(this.distances, a), b, r);
      }
    }
    return true;
  }

  /** The last step of the gradient, which adds `radial` to it. */
  finishGradient(): void {
    for (let a = 0; a < this.count; a++) {
      for (let b = 0; b < a; b++) {
        const slope = get(this.row(this.radial, a), b);
        this.addPairGradient(
          a,
          b,
          slope * this.separation(a, b, 0),
          slope * this.separation(a, b, 1),
          slope * this.separation(a, b, 2),
        );
      }
    }
  }
}

/** A smooth count of each atom's neighbours, on which other terms depend. */
@unmanaged
export class CoordinationNumbers {
  values: usize;
  /** For each pair, the derivative of its count by the distance, over the distance. */
  slopes: usize;
  /** The energy's derivative by each number, which those terms add to. */
  derivatives: usize;

  static create(atoms: Atoms): CoordinationNumbers {
    const numbers = create<CoordinationNumbers>();
    numbers.values = doubles(atoms.count);
    numbers.slopes = atoms.newMatrix();
    numbers.derivatives = doubles(atoms.count);
    return numbers;
  }

  clear(atoms: Atoms): void {
    memory.fill(this.values, 0, bytes(atoms.count));
    memory.fill(this.derivatives, 0, bytes(atoms.count));
  }


  @inline
  addPair(atoms: Atoms, a: i32, b: i32, count: f64, slope: f64): void {
    increase(this.values, a, count);
    increase(this.values, b, count);
    set(atoms.row(this.slopes, a), b, slope);
  }

  /** Carries `derivatives` on to the distances, by the chain rule. */
  addGradient(atoms: Atoms): void {
    const derivatives = this.derivatives;
    for (let a = 0; a < atoms.count; a++)
      for (let b = 0; b < a; b++)
        atoms.addRadial(
          a,
          b,
          (get(derivatives, a) + get(derivatives, b)) * get(atoms.row(this.slopes, a), b),
        );
  }
}
