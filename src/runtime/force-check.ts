// Whether a user's potential returns minus the gradient of its energy. Wrong units or a wrong sign leave the stationary
// points where they are, so a search converges all the same, and its frequencies and rates are wrong.
import { rounded } from "../checks.js";
import { Point } from "../coordinates/point.js";
import { Space } from "../coordinates/space.js";
import { PotentialError } from "../errors.js";
import { noise } from "../math/random.js";
import { units } from "../molecule/units.js";
import type { Vec } from "../wasm/vec.js";
import type { SolverState } from "./checkpoint/solver-state.js";

const CHECK = {
  /** Two calls in a row serve as a finite difference if no atom moves further between them, in Å. */
  longestStep: 0.15,
  /** Smaller differences of the energy, in eV, may be all rounding. */
  leastChange: 1e-7,
  /** The share by which a difference may miss what the forces predict. The trapezoid rule needs a few per cent. */
  margin: 0.05,
  /** So many differences that agree clear the potential, and so many that do not call for one of the check's own. */
  agreeing: 2,
  disagreeing: 4,
  /** How far that one moves an atom each way, in Å. */
  ownStep: 0.01,
  /** A miss counts only if it is this many times the noise that the same three calls show. */
  overNoise: 5,
};

/** What forces must be multiplied by, if they or the energy are in some other unit, with that mistake in words. */
function knownMistakes(): [factor: number, mistake: string][] {
  const energies = {
    hartree: units.hartree,
    rydberg: units.hartree / 2,
    "kcal/mol": units.kcalPerMol,
    "kJ/mol": units.kJPerMol,
    eV: 1,
  };
  // As the key of an object, Å would be an identifier, which a page without a declared encoding cannot parse.
  const lengths: [string, number][] = [
    ["Å", 1],
    ["bohr", units.bohr],
    ["nm", 10],
  ];
  return Object.entries(energies).flatMap(([energy, size]): [number, string][] => [
    ...lengths.map(([length, span]): [number, string] => [
      size / span,
      `the forces are in ${energy} per ${length}`,
    ]),
    [1 / size, `the energy is in ${energy}`],
  ]);
}

/** @param factor The energy's change over that which the forces predict. */
function warningOf(factor: number, movingCell: boolean): string {
  const isNear = (size: number) => Math.abs(Math.abs(factor) / size - 1) < 0.02;
  const [, mistake] = knownMistakes().find(([size]) => size !== 1 && isNear(size)) ?? [];
  const causes = [factor < 0 && "their sign is wrong, as if it returned the gradient", mistake].filter(
    Boolean,
  );
  const found = Number.isFinite(factor)
    ? `the energy changes ${rounded(factor, 3)} times as much as they predict`
    : "the energy changes where they are zero";
  return `The potential's forces${movingCell ? " and stress" : ""} are not minus the gradient of its energy: ${found}. ${causes.length > 0 ? `Most likely ${causes.join(", and ")}` : "A term or a factor may be missing"}. Return eV and eV/Å; until then, no result can be trusted.`;
}

/** What the check needs of a job's evaluator. */
interface Caller {
  readonly space: Space;
  readonly calls: number;
  readonly budget: number;
  evaluateAll(points: readonly Point[]): Promise<void>;
}

/** Watches a job's force calls until they have shown whether the forces match the energy. */
export class ForceCheck {
  /** `factor` is 1 once the potential is cleared, the wrong factor once it is found out, and 0 until then. */
  private readonly state: Record<"agreed" | "disagreed" | "factor", number>;
  private readonly first: Point;
  private readonly last: Point;
  /** Of the points so far, the one with the largest force. */
  private readonly steepest: Point;
  private readonly step: Vec;
  private seen = 0;
  /** The factors of the differences that disagreed. */
  private readonly factors: number[] = [];
  private settling = false;

  constructor(
    private readonly evaluator: Caller,
    solverState: SolverState,
  ) {
    const { space } = evaluator;
    this.state = solverState.record("forceCheck", { agreed: 0, disagreed: 0, factor: 0 });
    [this.first, this.last, this.steepest] = [0, 1, 2].map(() => new Point(space));
    this.step = space.arena.vector(space.dimension);
  }

