// The orbitals' occupations by Fermi's law, with one Fermi level for each spin.
import { exp, log, logistic } from "../../math/exp";
import { multiply } from "../../math/vector";
import { bytes, get, increase } from "../../memory";
import { Orbitals } from "./orbitals";

/** Past this many kT from the Fermi level, an orbital is full or empty to the last bit. */
const FERMI_REACH: f64 = 37;
const BISECTIONS = 56;

/** The electrons above the first `filled` orbitals less the holes among those, which keeps small tails exact. */
function excess(orbitals: Orbitals, level: f64, kT: f64, filled: i32): f64 {
  let sum: f64 = 0;
  for (let i = filled; i < orbitals.functions && get(orbitals.energies, i) - level < FERMI_REACH * kT; i++)
    sum += logistic((level - get(orbitals.energies, i)) / kT);
  for (let i = filled - 1; i >= 0 && level - get(orbitals.energies, i) < FERMI_REACH * kT; i--)
    sum -= logistic((get(orbitals.energies, i) - level) / kT);
  return sum;
}

function fermiLevel(orbitals: Orbitals, electrons: i32, kT: f64): f64 {
  if (electrons == 0) return -Infinity;
  if (electrons == orbitals.functions) return Infinity;
  const highest = get(orbitals.energies, electrons - 1);
  const lowest = get(orbitals.energies, electrons);
  if (lowest - highest > 2 * FERMI_REACH * kT) return 0.5 * (highest + lowest);
  let low = highest - FERMI_REACH * kT;
  let high = lowest + FERMI_REACH * kT;
  for (let k = 0; k < BISECTIONS; k++) {
    if (excess(orbitals, 0.5 * (low + high), kT, electrons) > 0) high = 0.5 * (low + high);
    else low = 0.5 * (low + high);
  }
  return 0.5 * (low + high);
}

/** Adds the occupations of one spin, `copies` times, and returns their −T·S. */
function fillSpin(orbitals: Orbitals, electrons: i32, copies: f64, kT: f64): f64 {
  const level = fermiLevel(orbitals, electrons, kT);
  let entropy: f64 = 0;
  for (let i = 0; i < orbitals.functions; i++) {
    const x = (level - get(orbitals.energies, i)) / kT;
    if (abs(x) >= FERMI_REACH) {
      if (x > 0) increase(orbitals.occupations, i, copies);
      continue;
    }
    const tail = exp(-abs(x));
    increase(orbitals.occupations, i, (copies * (x > 0 ? 1 : tail)) / (1 + tail));
    entropy += log(1 + tail) + (abs(x) * tail) / (1 + tail);
  }
  return -copies * kT * entropy;
}

export function occupiedCount(orbitals: Orbitals): i32 {
  let count = orbitals.functions;
  while (count > 0 && get(orbitals.occupations, count - 1) == 0) count--;
  return count;
}

/** Fills `occupations`, with a Fermi level for each spin, and returns −T·S. */
export function occupy(orbitals: Orbitals, kT: f64): f64 {
  memory.fill(orbitals.occupations, 0, bytes(orbitals.functions));
  return orbitals.alphaElectrons == orbitals.betaElectrons
    ? fillSpin(orbitals, orbitals.alphaElectrons, 2, kT)
    : fillSpin(orbitals, orbitals.alphaElectrons, 1, kT) + fillSpin(orbitals, orbitals.betaElectrons, 1, kT);
}

/** Fills `weighted`, the density weighted by the orbitals' energies. */
export function weighOrbitals(orbitals: Orbitals): void {
  multiply(orbitals.rowWeights, orbitals.occupations, orbitals.energies, orbitals.functions);
  orbitals.sumOuter(
    orbitals.weighted,
    orbitals.rowWeights,
    orbitals.coefficients,
    orbitals.coefficients,
    occupiedCount(orbitals),
  );
}
