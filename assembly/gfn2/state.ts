// The working memory for the list of atoms that was loaded last.
//
// A matrix has rows `stride` doubles apart, a multiple of four, and zeros past its last column. The moments are one
// vector: the charge of each shell, and then for each atom its dipole and xx, yy, xy, xz and yz of its quadrupole.
// A vector of potentials holds the energy's derivative by each of those.
import { carve, startCarving } from "../math/carve";
import { spectrumScratch } from "../math/spectrum";
import { bytes, getInt, setInt } from "../memory";
import { FREQUENCIES, Tables } from "./tables";

/** An atom's multipoles, and with the overlap the operators that have integrals. */
export const MULTIPOLES = 8;
export const OPERATORS = 9;
export const MAX_REFERENCES = 8;
/** The iterates that the mixer remembers. */
export const HISTORY = 12;

export let tables: Tables = changetype<Tables>(0);
export let atoms = 0;
export let shells = 0;
export let functions = 0;
export let momentCount = 0;
export let stride = 0;
export let atomStride = 0;
export let shellStride = 0;

/** Each atom's first shell, and each shell's first function; one more ends the last. */
export let firstShell: usize = 0;
export let firstFunction: usize = 0;
/** The host's positions in Å, and the answer as it lays one out: the moments are its guess. */
export let input: usize = 0;
export let answer: usize = 0;
/** Three doubles an atom. */
export let positions: usize = 0;
export let gradient: usize = 0;
/** One an atom: both coordination numbers and the energy's derivatives by them, and more. */
export let cn: usize = 0;
export let d4Cn: usize = 0;
export let byCn: usize = 0;
export let byD4Cn: usize = 0;
export let multipoleRadii: usize = 0;
export let radiusSlopes: usize = 0;
export let charges: usize = 0;
export let chargePotentials: usize = 0;
/** Each reference's weight for each atom, and its derivative by the coordination number. */
export let weights: usize = 0;
export let weightSlopes: usize = 0;
/** A row of `FREQUENCIES` an atom. */
export let alphas: usize = 0;
export let alphaSlopes: usize = 0;
export let alphaFields: usize = 0;
/** Matrices over the atoms, most of them in the lower triangle. `radial` sums dE/dR over R. */
export let distances: usize = 0;
export let cnSlopes: usize = 0;
export let d4CnSlopes: usize = 0;
export let radial: usize = 0;
export let cubic: usize = 0;
export let quintic: usize = 0;
export let dispersionKernel: usize = 0;
/** Seven more, for any use. */
export let atomWork: usize = 0;
/** Over the shells. */
export let levels: usize = 0;
export let susceptibility: usize = 0;
export let dielectric: usize = 0;
export let coulomb: usize = 0;
/** Vectors of moments or potentials, and the mixer's 2·(HISTORY + 1) more. */
export let momentsIn: usize = 0;
export let momentsOut: usize = 0;
export let potentials: usize = 0;
export let residual: usize = 0;
export let diagonalisedAt: usize = 0;
export let mixerHistory: usize = 0;
/** One double an orbital. */
export let energies: usize = 0;
export let occupations: usize = 0;
export let rowWeights: usize = 0;
/** For each function ν, a row for each operator: ⟨μ|operator about ν's atom|ν⟩. The overlap is the first. */
export let integrals: usize = 0;
/** Matrices over the functions.  */
export let core: usize = 0;
export let fock: usize = 0;
export let density: usize = 0;
export let weighted: usize = 0;
export let inverseRoot: usize = 0;
export let orbitals: usize = 0;
export let rotated: usize = 0;
export let amplitudes: usize = 0;
export let work1: usize = 0;
export let work2: usize = 0;
export let work3: usize = 0;
export let scratch: usize = 0;


@inline
export function rowOf(matrix: usize, row: i32): usize {
  return matrix + bytes(row * stride);
}


@inline
export function atomRow(matrix: usize, atom: i32): usize {
  return matrix + bytes(atom * atomStride);
}


@inline
export function integralsOf(row: i32): usize {
  return integrals + bytes(OPERATORS * row * stride);
}


@inline
export function multipolesOf(vector: usize, atom: i32): usize {
  return vector + bytes(shells + MULTIPOLES * atom);
}

