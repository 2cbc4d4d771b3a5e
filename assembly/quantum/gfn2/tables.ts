// The records that src/potentials/gfn2/tables.ts writes for one list of atoms.
import { ElementTable } from "../atoms";
import { D4Tables } from "../d4/model";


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


@unmanaged
export class Species {
  repulsionCharge: f64;
  dipoleKernel: f64;
  quadrupoleKernel: f64;
  multipoleRadius: f64;
  valence: f64;
  shellCount: i32;
  shells: usize;


  @inline
  shell(index: i32): Shell {
    return changetype<Shell>(this.shells + index * offsetof<Shell>());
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
  atomCount: i32;
  alphaElectrons: i32;
  betaElectrons: i32;
  species: ElementTable<Species, SpeciesPair>;
  dispersion: D4Tables;
  /** | an earlier monomial | the axis that multiplies it |, as byte offsets. */
  monomialSteps: usize;
}
