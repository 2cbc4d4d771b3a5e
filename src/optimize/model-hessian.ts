import type { Space } from "../coordinates/space.js";
import { hasChemicalBonds } from "../molecule/bonding.js";
import { boxOf } from "../molecule/cell.js";
import { meanOf, radiiOf } from "../molecule/radii.js";
import type { Job } from "../runtime/job.js";
import { LindhSystem, type LindhTerms, stretchConstant } from "../wasm/model-hessian.js";
import type { Vec } from "../wasm/vec.js";

/** The most that a step moves an atom, in Å, unless the atoms or the whole path are small. */
const LONGEST_STEP = 0.3;

/** Every coordinate gets this share of a typical stretch, for the motions that no term resists. */
const SOFTEST = 0.004;
/** Up to this many coordinates, factoring the whole matrix is cheaper than conjugate gradients. */
export const SMALL = 240;
/** Internal coordinates need dense factors. Up to this many coordinates, those take less time than the force calls that they save. */
const MAX_INTERNAL = 600;

/** Lindh's model Hessian for one system, and the scales that come with it: what is known before any force call. */
export interface ModelHessian {
  space: Space;
  radii: Float64Array;
  /** The stiffness that every coordinate has, in eV/Å². */
  softest: number;
  /** Whether searches use internal coordinates, as they do for a molecule of moderate size. */
  curvilinear: boolean;
  /** Whether rigid motions cost nothing, and are to be left out. */
  invariant: boolean;
  /** The most that one step may move an atom, in Å. */
  maxStep: number;
  termsAt(point: Vec): LindhTerms;
  /** One for each Cartesian coordinate that is free, and zero for the others. */
  mask: Vec;
}

export function suitsInternalCoordinates({ template, dimension }: Space): boolean {
  return template.atomCount > 2 && dimension <= MAX_INTERNAL && hasChemicalBonds(template);
}

/** @param travel The furthest that an atom has to go, in Å, where that is known. */
export function modelHessianOf(job: Job, travel = Infinity): ModelHessian {
  const { space, ends } = job;
  const { template, arena } = space;
  const radii = radiiOf(template);
  const meanRadius = meanOf(radii);
  const system = new LindhSystem(radii, space.still, boxOf(template).periodic);
  job.atEnd(() => system.release());
  const termsAt = (point: Vec) => system.build(space.positionsAt(point).data, space.cellAt(point));
  // Building the terms at the job's ends sizes the neighbour list for every structure between them.
  ends.point.forEach(termsAt);
  return {
    space,
    radii,
    softest: SOFTEST * stretchConstant(arena, 2 * meanRadius),
    curvilinear: suitsInternalCoordinates(space),
    maxStep: Math.min(LONGEST_STEP * Math.min(1, 2 * meanRadius), travel / 4),
    invariant: false,
    termsAt,
    mask: arena.copyOf(template.frozen.map((flag) => Number(!flag))),
  };
}
