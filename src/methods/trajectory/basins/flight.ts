// A Verlet trajectory through one point near the saddle. It has two halves, or legs: one backwards in time, and one forwards.
import { Curve } from "../../../coordinates/curve.js";
import { Point } from "../../../coordinates/point.js";
import { rigidModes, rigidRows } from "../../../optimize/rigid-modes.js";
import type { Job } from "../../../runtime/job.js";
import type { Solver } from "../../../runtime/solver.js";
import type { Vec } from "../../../wasm/vec.js";
import { verletStepper } from "../../dynamics/verlet.js";
import { speedAt } from "../timing.js";

/** A leg has at most this many steps, and fewer for many atoms. */
const LONGEST = { steps: 4000, atomSteps: 2e6 };
const STEPS_A_REPORT = 25;

export class Flight {
  /** 1/√m for each coordinate. A heading is a velocity in mass-weighted coordinates, of any length. */
  readonly weights: Vec;
  private readonly rigid: Vec[];

  /**
   * @param energy The total energy, in eV.
   * @param step In Å·sqrt(amu/eV).
   */
  constructor(
    readonly job: Job,
    readonly saddle: Point,
    readonly energy: number,
    readonly step: number,
    invariant: boolean,
  ) {
    const { space } = job;
    this.weights = space.arena.copyOf(space.inverseMass.data.map(Math.sqrt));
    this.rigid = invariant ? rigidModes(rigidRows(space), space, saddle.x) : [];
    this.rigid.forEach((mode, k) => {
      this.headingOf(mode);
      mode.orthogonalise(this.rigid.slice(0, k));
      mode.scale(1 / mode.norm());
    });
  }

  /** Turns a Cartesian direction into a heading. */
  headingOf(direction: Vec): Vec {
    return direction.multiply(this.job.space.mass).multiply(this.weights);
  }

  /** Takes from a heading all that would move or spin the whole system, and so waste energy. */
  atRest(heading: Vec): Vec {
    return heading.orthogonalise(this.rigid);
  }

  /** The points from `middle` on, forwards in time for side 1 and backwards for side 0, until one is `enough`. */
  async *leg(
    middle: Point,
    heading: Vec,
    side: number,
    enough: (point: Point, node: number) => boolean,
  ): Solver<Point[]> {
    const { space, evaluator, ends } = this.job;
    const state = new Point(space).copy(middle);
    const velocity = space.arena
      .vector(space.dimension)
      .multiply(this.weights, heading)
      .scale(speedAt(this.energy, middle.energy) / heading.norm());
    const advance = verletStepper(evaluator, state, velocity, side ? this.step : -this.step);
    const points = [middle];
    while (points.length < Math.min(LONGEST.steps, LONGEST.atomSteps / space.template.atomCount)) {
      await advance();
      points.push(new Point(space).copy(state));
      if (enough(state, points.length - 1)) break;
      if (points.length % STEPS_A_REPORT === 0)
        yield { stage: "shoot", residual: state.maxForce, curve: ends };
    }
    return points;
  }

  /** Two legs as the content of one curve, in memory that JavaScript owns. */
  join([backwards, forwards]: Point[][]): Float64Array {
    const { space } = this.job;
    const points = [...backwards.slice(1).reverse(), ...forwards];
    return space.arena.scoped(() => {
      const curve = new Curve(space, points.length);
      points.forEach((point, node) => curve.image[node].copy(point));
      return curve.all.toArray();
    });
  }
}
