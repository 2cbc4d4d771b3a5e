// In a large polar molecule, such as a peptide, the highest orbital may lie at one end and the lowest empty one at the
// other. A small shift of the potentials then sends a whole electron across, which no linear mixing foresees. So before
// mixing, the orbitals near the gap are filled as the next cycle would have them. With their shell populations p, the
// residual r and the screened interaction W = γ·(1 + χ·γ)⁻¹, a change Δn of the occupations gives the levels
//
//   εᵢ − pᵢ·W·r + Σⱼ (pᵢ·W·pⱼ)·Δnⱼ,
//
// and Δn is such that Fermi's law holds for those. It vanishes with r, so the solution is the same.
import { Form, transposeScaled } from "../../linalg/matrix";
import { log } from "../../math/exp";
import { addScaled, dot } from "../../math/vector";
import { bytes, get, increase, set } from "../../memory";
import { Screening, screen } from "./screening";

/** The orbitals that take part on each side of the gap. */
export const FRONTIER = 12;
const COUNT = 2 * FRONTIER;
const SWEEPS = 30;
const BISECTIONS = 44;
/** Changes of an occupation below this share of the residual are left out. */
const PRECISION: f64 = 1e-3;

const LEVELS = memory.data(8 * COUNT, 16);
const CHANGES = memory.data(8 * COUNT, 16);
const COUPLINGS = memory.data(8 * COUNT * COUNT, 16);

function couplingsOf(i: i32): usize {
  return COUPLINGS + bytes(i * COUNT);
}

/** Fills the rows of `work2` with Mulliken's shell populations of the orbitals from `first` on. */
function populate(screening: Screening, first: i32): void {
  const basis = screening.basis;
  const orbitals = screening.orbitals;
  orbitals.multiplyByOverlap(orbitals.row(orbitals.coefficients, first), COUNT);
  for (let i = 0; i < COUNT; i++) {
    for (let shell = 0; shell < basis.shells; shell++) {
      const from = basis.firstFunction(shell);
      const size = basis.firstFunction(shell + 1) - from;
      set(
        orbitals.row(orbitals.work2, i),
        shell,
        dot(
          orbitals.row(orbitals.work1, i) + bytes(from),
          orbitals.row(orbitals.coefficients, first + i) + bytes(from),
          size,
        ),
      );
    }
  }
}

/** Writes pᵢ·W·charges for each orbital. */
function couple(screening: Screening, out: usize, charges: usize): void {
  const basis = screening.basis;
  const orbitals = screening.orbitals;
  const potentials = orbitals.row(orbitals.work3, 1);
  memory.copy(orbitals.work3, charges, bytes(basis.shells));
  screen(screening, orbitals.work3);
  for (let shell = 0; shell < basis.shells; shell++)
    set(potentials, shell, dot(basis.shellRow(screening.coulomb, shell), orbitals.work3, basis.shells));
  for (let i = 0; i < COUNT; i++) set(out, i, dot(orbitals.row(orbitals.work2, i), potentials, basis.shells));
}

/** How much higher the Fermi level of an orbital holding `to` lies than that of one holding `from`, `rise` below it. */
function imbalance(rise: f64, from: f64, to: f64, kT: f64): f64 {
  return rise + kT * log((to * (2 - from)) / ((2 - to) * from));
}

/**
 * Moves electrons from orbital i to j until the two have one Fermi level, unless that takes less than `least`.
 * `held` is the occupations. Tells whether any moved.
 */
function balance(held: usize, i: i32, j: i32, kT: f64, least: f64): bool {
  const from = get(held, i) + get(CHANGES, i);
  const to = get(held, j) + get(CHANGES, j);
  const rise = get(LEVELS, j) - get(LEVELS, i);
  const stiffness = max(0, get(couplingsOf(i), i) + get(couplingsOf(j), j) - 2 * get(couplingsOf(i), j));
  let low = -min(to, 2 - from);
  let high = min(from, 2 - to);
  if (high > least && imbalance(rise + stiffness * least, from - least, to + least, kT) < 0) low = least;
  else if (low < -least && imbalance(rise - stiffness * least, from + least, to - least, kT) > 0)
    high = -least;
  else return false;
  for (let k = 0; k < BISECTIONS && high - low > 0.01 * least; k++) {
    const moved = 0.5 * (low + high);
    if (imbalance(rise + stiffness * moved, from - moved, to + moved, kT) > 0) high = moved;
    else low = moved;
  }
  const moved = 0.5 * (low + high);
  increase(CHANGES, i, -moved);
  increase(CHANGES, j, moved);
  addScaled(LEVELS, -moved, couplingsOf(i), COUNT);
  addScaled(LEVELS, moved, couplingsOf(j), COUNT);
  return true;
}

/** Changes `density`, of a closed shell just diagonalised, to the occupations that the next cycle would have. */
export function refillFrontier(screening: Screening, residual: usize, kT: f64, error: f64): void {
  const orbitals = screening.orbitals;
  const first = orbitals.alphaElectrons - FRONTIER;
  populate(screening, first);
  for (let i = 0; i < COUNT; i++) couple(screening, couplingsOf(i), orbitals.row(orbitals.work2, i));
  couple(screening, LEVELS, residual);
  for (let i = 0; i < COUNT; i++) set(LEVELS, i, get(orbitals.energies, first + i) - get(LEVELS, i));
  memory.fill(CHANGES, 0, bytes(COUNT));
  for (let sweep = 0, moving = true; sweep < SWEEPS && moving; sweep++) {
    moving = false;
    for (let j = 1; j < COUNT; j++)
      for (let i = 0; i < j; i++)
        if (balance(orbitals.occupations + bytes(first), i, j, kT, PRECISION * error)) moving = true;
  }
  transposeScaled(
    orbitals.work1,
    orbitals.row(orbitals.coefficients, first),
    CHANGES,
    COUNT,
    orbitals.functions,
    orbitals.stride,
  );
  orbitals.multiply(
    orbitals.density,
    orbitals.work1,
    orbitals.row(orbitals.coefficients, first),
    orbitals.functions,
    orbitals.functions,
    COUNT,
    Form.Add,
  );
}
