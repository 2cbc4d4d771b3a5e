import type { Curve } from "../../coordinates/curve.js";
import { isReaction } from "../../ends/compare.js";
import { type Pair, bondsGained, distanceIn, neighboursOf, sameSpecies } from "../../molecule/bonding.js";
import { isMolecular } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { COVALENT_RADII } from "../../molecule/periodic-table.js";
import { BAND_SEARCH } from "./tuning.js";

/** The bonds that change between two ends. */
export class Reaction {
  private readonly neighbours: number[][][];
  private readonly changed: Pair[];

  private constructor(private readonly ends: Molecule[]) {
    const [before, after] = (this.neighbours = ends.map(neighboursOf));
    this.changed = [...bondsGained(before, after), ...bondsGained(after, before)];
  }

  /** Undefined unless the ends are molecules with different bonds. */
  static between(ends: Curve): Reaction | undefined {
    if (!isMolecular(ends.space.template)) return undefined;
    const [start, end] = ends.bareFrames();
    return isReaction(start, end) ? new Reaction([start, end]) : undefined;
  }

  /** The bonds that might change ahead of the others: those that break, and among them first those that lag in `saddle`. */
  leaders(saddle?: Molecule): Pair[] {
    const progress = (pair: Pair) => {
      const [from, to, now] = [...this.ends, saddle ?? this.ends[0]].map(
        (molecule) => 1 / distanceIn(molecule, pair),
      );
      return (now - from) / (to - from) + (to > from ? 2 : 0);
    };
    return this.changed.length > 1 ? [...this.changed].sort((a, b) => progress(a) - progress(b)) : [];
  }

  /** Whether a structure has an end's bonds so plainly that no further descent will change them. */
  settledAt(molecule: Molecule, side: number): boolean {
    const [end, neighbours] = [this.ends[side], this.neighbours[side]];
    const formed = (pair: Pair) => distanceIn(molecule, pair) < BAND_SEARCH.formed * distanceIn(end, pair);
    const parted = (pair: Pair) =>
      distanceIn(molecule, pair) >
      Math.min(
        BAND_SEARCH.parted.share * distanceIn(end, pair),
        BAND_SEARCH.parted.covalent *
          (COVALENT_RADII[end.numbers[pair[0]]] + COVALENT_RADII[end.numbers[pair[1]]]),
      );
    return (
      this.changed.every((pair) => neighbours[pair[0]].includes(pair[1]) || parted(pair)) &&
      neighbours.every((list, i) => list.every((j) => formed([i, j]))) &&
      sameSpecies(molecule, end)
    );
  }
}
