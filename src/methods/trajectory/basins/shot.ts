// One shot from the saddle, each leg cut at its closest approach to an end.
import type { Point } from "../../../coordinates/point.js";
import type { Solver } from "../../../runtime/solver.js";
import type { Vec } from "../../../wasm/vec.js";
import type { Basins } from "./basins.js";
import type { Flight } from "./flight.js";
import { BASIN_SEARCH } from "./tuning.js";

/** A true trajectory, as near as it came to the ends. */
export interface Shot {
  /** The numbers of its curve, as `Curve.all` has them. */
  all: Float64Array;
  /** The steps of each leg. */
  steps: number[];
  /** The larger of the two ends' misses, in Å. */
  miss: number;
  /** Whether it runs from the start's basin to the end's. */
  joins: boolean;
}

/** A shot that joins the basins is better than one that does not, and otherwise the closer is. */
export function isBetter({ joins, miss }: Pick<Shot, "joins" | "miss">, other: Shot): boolean {
  return joins === other.joins ? miss < other.miss : joins;
}

/** Flies one leg. The basin that it comes to is −1 if it is neither. */
async function* approach(flight: Flight, basins: Basins, heading: Vec, direction: number) {
  const closest = [0, 1].map(() => ({ miss: Infinity, node: 1, inside: false }));
  // A late saddle may have an end's bonds already. A leg is then in that basin only if it never reaches the other.
  const atOnce = [0, 1].findIndex((side) => basins.holds(flight.saddle, side));
  let basin = -1;
  const points = yield* flight.leg(flight.saddle, heading, direction, (point, node) => {
    for (const side of basin < 0 ? [0, 1] : [basin]) {
      const [miss, best] = [basins.miss(point, side), closest[side]];
      if (best.inside && miss >= best.miss) continue;
      const inside = basins.holds(point, side);
      if (inside || (!best.inside && miss < best.miss)) closest[side] = { miss, node, inside };
      if (inside && side !== atOnce) basin = side;
    }
    return basin < 0
      ? closest.every((best) => node > best.node + BASIN_SEARCH.patience.searching)
      : node > closest[basin].node + BASIN_SEARCH.patience.arrived;
  });
  return { basin: basin < 0 ? atOnce : basin, closest, points };
}

/** Whether both legs end in their basins. */
export async function* endsInBasins(basins: Basins, lasts: Point[]): Solver<boolean> {
  return (yield* basins.confirms(lasts[0], 0)) && (yield* basins.confirms(lasts[1], 1));
}

/** Shoots along a heading, which it reverses if that leads from the end to the start. */
export async function* shoot(flight: Flight, basins: Basins, heading: Vec): Solver<Shot> {
  const legs = [yield* approach(flight, basins, heading, 0), yield* approach(flight, basins, heading, 1)];
  const worst = (first: number) => Math.max(legs[first].closest[0].miss, legs[1 - first].closest[1].miss);
  const arrived =
    legs[1].basin === 1 - legs[0].basin && legs.every(({ basin, closest }) => closest[basin].inside);
  if (arrived ? legs[0].basin === 1 : worst(1) < worst(0)) {
    legs.reverse();
    heading.scale(-1);
  }
  const steps = legs.map(({ closest }, side) => closest[side].node);
  const cut = legs.map(({ points }, side) => points.slice(0, steps[side] + 1));
  const joins =
    arrived &&
    (yield* endsInBasins(
      basins,
      cut.map((points, side) => points[steps[side]]),
    ));
  return { all: flight.join(cut), steps, miss: worst(0), joins };
}
