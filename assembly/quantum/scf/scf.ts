// The self-consistent cycle: a method's variables → its Fock matrix → the density → new variables. The host runs one
// cycle at a time, so that it can stop between any two.
import { MAX_DEPTH, andersonStep } from "../../linalg/anderson";
import { maxAbs } from "../../math/elements";
import { addScaled, combine } from "../../math/vector";
import { get } from "../../memory";
import { doubles } from "../allocate";
import { occupiedCount, occupy, weighOrbitals } from "./occupations";
import { Orbitals } from "./orbitals";
import { finishRotating, rotateOrbitals, startRotating } from "./rotation";

/** The electronic temperature, 300 K, in Eh. */
const KT: f64 = 300 * 3.166808578545117e-6;
/** Across a gap of 36 kT, which is 0.93 eV, 2e-8 of an electron is excited. */
const WIDE_GAP: f64 = 36 * KT;
/** Rotations serve until the Fock matrix has drifted from the last diagonalised one by this share of the gap. */
const MAX_DRIFT: f64 = 0.4;
/** Each run with hot electrons only prepares the next, so it gets a loose tolerance and few cycles. */
const HOT_TOLERANCE: f64 = 1e-4;
const HOT_CYCLES = 60;
/** A residual this large will not come back. */
const DIVERGED: f64 = 1e3;
const MIXER_REGULARISATION: f64 = 1e-7;

/** One way to converge. Hot electrons have occupations that change smoothly, and are then cooled step by step. */
@unmanaged
class Strategy {
  /** The first temperature, over the last, and the factor by which each run is cooler than the one before. */
  heat: f64;
  cooling: f64;
  /** The share of each step that is taken. */
  damping: f64;
  /** At the last temperature. */
  maxCycles: f64;
}

/** They are tried in turn, each slower and surer than the one before. The first starts from a guess, and the others cold. */
const STRATEGIES = memory.data<f64>([1, 1, 1, 40, 1, 1, 1, 60, 32, 3, 0.2, 200, 128, 1.5, 0.05, 200]);
const STRATEGY_COUNT = 4;

export const enum Status {
  Converged,
  Running,
  Failed,
  /** Two atoms are at one place, or so close that their functions are not independent. */
  TooClose,
}

/** A method extends this class, and gives it the steps that are its own. */
@unmanaged
export class Scf {
  orbitals: Orbitals;
  /** The method's variables: those that a cycle starts from, those of its density, and their difference. */
  length: i32;
  input: usize;
  output: usize;
  residual: usize;
  /** On the largest element of the residual. */
  tolerance: f64;
  /** In the mixer's least squares, the variables from `head` on count `tailWeight` times as much. */
  head: i32;
  tailWeight: f64;
  /** The empty orbitals that `correctDensity` needs. If there are none, it is not called. */
  spareOrbitals: i32;
  /** −T·S of the last density. */
  entropyTerm: f64;

  private startColdIndex: u32;
  private buildFockIndex: u32;
  private diagonalisedIndex: u32;
  private takeOutputIndex: u32;
  private correctDensityIndex: u32;
  private preconditionIndex: u32;
  private changes: usize;
  private advances: usize;
  private products: usize;
  private strategyIndex: i32;
  private kT: f64;
  /** Of the present run, which has one strategy and one temperature. */
  private cycles: i32;
  private mixed: i32;
  private mayRotate: bool;
  private gap: f64;

  /**
   * @param startCold Writes a first `input` from the atoms alone.
   * @param buildFock Builds the Fock matrix of `input`, and returns how far its levels may have moved apart since `diagonalised` was called.
   * @param diagonalised Hears that the Fock matrix has been diagonalised, and whether in a run's first cycle.
   * @param takeOutput Writes the `output` of the density.
   * @param correctDensity Where the gap is narrow, moves the density towards the occupations that the next cycle would have.
   * @param precondition Turns `residual` into a step.
   */
  define<Self>(
    orbitals: Orbitals,
    length: i32,
    startCold: (self: Self) => void,
    buildFock: (self: Self) => f64,
    diagonalised: (self: Self, first: bool) => void,
    takeOutput: (self: Self) => void,
    correctDensity: (self: Self, kT: f64, error: f64) => void,
    precondition: (self: Self) => void,
  ): void {
    this.orbitals = orbitals;
    this.length = length;
    this.input = doubles(length);
    this.output = doubles(length);
    this.residual = doubles(length);
    this.changes = doubles((MAX_DEPTH + 1) * length);
    this.advances = doubles((MAX_DEPTH + 1) * length);
    this.products = doubles((MAX_DEPTH + 1) * (MAX_DEPTH + 1));
    this.startColdIndex = startCold.index;
    this.buildFockIndex = buildFock.index;
    this.diagonalisedIndex = diagonalised.index;
    this.takeOutputIndex = takeOutput.index;
    this.correctDensityIndex = correctDensity.index;
    this.preconditionIndex = precondition.index;
  }

