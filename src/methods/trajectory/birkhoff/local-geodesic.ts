import { Curve } from "../../../coordinates/curve.js";
import type { Evaluator } from "../../../runtime/evaluator.js";
import type { TaskName } from "../../../runtime/workers/messages.js";
import { type Chord, curveLength, generatePoints, makeReflector } from "../../../wasm/geodesic.js";
import { Lbfgs } from "../../../wasm/lbfgs.js";
import type { Vec } from "../../../wasm/vec.js";
import { isClamped, speedAt } from "../timing.js";

// A local curve is done when GeometricMD's optimiser, SciPy's L-BFGS-B with its defaults, would call it done: where
// a sweep's movement falls under the tolerance depends on that. Below this tolerance, the limits tighten with it.
const COARSEST_TOLERANCE = 1e-5;
const GRADIENT_LIMIT = 1e-5;
const GAIN_LIMIT = 1e7 * Number.EPSILON;
const MEMORY = 10;
const MAX_EVALUATIONS = 500;
/** The most that one step may change a shift, in Å. */
const MAX_STEP = 0.25;

export interface LocalSettings {
  innerPoints: number;
  energy: number;
  /** The tolerance on the whole curve's movement in a sweep, in Å. */
  tolerance: number;
}

export interface Midpoint {
  position: Float64Array;
  /** Whether the local curve ended at V = E, or pressed against it. */
  touched: boolean;
}

export const MIDPOINT: TaskName<
  { settings: LocalSettings; start: Float64Array; end: Float64Array; node: number },
  Midpoint
> = "midpoint";

/** Returns the length at some shifts, and writes its gradient. */
export type LengthObjective = (gradient: Vec, shifts: Vec) => Promise<number>;

/** The shortest curve between two nearby points, as shifts at right angles to the line between them. */
export class LocalGeodesic {
  readonly chord: Chord;
  private readonly curve: Curve;
  private readonly speeds: Vec;
  private readonly solver: Lbfgs;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly settings: LocalSettings,
  ) {
    const { arena, dimension } = evaluator.space;
    const total = settings.innerPoints + 2;
    this.curve = new Curve(evaluator.space, total);
    this.speeds = arena.vector(total);
    this.chord = {
      start: arena.vector(dimension),
      end: arena.vector(dimension),
      rotation: arena.vector(dimension),
      total,
    };
    const shifts = arena.vector(settings.innerPoints * (dimension - 1));
    this.solver = new Lbfgs(arena, shifts, shifts.length > 1e6 ? 3 : MEMORY);
  }

  /** @param objective Stands in for the trapezoid length, after `chord` has been set. */
  async midpoint(
    from: Float64Array,
    to: Float64Array,
    node: number,
    objective?: LengthObjective,
  ): Promise<Midpoint> {
    const { chord, curve, solver, evaluator } = this;
    const { energy, tolerance } = this.settings;
    const { total } = chord;
    if (makeReflector(chord.rotation, chord.start.set(from), chord.end.set(to)) === 0)
      return { position: from, touched: false };
    generatePoints(curve.points, solver.x.fill(0), chord);
    // Each midpoint starts without SCF guesses. The midpoint before it depends on the number of threads, and the result must not.
    for (const image of curve.image) image.guessFrom();
    await evaluator.evaluate(curve, 0, total, () => node);
    if (isClamped(energy, curve.energies.data[curve.highest]))
      return { position: this.middle(), touched: true };

    const strictness = Math.min(1, tolerance / COARSEST_TOLERANCE);
    solver.start({ tolerance: GRADIENT_LIMIT * strictness, maxStep: MAX_STEP });
    let blocked = false;
    let settled = false;
    for (let count = 0; count < MAX_EVALUATIONS; count++) {
      if (count > 0 && !objective) {
        generatePoints(curve.points, solver.x, chord);
        await evaluator.evaluate(curve, 1, total - 1, () => node);
      }
      const length = objective ? await objective(solver.gradient, solver.x) : this.length();
      const gain = count > 0 ? solver.value - length : Infinity;
      blocked ||= length === Infinity;
      const status = solver.step(length);
      const accepted = solver.value === length;
      settled =
        status === "converged" || (accepted && gain <= GAIN_LIMIT * strictness ** 2 * Math.max(length, 1));
      if (settled || status !== "evaluate") break;
    }
    solver.rewind();
    generatePoints(curve.points, solver.x, chord);
    return { position: this.middle(), touched: blocked && !settled };
  }

  /** The trapezoid length of the evaluated curve, or Infinity if it reaches V = E, where the length would vanish. */
  private length(): number {
    const { curve, speeds } = this;
    const { energy } = this.settings;
    if (isClamped(energy, curve.energies.data[curve.highest])) return Infinity;
    const [potentials, values] = [curve.energies.data, speeds.data];
    // ∇a = −∇V/a takes the place of the gradients, which nothing needs again.
    for (let i = 0; i < curve.nodes; i++) {
      values[i] = speedAt(energy, potentials[i]);
      curve.gradient[i].scale(-1 / values[i]);
    }
    const samples = { points: curve.points, values: speeds, slopes: curve.gradients };
    return curveLength(curve.space.arena, this.solver.gradient, samples, curve.space.mass, this.chord);
  }

  /** The middle point, or the mean of the two middle ones. */
  private middle(): Float64Array {
    const { point, nodes } = this.curve;
    const other = point[nodes >> 1].data;
    return point[(nodes - 1) >> 1].data.map((value, k) => (value + other[k]) / 2);
  }
}
