import { boxOf, pairDistance } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { findPairs } from "../../wasm/neighbours.js";
import type { ScaledPairs } from "../../wasm/scaled-distance.js";
import { GEODESIC } from "./tuning.js";

/** The pairs that come near each other anywhere along a path. It only grows, so its rounds come to an end. */
export class NearPairs implements ScaledPairs {
  readonly pairs: number[] = [];
  readonly radii: number[] = [];
  readonly floors: number[] = [];
  private readonly known = new Set<number | string>();
  private readonly reach: Float64Array;
  private readonly bases: ArrayLike<number>[];

  constructor(
    private readonly ends: readonly Molecule[],
    private readonly atomRadii: Float64Array,
    private readonly still: Uint8Array,
  ) {
    // Three covalent distances for hydrogen and carbon, where the scaled distance is 0.03; two for a metal.
    const typical = Math.min(1.3, 2 * atomRadii.reduce((a, b) => Math.max(a, b)));
    this.reach = atomRadii.map((radius) => 1.2 * radius + typical);
    this.bases = ends.map((end) => boxOf(end).basis);
  }

  /** Adds a structure's pairs, and returns how many were new. */
  add(structure: Molecule): number {
    const { known, atomRadii, ends, still } = this;
    const found = findPairs(structure.positions, this.reach, boxOf(structure));
    const before = known.size;
    for (let at = 0; at < found.length; at += 5) {
      const i = found[at];
      const j = found[at + 1];
      const shifted = found[at + 2] | found[at + 3] | found[at + 4];
      const key = shifted ? found.subarray(at, at + 5).join() : i * atomRadii.length + j;
      if (known.has(key) || (still[i] && still[j])) continue;
      known.add(key);
      const radius = atomRadii[i] + atomRadii[j];
      this.pairs.push(...found.subarray(at, at + 5));
      this.radii.push(radius);
      this.floors.push(
        GEODESIC.wall *
          Math.min(radius, ...ends.map((end, k) => pairDistance(found, at, end.positions, this.bases[k]))),
      );
    }
    return known.size - before;
  }
}
