import type { Curve } from "../curve.js";
import type { Solver } from "../job.js";
import type { Sampler } from "../sampler.js";
import { Band } from "./band.js";
import type { Terrain } from "./subspace.js";

const MAX_SWEEPS = 600;

/** The largest force across the path at any inner node but the saddle, in eV/Å. */
export function pathResidual(band: Band, saddle: number): number {
  return Math.max(
    0,
    ...band.curve.point.map((_, node) => (band.isEnd(node) || node === saddle ? 0 : band.forceAcross(node))),
  );
}

/** A band for converging a whole path. Its nodes may move rigidly, since a tangent has rigid parts too. */
export function exactBand(sampler: Sampler, terrain: Terrain, curve: Curve, tolerance: number): Band {
  return new Band(sampler, { ...terrain, invariant: false }, curve, tolerance ** 2, true);
}

/** Relaxes all the inner nodes but the saddle until no force across the path exceeds the tolerance. */
export async function* convergePath(
  band: Band,
  saddle: number,
  tolerance: number,
  sweeps = MAX_SWEEPS,
): Solver {
  const { curve } = band;
  for (
    let sweep = 0, residual = pathResidual(band, saddle);
    sweep < sweeps && residual > tolerance;
    sweep++
  ) {
    // A node's tangent hangs on its neighbour, so it is not worth converging far ahead of the rest.
    const least = Math.max(0.7 * tolerance, residual / 30);
    const active = curve.point.flatMap((_, node) =>
      !band.isEnd(node) && node !== saddle && band.forceAcross(node) > least ? node : [],
    );
    for (const node of active) band.plan(node);
    await band.advance(active);
    residual = pathResidual(band, saddle);
    yield { stage: "full path", residual, curve };
  }
}
