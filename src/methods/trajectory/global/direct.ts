import { BlockSystem } from "../../../wasm/block-system.js";
import type { Vec } from "../../../wasm/vec.js";
import { Curve } from "../../../coordinates/curve.js";
import type { Evaluator } from "../../../runtime/evaluator.js";
import type { Equation, Linearisation } from "./equation.js";
import { stretchOf } from "../timing.js";
import { GLOBAL_SEARCH } from "./tuning.js";

/** The displacement for the differences that give a Hessian, in Å. It must dwarf the noise of an iterative potential. */
export function differenceFor({ traits }: Evaluator): number {
  return traits.noise > 0 ? 5e-4 : 1e-5;
}

/** The mass-weighted Hessian at a node, by forward differences on `probes`, a curve of one node a coordinate. */
export async function weightedHessian(
  evaluator: Evaluator,
  { curve, weights }: Equation,
  probes: Curve,
  node: number,
): Promise<Vec> {
  const difference = differenceFor(evaluator);
  probes.image.forEach(
    (probe, k) => (probe.guessFrom(curve.image[node]).x.copy(curve.point[node]).data[k] += difference),
  );
  await evaluator.evaluate(probes, 0, probes.nodes, () => node);
  probes.gradient.forEach((row, k) =>
    row
      .add(-1, curve.gradient[node])
      .multiply(weights)
      .scale(weights.data[k] / difference),
  );
  return probes.gradients;
}

/** The whole Jacobian, from each node's Hessian by differences. It suits a few dozen atoms. */
export class DirectModel implements Linearisation {
  private readonly system: BlockSystem;
  private readonly probes: Curve;
  /** Where each Hessian was measured. */
  private readonly anchors: Vec[];
  /** At a fixed energy the time step follows the curve, which adds u·vᵀ to the Jacobian. `ju` is J·u. */
  private readonly vectors: Record<"u" | "v" | "ju" | "a" | "b" | "aim" | "expected", Vec>;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly equation: Equation,
  ) {
    const { space, nodes, inner } = equation.curve;
    const vector = () => space.arena.zeros(inner.length);
    this.system = new BlockSystem(space.arena, space.dimension, nodes - 2);
    this.probes = new Curve(space, space.dimension);
    this.anchors = vector().fill(1e30).rows(space.dimension);
    this.vectors = {
      u: vector(),
      v: vector(),
      ju: vector(),
      a: vector(),
      b: vector(),
      aim: vector(),
      expected: vector(),
    };
  }

  private async measure(node: number): Promise<void> {
    const { system, equation } = this;
    system.hessians[node - 1].copy(await weightedHessian(this.evaluator, equation, this.probes, node));
    system.symmetrise(node - 1);
    this.anchors[node - 1].copy(equation.curve.point[node]);
  }

  async prepare(trusted: boolean): Promise<void> {
    const { curve, residual, weights, step, target } = this.equation;
    const { u, v, ju, a } = this.vectors;
    const moved = a.part(0, curve.space.dimension);
    for (let node = 1; node < curve.nodes - 1; node++) {
      if (
        moved.combine(1, curve.point[node], -1, this.anchors[node - 1]).maxAbs() >
        GLOBAL_SEARCH.staleHessian[trusted ? "trusted" : "doubted"]
      )
        await this.measure(node);
    }
    this.system.coupling = 1 / step ** 2;
    if (!("energy" in target)) return;
    // u is the residual's derivative in ln h, and v the gradient of ln h = ½·ln(K/U).
    const gradients = a.multiply(weights, curve.gradients.part(curve.space.dimension, a.length));
    const room = stretchOf(curve) / step ** 2;
    this.system.apply(ju, u.combine(-2, residual, -2, gradients));
    v.combine(0.5 / room, residual, 1 / room, gradients);
  }

  solve(step: Vec, damping: number): number {
    const { system, vectors } = this;
    if (!system.factor(damping)) return NaN;
    if ("energy" in this.equation.target)
      for (const [out, x] of [
        [vectors.a, vectors.ju],
        [vectors.b, vectors.v],
      ])
        system.solve(out.copy(x));
    return this.cancel(step, vectors.aim.copy(this.equation.residual));
  }

  correct(step: Vec, reached: Vec): void {
    const { aim, expected } = this.vectors;
    this.cancel(step, aim.add(1, reached).add(-1, expected));
  }

  /** Writes the damped step against a residual, and returns the square of what the model expects to be left. */
  private cancel(step: Vec, residual: Vec): number {
    const { system } = this;
    const { u, v, ju, a, b, expected } = this.vectors;
    system.solve(system.apply(step, residual).add(u.dot(residual), v).scale(-1));
    if ("energy" in this.equation.target) {
      // The normal matrix gains ju·vᵀ + v·(ju + |u|²·v)ᵀ, which Woodbury's identity takes off the solution.
      const square = u.dot(u);
      const [first, second] = [(x: Vec) => v.dot(x), (x: Vec) => ju.dot(x) + square * v.dot(x)];
      const [p, q, r, s, e, f] = [
        1 + first(a),
        first(b),
        second(a),
        1 + second(b),
        first(step),
        second(step),
      ];
      step.add((q * f - s * e) / (p * s - q * r), a).add((r * e - p * f) / (p * s - q * r), b);
    }
    return system.apply(expected, step).add(v.dot(step), u).add(1, residual).dot(expected);
  }
}
