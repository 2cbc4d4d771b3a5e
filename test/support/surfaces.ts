// Surfaces for one particle, from a formula for the energy alone.
import { Molecule } from "birkhoff";

/** The potential of V(x, y, z), with forces by central differences. */
export function surface(V, h = 1e-6) {
  return {
    evaluate({ positions }) {
      const at = (k, step) => V(...positions.map((value, i) => (i === k ? value + step : value)));
      return { energy: V(...positions), forces: positions.map((_, k) => (at(k, -h) - at(k, h)) / (2 * h)) };
    },
  };
}

export const well = (x) => (x * x - 1) ** 2;
export const bump = (x, width) => Math.exp(-((x / width) ** 2));
export const at = (...position) =>
  new Molecule({ symbols: ["H"], positions: [...position, 0, 0].slice(0, 3), masses: [1] });

/**
 * A double well for one particle, beside eight at rest whose stiffness spans three decades. The softest direction of
 * these bends down at the top of the barrier, too gently for a few probes to see. Gives the two ends and the options.
 */
export function hiddenSummit() {
  const rest = Array.from({ length: 27 }, (_, k) => (k % 3 ? 0 : 3 * k));
  const potential = surface((x, ...others) => {
    const stiffness = (k) => (k === 25 ? 0.05 * (2 * x * x - 1) : 0.05 * 1.3 ** k);
    return others.reduce((sum, value, k) => sum + stiffness(k) * (value - rest[k + 1]) ** 2, well(x));
  });
  const [symbols, cell] = [Array(9).fill("H"), [90, 0, 0, 0, 90, 0, 0, 0, 90]];
  return [
    ...[-1, 1].map((x) => new Molecule({ symbols, cell, positions: [x, ...rest.slice(1)] })),
    potential,
  ];
}
