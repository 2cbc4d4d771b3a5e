// The mass-weighted steepest descent, by the second-order method of Gonzalez and Schlegel (J. Phys. Chem. 94, 5523).
// A step goes half its length down the gradient to a pivot, and ends at the lowest point of the sphere about that.
import type { Curve } from "../../coordinates/curve.js";
import { Point } from "../../coordinates/point.js";
import { added, inner, solveShifted } from "../../math/small-algebra.js";
import type { ModelHessian } from "../../optimize/model-hessian.js";
import { QuadraticModel } from "../../optimize/quadratic-model.js";
import type { Evaluator } from "../../runtime/evaluator.js";
import type { Solver } from "../../runtime/solver.js";
import type { Vec } from "../../wasm/vec.js";
import { IRC_STEPS } from "./tuning.js";

export class SteepestDescent {
  private readonly model: QuadraticModel;
  private readonly pivot: Vec;
  private readonly arm: Vec;
  private readonly work: Vec;
  private readonly trial: Point;

  constructor(
    private readonly evaluator: Evaluator,
    modelHessian: ModelHessian,
  ) {
    const { space } = evaluator;
    // The rigid motions that a mass-weighted path lacks are not the ones that the model would leave out.
    this.model = new QuadraticModel(
      { ...modelHessian, invariant: false, curvilinear: false },
      IRC_STEPS.memory,
    );
    [this.pivot, this.arm, this.work] = [0, 1, 2].map(() => space.arena.vector(space.dimension));
    this.trial = new Point(space);
  }

  private lengthOf(vector: Vec): number {
    return Math.sqrt(this.work.multiply(this.evaluator.space.mass, vector).dot(vector));
  }

  /** The model's lowest point at `radius` from the pivot, in its coordinates from there; undefined if its minimum is inside. */
  private lowestOnSphere(point: Point, radius: number): number[] | undefined {
    const { model, arm, work } = this;
    const { mass, inverseMass } = point.space;
    arm.combine(1, point.x, -1, this.pivot);
    model.visit(point, (basis) => {
      basis.addDisplacement(arm);
      basis.addDisplacement(work.multiply(inverseMass, point.gradient));
    });
    const [gram, offset] = [model.basis.gram(mass), model.basis.ofDisplacement(arm)];
    const pull = model.hessian.map((row, k) => inner(row, offset) - model.gradient[k]);
    const sizeOf = (z: number[]) =>
      Math.sqrt(
        inner(
          z,
          gram.map((row) => inner(row, z)),
        ),
      );
    let [low, high] = [1e-6, 1e9];
    let best: number[] | undefined;
    for (let count = 0; count < IRC_STEPS.bisections; count++) {
      const lambda = Math.sqrt(low * high);
      const z = solveShifted(model.hessian, lambda, gram, pull);
      if (z && sizeOf(z) <= radius) [high, best] = [lambda, z];
      else low = lambda;
    }
    return best && sizeOf(best) > 0.9 * radius
      ? best.map((value) => (value * radius) / sizeOf(best))
      : undefined;
  }

  /** Moves a point over the sphere to its lowest. False if there is none, since the minimum is near. */
  private async settle(point: Point, radius: number): Promise<boolean> {
    const { model, trial, arm, pivot } = this;
    for (let count = 0; count < IRC_STEPS.maxCorrections; count++) {
      const lowest = this.lowestOnSphere(point, radius);
      if (!lowest) return false;
      model.basis.displacement(arm, lowest).add(1, pivot).add(-1, point.x);
      if (this.lengthOf(arm) < IRC_STEPS.settled * radius) break;
      await this.evaluator.evaluateOne(trial.stepFrom(point, 1, arm));
      model.learn(point, trial);
      point.copy(trial);
    }
    return true;
  }

  /** The first step, to the lowest point of a sphere about the saddle on the side of `mode`: that is the normal mode. */
  private async leave(point: Point, saddle: Point, mode: Vec, length: number): Promise<void> {
    const { model, trial, arm, work, evaluator } = this;
    const { mass, inverseMass } = point.space;
    await evaluator.evaluateOne(point.stepFrom(saddle, length / this.lengthOf(mode), mode));
    model.learn(saddle, point, true);
    for (let count = 0; count < 2 * IRC_STEPS.maxCorrections; count++) {
      arm.combine(1, point.x, -1, saddle.x);
      // The gradient along the sphere, whose multiplier is a stiffness on every coordinate.
      const lambda = Math.max(0, -point.gradient.dot(arm)) / length ** 2;
      model.visit(point, (basis) => {
        basis.addDisplacement(arm);
        basis.addDisplacement(work.multiply(inverseMass, point.gradient));
      });
      const normal = model.basis.ofGradient(work.multiply(mass, arm));
      const across = added(model.gradient, lambda, normal);
      const stiff = model.hessian.map((row, i) =>
        added(row, (1e4 * model.scale * normal[i]) / inner(normal, normal), normal),
      );
      let step: number[] | undefined;
      // A model that has seen little may bend down along the sphere, and is then damped.
      for (let tries = 0; !step && tries < IRC_STEPS.bisections; tries++)
        step = solveShifted(stiff, 4 ** tries * lambda, model.basis.gram(mass), across);
      if (!step) return;
      const size = this.lengthOf(model.basis.displacement(trial.gradient, step));
      if (size < IRC_STEPS.settled * length) return;
      arm.add(-Math.min(1, length / (2 * size)), trial.gradient);
      await evaluator.evaluateOne(trial.stepFrom(saddle, length / this.lengthOf(arm), arm).guessFrom(point));
      model.learn(point, trial);
      point.copy(trial);
    }
  }

  /**
   * Follows the path from a saddle, on the side of `mode`, until the minimum is within a step or the force is within
   * the tolerance. It hands each point to `keep` with the length of its step, and leaves the last in `point`.
   */
  async *follow(
    point: Point,
    saddle: Point,
    mode: Vec,
    first: number,
    tolerance: number,
    shown: Curve,
    keep: (point: Point, length: number) => void,
  ): Solver<boolean> {
    const { model, pivot, arm, evaluator } = this;
    const { arena, dimension, inverseMass } = point.space;
    const [next, direction] = [new Point(point.space), arena.vector(dimension)];
    model.restart();
    await this.leave(point, saddle, mode, first);
    keep(point, first);
    for (let count = 0, length = first; count < IRC_STEPS.maxSteps; count++) {
      if (point.maxForce <= tolerance) return true;
      direction.multiply(inverseMass, point.gradient).scale(-1 / this.lengthOf(direction));
      pivot.combine(1, point.x, length / 2, direction);
      await evaluator.evaluateOne(next.stepFrom(point, length, direction));
      model.learn(point, next);
      const onward = (await this.settle(next, length / 2)) && next.energy < point.energy;
      const chord = this.lengthOf(arm.combine(1, next.x, -1, point.x));
      const turn = 2 * Math.acos(Math.min(1, chord / length));
      const shortest = length <= IRC_STEPS.lengths.least * first;
      if (!onward && shortest) return true;
      if (!onward || (turn > IRC_STEPS.turn && !shortest)) {
        length /= 2;
        continue;
      }
      keep(point.copy(next), turn > 1e-6 ? (chord * turn) / (2 * Math.sin(turn / 2)) : chord);
      if (turn < IRC_STEPS.turn / 3)
        length = Math.min(IRC_STEPS.lengths.most * first, IRC_STEPS.lengths.growth * length);
      yield { stage: "irc", residual: point.maxForce, curve: shown };
    }
    return false;
  }
}
