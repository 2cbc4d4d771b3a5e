// The self-consistent cycle: moments → potentials → Fock matrix → density → moments.
import { maxAbs } from "../math/elements";
import { combine } from "../math/vector";
import { bytes, get, set } from "../memory";
import { addDispersionPotentials } from "./dispersion";
import { electrostaticPotentials, sumCharges } from "./electrostatics";
import { buildFock, takeMoments } from "./fock";
import { forgetHistory, mix } from "./mixer";
import { diagonalise, occupy, weighOrbitals } from "./orbitals";
import { finishRotating, rotateOrbitals, startRotating } from "./rotation";
import {
  atoms,
  diagonalisedAt,
  energies,
  functions,
  momentCount,
  momentsIn,
  momentsOut,
  potentials,
  residual,
  shells,
  tables,
} from "./state";

/** The electronic temperature of the method, 300 K, in Eh. */
const KT: f64 = 300 * 3.166808578545117e-6;
/** On the largest change of a moment in a cycle. Forces are then within about 1e-5 eV/Å. */
const TOLERANCE: f64 = 2e-6;
/** Across a gap of 36 kT, which is 0.93 eV, 2e-8 of an electron is excited. */
const WIDE_GAP: f64 = 36 * KT;
/** Rotations serve until the shells' potentials have drifted apart by this share of the gap. */
const MAX_DRIFT: f64 = 0.5;
/** Orbitals that will only be rotated need not be exact eigenvectors. */
const EXACT: f64 = 1e-15;

/** −T·S of the last density. */
export let entropyTerm: f64 = 0;
let cycles = 0;

/** The cycles of the last call, and 1000 for each that was a diagonalisation. */
export function cycleCount(): i32 {
  return cycles;
}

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

/** Iterates from `momentsIn`, and tells whether it converged. It then leaves `density`, `weighted` and `momentsOut`. */
function iterate(kT: f64, tolerance: f64, damping: f64, maxCycles: i32, mayRotate: bool): bool {
  let gap: f64 = 0;
  forgetHistory();
  for (let cycle = 0; cycle < maxCycles; cycle++) {
    sumCharges(momentsIn);
    electrostaticPotentials(potentials, momentsIn);
    addDispersionPotentials(potentials);
    buildFock();
    const rotating = mayRotate && gap > WIDE_GAP && drift() < gap * MAX_DRIFT;
    let lag: f64 = 0;
    cycles += rotating ? 1 : 1001;
    if (rotating) {
      lag = rotateOrbitals();
      entropyTerm = 0;
    } else {
      diagonalise(EXACT);
      entropyTerm = occupy(kT);
      gap = closedGap();
      memory.copy(diagonalisedAt, potentials, bytes(shells));
      startRotating();
    }
    takeMoments(momentsOut);
    combine(residual, 1, momentsOut, -1, momentsIn, momentCount);
    const error = max(maxAbs(residual, momentCount), 0.1 * lag);
    if (!(error < 1e3)) return false;
    if (error > tolerance) mix(residual, damping);
    else if (!rotating) {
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
  cycles = 0;
  if (guess) {
    memory.copy(momentsIn, guess, bytes(momentCount));
    if (iterate(KT, TOLERANCE, 0.6, 40, true)) return true;
  }
  startCold();
  return iterate(KT, TOLERANCE, 0.4, 60, true) || anneal(32, 3, 0.2) || anneal(128, 1.5, 0.05);
}
