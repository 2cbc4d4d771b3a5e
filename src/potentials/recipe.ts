import type { Molecule } from "../molecule/molecule.js";
import type { EamTables } from "./eam-file.js";
import type { Potential } from "./potential.js";

/** Plain data from which a worker can make the same potential. */
export type Recipe =
  | { kind: "emt" | "mueller-brown" }
  | { kind: "lj" | "morse"; options: Record<string, number> }
  | { kind: "eam"; tables: EamTables }
  | { kind: "module"; url: string };

/**
 * A built-in potential's answer as `ForceField.evaluate` gives it, checked and without a copy. It neither keeps nor
 * changes its argument.
 */
export type Kernel = (molecule: Molecule) => Float64Array;

interface Origin {
  recipe: Recipe;
  kernel?: Kernel;
}

// Keyed by the function, so that a wrapper which replaces `evaluate` is not mistaken for what it wraps.
const origins = /* @__PURE__ */ new WeakMap<Potential["evaluate"], Origin>();

export function withRecipe<P extends Potential>(potential: P, recipe: Recipe, kernel?: Kernel): P {
  origins.set(potential.evaluate, { recipe, kernel });
  return potential;
}

/** Undefined unless the potential is a built-in one. */
export function originOf(potential: Potential): Origin | undefined {
  return potential.evaluateBatch ? undefined : origins.get(potential.evaluate);
}
