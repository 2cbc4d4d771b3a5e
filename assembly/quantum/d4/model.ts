// The tables of D4 (Caldeweyher et al., J. Chem. Phys. 150, 154122), as src/potentials/d4/tables.ts writes them, and the
// working memory of one calculation.
import { CoordinationNumbers, ElementTable } from "../atoms";
import { Term } from "../term";

/** The polarisabilities of an atom, at 23 frequencies and a zero. Two such rows multiply to a C6. */
export const FREQUENCIES = 24;
export const MAX_REFERENCES = 8;

/** A reference system. Its polarisabilities follow it. */
@unmanaged
export class Reference {
  cn: f64;
  charge: f64;
  gaussians: f64;
  padding: f64;

  get alphas(): usize {
    return changetype<usize>(this) + offsetof<Reference>();
  }
}


@unmanaged
export class D4Element {
  hardness: f64;
  effectiveCharge: f64;
  referenceCount: i32;
  references: usize;


  @inline
  reference(index: i32): Reference {
    return changetype<Reference>(this.references + index * (offsetof<Reference>() + 8 * FREQUENCIES));
  }
}


@unmanaged
export class D4Pair {
  covalentDistance: f64;
  /** What a whole bond adds to the coordination number. */
  bondCount: f64;
  c8OverC6: f64;
  /** Becke and Johnson's, from a method's a₁ and a₂. */
  dampingRadius: f64;
}

/** The scales that a method gives the terms in 1/R⁶ and 1/R⁸ and the three-body term, and the tables for its atoms. */
@unmanaged
export class D4Tables {
  s6: f64;
  s8: f64;
  s9: f64;
  elements: ElementTable<D4Element, D4Pair>;
}


@unmanaged
export class D4 extends Term {
  tables: D4Tables;
  coordination: CoordinationNumbers;
  /** Each reference's weight for each atom, and its derivative by the coordination number. */
  weights: usize;
  weightSlopes: usize;
  /** A row of `FREQUENCIES` an atom: its polarisabilities, their derivatives, and the sum of the others' over `kernel`. */
  alphas: usize;
  alphaSlopes: usize;
  alphaFields: usize;
  /** The damped s₆/R⁶ + s₈·(C8/C6)/R⁸, on both sides of the diagonal. */
  kernel: usize;
  /** Matrices over the atoms, for the C6 and the three-body term, and a panel for matrix products. */
  work: usize;
  panel: usize;
}