function padded(count: i32): i32 {
  return (count + 3) & ~3;
}

function doubles(count: i32): usize {
  return carve(bytes(count));
}

function countBasis(): void {
  shells = functions = 0;
  for (let atom = 0; atom < atoms; atom++) {
    const species = tables.speciesOf(atom);
    setInt(firstShell, atom, shells);
    for (let k = 0; k < species.shellCount; k++) {
      setInt(firstFunction, shells++, functions);
      functions += i32(species.shell(k).functions);
    }
  }
  setInt(firstShell, atoms, shells);
  setInt(firstFunction, shells, functions);
}

function layOut(): void {
  // A product writes whole blocks of four rows.
  const square = (stride + 4) * stride;
  const atomSquare = atomStride * atomStride;
  input = doubles(3 * atoms);
  positions = doubles(3 * atoms);
  gradient = doubles(3 * atoms);
  answer = doubles(answerLength());
  cn = doubles(atoms);
  d4Cn = doubles(atoms);
  byCn = doubles(atoms);
  byD4Cn = doubles(atoms);
  multipoleRadii = doubles(atoms);
  radiusSlopes = doubles(atoms);
  charges = doubles(atoms);
  chargePotentials = doubles(atoms);
  weights = doubles(MAX_REFERENCES * atoms);
  weightSlopes = doubles(MAX_REFERENCES * atoms);
  alphas = doubles(FREQUENCIES * atomStride);
  alphaSlopes = doubles(FREQUENCIES * atomStride);
  alphaFields = doubles(FREQUENCIES * atomStride);
  distances = doubles(atomSquare);
  cnSlopes = doubles(atomSquare);
  d4CnSlopes = doubles(atomSquare);
  radial = doubles(atomSquare);
  cubic = doubles(atomSquare);
  quintic = doubles(atomSquare);
  dispersionKernel = doubles(atomSquare);
  atomWork = doubles(7 * atomSquare + 4);
  levels = doubles(shells);
  dielectric = doubles(shellStride * shellStride);
  susceptibility = doubles(shellStride * shellStride);
  coulomb = doubles(shells * shellStride);
  momentsIn = doubles(momentCount);
  momentsOut = doubles(momentCount);
  potentials = doubles(momentCount);
  residual = doubles(momentCount);
  diagonalisedAt = doubles(momentCount);
  mixerHistory = doubles(2 * (HISTORY + 1) * momentCount);
  energies = doubles(stride);
  occupations = doubles(stride);
  rowWeights = doubles(stride);
  integrals = doubles(OPERATORS * square);
  core = doubles(square);
  fock = doubles(square);
  density = doubles(square);
  weighted = doubles(square);
  inverseRoot = doubles(square);
  orbitals = doubles(square);
  rotated = doubles(square);
  amplitudes = doubles(square);
  work1 = doubles(square);
  work2 = doubles(square);
  work3 = doubles(square);
  scratch = doubles(spectrumScratch(functions) + 4 * FREQUENCIES);
}

/** Takes the tables at `root`, and the memory from `free` on. False if the host refuses that memory. */
export function loadTables(root: Tables, free: usize): bool {
  tables = root;
  atoms = root.atoms;
  startCarving(free);
  firstShell = carve(4 * (atoms + 1));
  firstFunction = carve(4 * (3 * atoms + 1));
  if (!reach(carve(0))) return false;
  countBasis();
  momentCount = shells + MULTIPOLES * atoms;
  stride = padded(functions);
  atomStride = padded(atoms);
  shellStride = padded(shells);
  layOut();
  if (!reach(carve(0))) return false;
  memory.fill(input, 0, carve(0) - input);
  return true;
}

function reach(address: usize): bool {
  const pages = i32(address >> 16) + 1 - memory.size();
  return pages <= 0 || memory.grow(pages) >= 0;
}

export function positionsAt(): usize {
  return input;
}

export function answerAt(): usize {
  return answer;
}

export function answerLength(): i32 {
  return 11 + 3 * atoms + momentCount;
}

/** The functions of an atom run from its own first to the next one's. */
@inline
export function firstFunctionOf(atom: i32): i32 {
  return getInt(firstFunction, getInt(firstShell, atom));
}
