// The self-consistent cycle: moments → potentials → Fock matrix → density → moments.
import { maxAbs } from "../math/elements";
import { combine } from "../math/vector";
import { bytes, get, set } from "../memory";
import { addDispersionPotentials } from "./dispersion";
import { electrostaticPotentials, sumCharges } from "./electrostatics";
import { buildFock, takeMoments } from "./fock";
import { FRONTIER, refillFrontier } from "./frontier";
import { forgetHistory, mix } from "./mixer";
import { findEnergies, findOrbitals, occupiedCount, occupy, sumOuter, weighOrbitals } from "./orbitals";
import { finishRotating, rotateOrbitals, startRotating } from "./rotation";
import { prepareScreening } from "./screening";
import {
  atoms,
  density,
  diagonalisedAt,
  energies,
  functions,
  momentCount,
  momentsIn,
  momentsOut,
  occupations,
  orbitals,
  potentials,
  residual,
  shells,
  tables,
} from "./state";

/** The electronic temperature of the method, 300 K, in Eh. */
const KT: f64 = 300 * 3.166808578545117e-6;
/** On the largest change of a moment in a cycle. Forces are then within 2e-5 eV/Å, and mostly 2e-6. */
const TOLERANCE: f64 = 1.5e-6;
/** Across a gap of 36 kT, which is 0.93 eV, 2e-8 of an electron is excited. */
const WIDE_GAP: f64 = 36 * KT;
/** Rotations serve until the shells' potentials have drifted apart by this share of the gap. */
const MAX_DRIFT: f64 = 0.4;

/** From so many functions on, orbitals can lie far apart, and refilling them costs little beside a cycle. */
const LARGE = 150;

/** −T·S of the last density. */
export let entropyTerm: f64 = 0;

/** The molecule's charge, spread evenly over the atoms, and in each by the occupations of its shells. */
function startCold(): void {
  memory.fill(momentsIn, 0, bytes(momentCount));
  for (let atom = 0, shell = 0; atom < atoms; atom++) {
    const species = tables.speciesOf(atom);
    let valence: f64 = 0;
    for (let k = 0; k < species.shellCount; k++) valence += species.shell(k).occupation;
    for (let k = 0; k < species.shellCount; k++)
      set(momentsIn, shell++, (tables.charge * species.shell(k).occupation) / (valence * atoms));
  }
}

/** The gap of the last diagonalisation if the shell is closed, and otherwise 0. */
function closedGap(): f64 {
  const occupied = tables.alphaElectrons;
  if (occupied != tables.betaElectrons || occupied == 0 || occupied == functions) return 0;
  return get(energies, occupied) - get(energies, occupied - 1);
}

function drift(): f64 {
  let least: f64 = Infinity;
  let most: f64 = -Infinity;
  for (let shell = 0; shell < shells; shell++) {
    const shift = get(potentials, shell) - get(diagonalisedAt, shell);
    least = min(least, shift);
    most = max(most, shift);
  }
  return most - least;
}

function isLargeAndClosed(): bool {
  const occupied = tables.alphaElectrons;
  return (
    functions >= LARGE && occupied == tables.betaElectrons && min(occupied, functions - occupied) >= FRONTIER
  );
}

function takeResidual(): void {
  takeMoments(momentsOut);
  combine(residual, 1, momentsOut, -1, momentsIn, momentCount);
}

/** Iterates from `momentsIn`, and tells whether it converged. It then leaves `density`, `weighted` and `momentsOut`. */
function iterate(kT: f64, tolerance: f64, damping: f64, maxCycles: i32, mayRotate: bool): bool {
  const refills = isLargeAndClosed();
  let gap: f64 = 0;
  forgetHistory();
  for (let cycle = 0; cycle < maxCycles; cycle++) {
    sumCharges(momentsIn);
    electrostaticPotentials(potentials, momentsIn);
    addDispersionPotentials(potentials);
    buildFock();
    const rotating = mayRotate && gap > WIDE_GAP && drift() < gap * MAX_DRIFT;
    let lag: f64 = 0;
    if (rotating) {
      lag = rotateOrbitals();
      entropyTerm = 0;
    } else {
      findEnergies();
      entropyTerm = occupy(kT);
      gap = mayRotate ? closedGap() : 0;
      findOrbitals(
        gap > WIDE_GAP ? functions : max(occupiedCount(), refills ? tables.alphaElectrons + FRONTIER : 0),
      );
      sumOuter(density, occupations, orbitals, orbitals, occupiedCount());
      if (cycle == 0) prepareScreening();
      memory.copy(diagonalisedAt, potentials, bytes(shells));
      startRotating();
    }
    takeResidual();
    // A rotation leaves undone a share of its step, which grows with the drift.
    const error = max(maxAbs(residual, momentCount), MAX_DRIFT * lag);
    if (!(error < 1e3)) return false;
    if (error > tolerance) {
      if (refills && !rotating && closedGap() < WIDE_GAP) {
        refillFrontier(kT, error);
        takeResidual();
      }
      mix(damping);
    } else if (!rotating) {
      weighOrbitals();
      return true;
    } else if (finishRotating(WIDE_GAP)) return true;
    else mayRotate = false;
  }
  return false;
}

/** Converges with hot electrons, whose occupations change smoothly, and cools them by `factor` at a time. */
function anneal(hottest: f64, factor: f64, damping: f64): bool {
  startCold();
  for (let kT = hottest * KT; kT > KT; kT /= factor) iterate(kT, 1e-4, damping, 60, false);
  return iterate(KT, TOLERANCE, damping, 200, false);
}

/** Tries ever slower and surer ways, from `guess` if that is not 0. Tells whether one converged. */
export function converge(guess: usize): bool {
  if (guess) {
    memory.copy(momentsIn, guess, bytes(momentCount));
    if (iterate(KT, TOLERANCE, 1, 40, true)) return true;
  }
  startCold();
  return iterate(KT, TOLERANCE, 1, 60, true) || anneal(32, 3, 0.2) || anneal(128, 1.5, 0.05);
}