  private get open(): boolean {
    return this.state.factor === 0 && !this.settling;
  }

  get inDoubt(): boolean {
    return this.open && this.state.disagreed >= CHECK.disagreeing;
  }

  get warning(): string | undefined {
    const { factor } = this.state;
    return factor === 0 || factor === 1 ? undefined : warningOf(factor, this.last.space.motion !== undefined);
  }

  observe(point: Point): void {
    if (!this.open) return;
    // The points of a Hessian lie opposite each other, so each is set against the first.
    if (this.seen++ === 0) this.first.copy(point);
    else if (!this.compare(this.last, point) && this.seen > 2) this.compare(this.first, point);
    if (this.seen === 1 || point.maxForce > this.steepest.maxForce) this.steepest.copy(point);
    this.last.copy(point);
  }

  /** Sets the energy's change between two points against the trapezoid rule over their gradients, and tells whether they served for that. */
  private compare(from: Point, to: Point): boolean {
    const { state, step } = this;
    if (to.space.largest(step.combine(1, to.x, -1, from.x)) > CHECK.longestStep) return false;
    const [before, after, change] = [from.gradient.dot(step), to.gradient.dot(step), to.energy - from.energy];
    const predicted = (before + after) / 2;
    // Across a minimum the two slopes cancel, and what is left is the error of the rule.
    if (Math.abs(predicted) < Math.abs(after - before) / 4 || Math.abs(change) < CHECK.leastChange)
      return false;
    if (Math.abs(change / predicted - 1) < CHECK.margin) state.agreed++;
    else state.disagreed = Math.max(state.disagreed + 1, this.factors.push(change / predicted));
    if (state.agreed >= CHECK.agreeing) state.factor = 1;
    return true;
  }

  /** One central difference along the largest force, for two calls. Returns the factor, or 1 if noise can explain it. */
  private async measure(): Promise<number> {
    const { steepest: centre, step, evaluator } = this;
    const { space } = centre;
    if (centre.maxForce > 0) step.copy(centre.gradient);
    else step.set(noise(space.dimension, 7));
    step.scale(CHECK.ownStep / space.largest(step));
    const [back, forth] = [-1, 1].map((side) => new Point(space).stepFrom(centre, side, step));
    await evaluator.evaluateAll([back, forth]);
    const [behind, here, ahead] = [back, centre, forth].map(({ gradient }) => gradient.dot(step));
    const [change, predicted] = [forth.energy - back.energy, (behind + 4 * here + ahead) / 3];
    const [bend, predictedBend] = [forth.energy + back.energy - 2 * centre.energy, (ahead - behind) / 2];
    // At a stationary point the first differences vanish, and the second ones tell the factor.
    const bySlope = Math.abs(change) > Math.abs(bend) / 10;
    const [found, expected] = bySlope ? [change, predicted] : [bend, predictedBend];
    const factor = found / expected;
    const energyNoise = Number.isFinite(factor)
      ? Math.abs(bySlope ? bend - factor * predictedBend : change - factor * predicted)
      : 0;
    const allowed =
      CHECK.margin * Math.abs(expected) +
      CHECK.overNoise *
        (Math.min(energyNoise, Math.abs(bend - predictedBend)) +
          Math.abs(ahead + behind - 2 * here) +
          CHECK.leastChange);
    return Math.abs(found - expected) > allowed ? factor || Number.MIN_VALUE : 1;
  }

  /** Comes to a verdict, unless there is one. Without calls to spare, that needs differences which all show one gross factor. */
  async settle(): Promise<void> {
    if (!this.open || this.seen === 0) return;
    const { evaluator, factors, state } = this;
    const { arena } = evaluator.space;
    const { top } = arena;
    const [first] = factors;
    const gross =
      factors.length > 1 &&
      !(first > 0.5 && first < 2) &&
      factors.every((one) => Math.abs(one / first - 1) < 0.3);
    this.settling = true;
    try {
      state.factor = evaluator.calls + 2 <= evaluator.budget ? await this.measure() : gross ? first : 1;
    } catch (error) {
      if (!(error instanceof PotentialError)) throw error;
      state.factor = 1;
    } finally {
      arena.top = top;
    }
  }
}
