// The records that the host writes for one list of atoms.
import { getInt } from "../memory";

/** The polarisabilities of an atom, at 23 frequencies and a zero. Two such rows multiply to a C6. */
export const FREQUENCIES = 24;


@unmanaged
export class Shell {
  level: f64;
  /** How the level falls with the coordination number. */
  levelSlope: f64;
  polynomial: f64;
  hardness: f64;
  thirdOrder: f64;
  occupation: f64;
  functions: f64;
}

/** A reference system of D4. Its polarisabilities follow it. */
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
export class Species {
  repulsionCharge: f64;
  dipoleKernel: f64;
  quadrupoleKernel: f64;
  multipoleRadius: f64;
  valence: f64;
  d4Hardness: f64;
  d4Charge: f64;
  shellCount: i32;
  shells: usize;
  referenceCount: i32;
  references: usize;


  @inline
  shell(index: i32): Shell {
    return changetype<Shell>(this.shells + index * offsetof<Shell>());
  }


  @inline
  reference(index: i32): Reference {
    return changetype<Reference>(this.references + index * (offsetof<Reference>() + 8 * FREQUENCIES));
  }
}

/** The sums that make the integrals of two shells, as src/potentials/gfn2/angular.ts derives them. */
@unmanaged
export class Angular {
  radialCount: i32;
  productCount: i32;
  /** | monomial | radial function |, as byte offsets into arrays of lanes. */
  products: usize;
  termCount: i32;
  /** | coefficient (f64) | product | integral |, likewise. */
  terms: usize;
}


@unmanaged
export class ShellPair {
  /** The Hamiltonian's scale, but for the polynomial in the distance. */
  scale: f64;
  angular: Angular;
  primitiveCount: i32;
  /** | exponent | its weight in each radial function ... |, by rising exponent. */
  primitives: usize;
}


@unmanaged
export class SpeciesPair {
  /** The exponent × R² past which a primitive is dropped, and the R² past which all are. */
  negligible: f64;
  reachSquared: f64;
  atomicDistance: f64;
  covalentDistance: f64;
  repulsionExponent: f64;
  /** What a whole bond adds to D4's coordination number. */
  d4Bond: f64;
  c8OverC6: f64;
  dampingRadius: f64;
  /** Whether both are H or He. */
  light: i32;
  monomialCount: i32;
  /** A `ShellPair` for each shell of the first and each of the second. */
  shellPairs: usize;
}


@unmanaged
export class Tables {
  charge: f64;
  /** In Å and eV. */
  bohr: f64;
  hartree: f64;
  atoms: i32;
  speciesCount: i32;
  alphaElectrons: i32;
  betaElectrons: i32;
  kinds: usize;
  species: usize;
  pairs: usize;
  /** | an earlier monomial | the axis that multiplies it |, as byte offsets. */
  monomialSteps: usize;


  @inline
  kindOf(atom: i32): i32 {
    return getInt(this.kinds, atom);
  }


  @inline
  speciesOf(atom: i32): Species {
    return changetype<Species>(getInt(this.species, this.kindOf(atom)));
  }

  /** Its first species is the one of lower index. */
  @inline
  pairOf(a: i32, b: i32): SpeciesPair {
    const first = min(this.kindOf(a), this.kindOf(b));
    const second = max(this.kindOf(a), this.kindOf(b));
    return changetype<SpeciesPair>(getInt(this.pairs, first * this.speciesCount + second));
  }
}
