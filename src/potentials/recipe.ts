import type { Molecule } from "../molecule/molecule.js";
import type { Potential } from "./potential.js";

/** How a worker makes the same potential for one job. */
export interface Recipe {
  /** What a checkpoint knows the potential by. */
  label: string;
  /** The name of its entry in `REBUILDERS`, and the plain data which that takes. */
  rebuilder: string;
  dataFor(molecule: Molecule): unknown;
}

/**
 * A built-in potential's answer as a point keeps it, checked and without a copy. It neither keeps nor changes its
 * arguments.
 */
export type Kernel = (molecule: Molecule, guess?: Float64Array) => Float64Array;

interface Origin {
  recipe: Recipe;
  kernel?: Kernel;
  setUp: Potential["setUp"];
}

// Keyed by the function, so that a wrapper which replaces `evaluate` is not mistaken for what it wraps.
const origins = /* @__PURE__ */ new WeakMap<Potential["evaluate"], Origin>();

export function withRecipe<P extends Potential>(potential: P, recipe: Recipe, kernel?: Kernel): P {
  origins.set(potential.evaluate, { recipe, kernel, setUp: potential.setUp });
  return potential;
}

/** Undefined unless the potential is a built-in one. */
export function originOf(potential: Potential): Origin | undefined {
  const origin = origins.get(potential.evaluate);
  return potential.evaluateBatch || potential.setUp !== origin?.setUp ? undefined : origin;
}