  private get strategy(): Strategy {
    return changetype<Strategy>(STRATEGIES + this.strategyIndex * offsetof<Strategy>());
  }

  private startRun(kT: f64): Status {
    this.kT = kT;
    this.gap = 0;
    this.cycles = this.mixed = 0;
    this.mayRotate = this.strategy.heat == 1;
    return Status.Running;
  }

  private startStrategy(index: i32): Status {
    if (index == STRATEGY_COUNT) return Status.Failed;
    this.strategyIndex = index;
    if (index > 0) call_indirect<void>(this.startColdIndex, this);
    return this.startRun(this.strategy.heat * KT);
  }

  /** Comes before the first cycle at new positions. If `warm`, `input` holds a guess. */
  start(warm: bool): Status {
    return this.orbitals.factorOverlap() ? this.startStrategy(warm ? 0 : 1) : Status.TooClose;
  }

  /** The gap of the last diagonalisation if the shell is closed, and otherwise 0. */
  private closedGap(): f64 {
    const orbitals = this.orbitals;
    const occupied = orbitals.alphaElectrons;
    if (occupied != orbitals.betaElectrons || occupied == 0 || occupied == orbitals.functions) return 0;
    return get(orbitals.energies, occupied) - get(orbitals.energies, occupied - 1);
  }

  private diagonalise(): void {
    const orbitals = this.orbitals;
    orbitals.findEnergies();
    this.entropyTerm = occupy(orbitals, this.kT);
    this.gap = this.mayRotate ? this.closedGap() : 0;
    const occupied = occupiedCount(orbitals);
    orbitals.findOrbitals(
      this.gap > WIDE_GAP ? orbitals.functions : max(occupied, orbitals.alphaElectrons + this.spareOrbitals),
    );
    orbitals.sumOuter(
      orbitals.density,
      orbitals.occupations,
      orbitals.coefficients,
      orbitals.coefficients,
      occupied,
    );
    call_indirect<void>(this.diagonalisedIndex, this, this.cycles == 0);
    startRotating(orbitals);
  }

  private takeResidual(): void {
    call_indirect<void>(this.takeOutputIndex, this);
    combine(this.residual, 1, this.output, -1, this.input, this.length);
  }

  private mix(): void {
    andersonStep(
      this.input,
      this.residual,
      this.length,
      this.changes,
      this.advances,
      this.products,
      this.mixed++,
      MAX_DEPTH,
      MIXER_REGULARISATION,
      this.head,
      this.tailWeight,
    );
    call_indirect<void>(this.preconditionIndex, this);
    addScaled(this.input, this.strategy.damping, this.residual, this.length);
  }

  /** One cycle of the present run. */
  private iterate(tolerance: f64): Status {
    const drift = call_indirect<f64>(this.buildFockIndex, this);
    const rotating = this.mayRotate && this.gap > WIDE_GAP && drift < this.gap * MAX_DRIFT;
    let lag: f64 = 0;
    if (rotating) {
      lag = rotateOrbitals(this.orbitals);
      this.entropyTerm = 0;
    } else this.diagonalise();
    this.takeResidual();
    // A rotation leaves undone a share of its step, which grows with the drift.
    const error = max(maxAbs(this.residual, this.length), MAX_DRIFT * lag);
    if (!(error < DIVERGED)) return Status.Failed;
    if (error > tolerance) {
      if (this.spareOrbitals > 0 && !rotating && this.closedGap() < WIDE_GAP) {
        call_indirect<void>(this.correctDensityIndex, this, this.kT, error);
        this.takeResidual();
      }
      this.mix();
      return Status.Running;
    }
    if (!rotating) weighOrbitals(this.orbitals);
    else this.mayRotate = finishRotating(this.orbitals, WIDE_GAP);
    return !rotating || this.mayRotate ? Status.Converged : Status.Running;
  }

  /** One cycle, after which it may move on to a cooler run or the next strategy. Once it has converged, the orbitals hold both densities. */
  cycle(): Status {
    const hot = this.kT > KT;
    const status = this.iterate(hot ? HOT_TOLERANCE : this.tolerance);
    const maxCycles = hot ? HOT_CYCLES : i32(this.strategy.maxCycles);
    if (status == Status.Running && ++this.cycles < maxCycles) return status;
    if (hot) return this.startRun(max(KT, this.kT / this.strategy.cooling));
    return status == Status.Converged ? status : this.startStrategy(this.strategyIndex + 1);
  }
}
