// Kernels on whole curves: rows of as many doubles as `mass` has.
import type { Arena } from "./arena.js";
import type { Vec } from "./vec.js";

/** The mass-weighted length of each segment. */
export function segmentLengths(arena: Arena, points: Vec, mass: Vec): Float64Array {
  const nodes = points.length / mass.length;
  return arena.scoped(() => {
    const lengths = arena.vector(nodes - 1);
    arena.kernels.segmentLengths(
      lengths.pointer,
      points.pointer,
      mass.pointer,
      mass.length,
      nodes,
      arena.reserve(8 * mass.length),
    );
    return lengths.toArray();
  });
}

/** Writes −M·q̈ − ∇V at each inner node, given the time step of each segment. */
export function motionResidual(
  arena: Arena,
  out: Vec,
  points: Vec,
  gradients: Vec,
  mass: Vec,
  steps: Float64Array,
): Vec {
  arena.scoped(() =>
    arena.kernels.motionResidual(
      out.pointer,
      points.pointer,
      gradients.pointer,
      mass.pointer,
      arena.copyOf(steps).pointer,
      mass.length,
      steps.length + 1,
    ),
  );
  return out;
}

/** Multiplies rows of `width` doubles by the inverse of tridiag(−1, 2 + shift, −1). */
export function solveLaplacian(arena: Arena, x: Vec, width: number, shift = 0): Vec {
  const rows = x.length / width;
  arena.scoped(() => x.kernels.solveLaplacian(x.pointer, rows, width, shift, arena.reserve(8 * rows)));
  return x;
}
