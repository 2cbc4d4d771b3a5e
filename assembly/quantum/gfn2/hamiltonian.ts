// The extended Hückel term of GFN2, and the integrals through which every other term's potentials reach the Fock matrix.
import { dot } from "../../math/vector";
import { bytes } from "../../memory";
import { create, doubles } from "../allocate";
import { Atoms, CoordinationNumbers } from "../atoms";
import { Orbitals } from "../scf/orbitals";
import { Populations, Term } from "../term";
import { Basis, OPERATORS } from "./basis";
import { addIntegralGradient } from "./integral-gradient";
import { buildIntegrals } from "./integrals";


@unmanaged
export class Hamiltonian extends Term {
  basis: Basis;
  orbitals: Orbitals;
  coordination: CoordinationNumbers;
  /** Each shell's energy, at its atom's coordination number. */
  levels: usize;
  /** For each function ν, a row for each operator: ⟨μ|operator about ν's atom|ν⟩. The overlap is the first. */
  integrals: usize;
  /** The core Hamiltonian, H₀. */
  core: usize;
  /** Those of all terms that the last Fock matrix was built from. */
  potentials: usize;


  @inline
  integralsOf(row: i32): usize {
    return this.integrals + bytes(OPERATORS * row * this.orbitals.stride);
  }
}

function finish(term: Hamiltonian, _populations: Populations, withGradient: bool): f64 {
  const orbitals = term.orbitals;
  if (withGradient) addIntegralGradient(term);
  return dot(orbitals.density, term.core, orbitals.functions * orbitals.stride);
}

/** It also gives the orbitals their overlap matrix. */
export function createHamiltonian(
  atoms: Atoms,
  basis: Basis,
  orbitals: Orbitals,
  coordination: CoordinationNumbers,
): Hamiltonian {
  const term = create<Hamiltonian>();
  term.define<Hamiltonian>(atoms, buildIntegrals, null, finish);
  term.basis = basis;
  term.orbitals = orbitals;
  term.coordination = coordination;
  term.levels = doubles(basis.shells);
  term.core = orbitals.newMatrices(1);
  term.potentials = doubles(basis.momentCount);
  orbitals.overlap = term.integrals = orbitals.newMatrices(OPERATORS);
  orbitals.overlapStride = OPERATORS * orbitals.stride;
  return term;
}
