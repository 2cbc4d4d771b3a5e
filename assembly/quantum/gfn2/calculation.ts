// One GFN2 calculation: its terms, and the steps of the SCF that are its own.
import { bytes, get, increase, set } from "../../memory";
import { create, doubles } from "../allocate";
import { Atoms } from "../atoms";
import { createD4 } from "../d4/dispersion";
import { Orbitals } from "../scf/orbitals";
import { Scf } from "../scf/scf";
import { Populations, Term } from "../term";
import { Basis } from "./basis";
import { createElectrostatics } from "./electrostatics";
import { buildFock, takeMoments } from "./fock";
import { FRONTIER, refillFrontier } from "./frontier";
import { Hamiltonian, createHamiltonian } from "./hamiltonian";
import { createCoordination, createRepulsion } from "./pair-terms";
import { Screening, prepareScreening, screen } from "./screening";
import { Tables } from "./tables";

/** On the largest change of a moment in a cycle. Forces are then within 2e-5 eV/Å, and mostly 2e-6. */
const TOLERANCE: f64 = 1.5e-6;
/** What a multipole's square counts for in a residual, beside a charge's. */
const MULTIPOLE_WEIGHT: f64 = 0.1;
/** From so many functions on, orbitals can lie far apart, and refilling those near the gap costs little beside a cycle. */
const LARGE = 150;


@unmanaged
export class Gfn2 extends Scf {
  atoms: Atoms;
  basis: Basis;
  terms: Term;
  hamiltonian: Hamiltonian;
  screening: Screening;
  populations: Populations;
  /** The shells' potentials at the last diagonalisation. */
  diagonalisedAt: usize;
  /** Results for the host: three doubles, and a square matrix over the atoms. */
  dipole: usize;
  bondOrders: usize;

  /** Makes some moments those that the terms see, and sums each atom's charge. */
  populate(moments: usize): Populations {
    const populations = this.populations;
    populations.moments = moments;
    for (let atom = 0; atom < this.atoms.count; atom++) {
      let sum: f64 = 0;
      for (let shell = this.basis.firstShell(atom); shell < this.basis.firstShell(atom + 1); shell++)
        sum += get(moments, shell);
      set(populations.charges, atom, sum);
    }
    return populations;
  }
}

/** The molecule's charge, spread evenly over the atoms, and in each by the occupations of its shells. */
function startCold(gfn2: Gfn2): void {
  const atoms = gfn2.atoms.count;
  memory.fill(gfn2.input, 0, bytes(gfn2.length));
  for (let atom = 0, shell = 0; atom < atoms; atom++) {
    const species = gfn2.basis.speciesOf(atom);
    let valence: f64 = 0;
    for (let k = 0; k < species.shellCount; k++) valence += species.shell(k).occupation;
    for (let k = 0; k < species.shellCount; k++)
      set(gfn2.input, shell++, (gfn2.basis.tables.charge * species.shell(k).occupation) / (valence * atoms));
  }
}

/** Returns the spread of the changes in the shells' potentials since the last diagonalisation. */
function fockOfInput(gfn2: Gfn2): f64 {
  const populations = gfn2.populate(gfn2.input);
  const potentials = populations.potentials;
  memory.fill(potentials, 0, bytes(gfn2.length));
  memory.fill(populations.chargePotentials, 0, bytes(gfn2.atoms.count));
  gfn2.terms.addAllPotentials(populations);
  let least: f64 = Infinity;
  let most: f64 = -Infinity;
  for (let atom = 0, shell = 0; atom < gfn2.atoms.count; atom++) {
    for (; shell < gfn2.basis.firstShell(atom + 1); shell++) {
      increase(potentials, shell, get(populations.chargePotentials, atom));
      const shift = get(potentials, shell) - get(gfn2.diagonalisedAt, shell);
      least = min(least, shift);
      most = max(most, shift);
    }
  }
  buildFock(gfn2.hamiltonian);
  return most - least;
}

function diagonalised(gfn2: Gfn2, first: bool): void {
  if (first) prepareScreening(gfn2.screening);
  memory.copy(gfn2.diagonalisedAt, gfn2.populations.potentials, bytes(gfn2.basis.shells));
}

export function createGfn2(tables: Tables): Gfn2 {
  const gfn2 = create<Gfn2>();
  const atoms = (gfn2.atoms = Atoms.create(tables.atomCount));
  const basis = (gfn2.basis = Basis.create(tables));
  const occupied = tables.alphaElectrons;
  const orbitals = Orbitals.create(basis.functions, occupied, tables.betaElectrons);
  const coordination = createCoordination(atoms, tables);
  const hamiltonian = (gfn2.hamiltonian = createHamiltonian(atoms, basis, orbitals, coordination.numbers));
  const electrostatics = createElectrostatics(atoms, basis, coordination.numbers);
  gfn2.terms = coordination
    .append(createRepulsion(atoms, tables))
    .append(hamiltonian)
    .append(electrostatics)
    .append(createD4(atoms, tables.dispersion));
  gfn2.screening = Screening.create(basis, orbitals, electrostatics.coulomb);
  gfn2.define<Gfn2>(
    orbitals,
    basis.momentCount,
    startCold,
    fockOfInput,
    diagonalised,
    (self) => takeMoments(self.hamiltonian, self.output),
    (self, kT, error) => refillFrontier(self.screening, self.residual, kT, error),
    (self) => screen(self.screening, self.residual),
  );
  gfn2.tolerance = TOLERANCE;
  gfn2.head = basis.shells;
  gfn2.tailWeight = MULTIPOLE_WEIGHT;
  const hasFrontier =
    occupied == tables.betaElectrons && min(occupied, basis.functions - occupied) >= FRONTIER;
  gfn2.spareOrbitals = basis.functions >= LARGE && hasFrontier ? FRONTIER : 0;
  gfn2.populations = create<Populations>();
  gfn2.populations.potentials = hamiltonian.potentials;
  gfn2.populations.charges = doubles(atoms.count);
  gfn2.populations.chargePotentials = doubles(atoms.count);
  gfn2.diagonalisedAt = doubles(basis.shells);
  gfn2.dipole = doubles(3);
  gfn2.bondOrders = doubles(atoms.count * atoms.count);
  return gfn2;
}
