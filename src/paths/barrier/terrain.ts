import { boxOf } from "../../molecule/cell.js";
import { SpringField, type Springs } from "../../wasm/springs.js";
import type { Vec } from "../../wasm/vec.js";
import type { Job } from "../job.js";
import { meanOf, radiiOf } from "../radii.js";
import type { Space } from "../space.js";

/** The most that a step moves an atom, in Å, unless the atoms or the whole path are small. */
const LONGEST_STEP = 0.3;

/** What a search knows of its system before any force call. */
export interface Terrain {
  space: Space;
  radii: Float64Array;
  meanRadius: number;
  /** Whether rigid motions cost nothing, and are to be left out. */
  invariant: boolean;
  /** The most that one step may move an atom, in Å. */
  longest: number;
  springsAt(point: Vec): Springs;
  /** One for each Cartesian coordinate that is free, and zero for the others. */
  mask: Vec;
}

export function terrainOf(job: Job): Terrain {
  const { space, ends } = job;
  const { template, arena, dimension } = space;
  const radii = radiiOf(template);
  const meanRadius = meanOf(radii);
  const field = new SpringField(radii, space.still, boxOf(template).periodic);
  job.atEnd(() => field.release());
  const springsAt = (point: Vec) => field.build(space.positionsAt(point).data, space.cellAt(point));
  // Once it has seen both ends, the neighbour list holds for all that lies between them.
  ends.point.forEach(springsAt);
  const travel = arena.scoped(() =>
    space.largest(arena.vector(dimension).combine(1, ends.point[1], -1, ends.point[0])),
  );
  return {
    space,
    radii,
    meanRadius,
    longest: Math.min(LONGEST_STEP * Math.min(1, 2 * meanRadius), travel / 4),
    invariant: false,
    springsAt,
    mask: arena.copyOf(template.frozen.map((flag) => Number(!flag))),
  };
}
