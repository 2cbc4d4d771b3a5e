// Time along a curve, and how far the curve is from obeying Newton's law. Times are in Å·sqrt(amu/eV).
import { motionResidual, segmentLengths } from "../../wasm/motion.js";
import type { Vec } from "../../wasm/vec.js";
import type { Curve } from "../../coordinates/curve.js";

/** The least value of 2(E − V) that the metric takes. */
const CLAMP = 1e-9;

/** The speed sqrt(2(E − V)) in mass-weighted coordinates, which is the metric's factor. */
export function speedAt(energy: number, potential: number): number {
  return Math.sqrt(Math.max(2 * (energy - potential), CLAMP));
}

export function isClamped(energy: number, potential: number): boolean {
  return !(2 * (energy - potential) > CLAMP);
}

export interface Timing {
  /** The time that each segment takes. */
  steps: Float64Array;
  action: number;
}

export function lengthsOf(curve: Curve): Float64Array {
  return segmentLengths(curve.space.arena, curve.points, curve.space.mass);
}

/** K = ½ Σ |q[i+1] − q[i]|². */
export function stretchOf(curve: Curve): number {
  return lengthsOf(curve).reduce((sum, length) => sum + (length * length) / 2, 0);
}

/** Equal steps h = sqrt(K/U), with U = Σ w·(E − V), and the action 2·sqrt(K·U). */
export function equalTiming(curve: Curve, energy: number): Timing {
  const last = curve.nodes - 1;
  const room = curve.energies.data.reduce(
    (sum, potential, node) => sum + (node % last ? 0.5 : 0.25) * speedAt(energy, potential) ** 2,
    0,
  );
  const stretch = stretchOf(curve);
  return {
    steps: new Float64Array(last).fill(Math.sqrt(stretch / room)),
    action: 2 * Math.sqrt(stretch * room),
  };
}

/** Each segment at the mean of its two speeds, and the trapezoid length as the action. */
export function trapezoidTiming(curve: Curve, energy: number): Timing {
  const speeds = curve.energies.data.map((potential) => speedAt(energy, potential));
  const lengths = lengthsOf(curve);
  const mean = (segment: number) => (speeds[segment] + speeds[segment + 1]) / 2;
  return {
    steps: lengths.map((length, segment) => Math.max(length, 1e-100) / mean(segment)),
    action: lengths.reduce((sum, length, segment) => sum + length * mean(segment), 0),
  };
}

/** Writes −M·q̈ − ∇V at the inner nodes, in eV/Å. */
export function residualOf(out: Vec, curve: Curve, steps: Float64Array): Vec {
  return motionResidual(curve.space.arena, out, curve.points, curve.gradients, curve.space.mass, steps);
}

/** Writes the momentum that velocity Verlet has at a node: that of a segment beside it, with half a step's force. */
export function momentumAt(sum: Vec, curve: Curve, steps: Float64Array, node: number): Vec {
  const { arena, mass } = curve.space;
  const segments = [node - 1, node].filter((segment) => segment >= 0 && segment < steps.length);
  return arena.scoped(() => {
    const term = arena.vector(mass.length);
    sum.fill(0);
    for (const segment of segments) {
      const step = steps[segment];
      term.combine(1, curve.point[segment + 1], -1, curve.point[segment]).multiply(mass);
      sum.add(1 / step, term).add(segment === node ? step / 2 : -step / 2, curve.gradient[node]);
    }
    return sum.scale(1 / segments.length);
  });
}

/** What is given of a trajectory: its total energy, or how long it lasts. */
export type Target = { energy: number } | { duration: number };

/** The time step and the total energy of an evaluated curve, one of which the target fixes. They obey h² = K/U. */
export function settle(curve: Curve, target: Target): { step: number; energy: number } {
  if ("energy" in target) return { step: equalTiming(curve, target.energy).steps[0], energy: target.energy };
  const last = curve.nodes - 1;
  const step = target.duration / last;
  const potential = curve.energies.data.reduce(
    (sum, value, node) => sum + (node % last ? value : value / 2),
    0,
  );
  return { step, energy: (stretchOf(curve) / step ** 2 + potential) / last };
}
