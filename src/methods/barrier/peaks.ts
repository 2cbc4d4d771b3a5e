import type { Band } from "./band.js";

/** A maximum of the energy along a path: at `fraction` of the way from node `segment` to the next. */
export interface Peak {
  segment: number;
  fraction: number;
  energy: number;
}

/**
 * The maxima of the cubic through the nodes' energies and slopes, highest first. The slopes show a narrow barrier
 * between two nodes that the energies alone would hide.
 */
export function peaksOf(band: Band): Peak[] {
  const { nodes, point, energies } = band.curve;
  const slopes = point.map((_, node) => band.slope(node));
  const peaks: Peak[] = [];
  for (let segment = 0; segment < nodes - 1; segment++) {
    const length = band.gap(segment);
    const [start, rise] = [energies.data[segment], energies.data[segment + 1] - energies.data[segment]];
    const [first, last] = [length * slopes[segment], length * slopes[segment + 1]];
    const [square, cube] = [3 * rise - 2 * first - last, first + last - 2 * rise];
    // The root of the derivative at which the cubic curves down, in the form that is stable as `cube` vanishes.
    const root = Math.sqrt(square * square - 3 * cube * first);
    const fraction = square > 0 ? -(square + root) / (3 * cube) : first / (root - square);
    if (fraction > 1e-3 && fraction <= (segment < nodes - 2 ? 1 + 1e-3 : 1 - 1e-3)) {
      peaks.push({
        segment,
        fraction,
        energy: start + fraction * (first + fraction * (square + fraction * cube)),
      });
    }
  }
  return peaks.sort((a, b) => b.energy - a.energy);
}
