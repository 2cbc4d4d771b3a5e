import type { EamTables } from "./eam-file.js";
import type { Potential } from "./potential.js";

/** Plain data from which a worker can make the same potential. */
export type Recipe =
  | { kind: "emt" | "mueller-brown" }
  | { kind: "lj" | "morse"; options: Record<string, number> }
  | { kind: "eam"; tables: EamTables }
  | { kind: "module"; url: string };

// Keyed by the function, so that a wrapper which replaces `evaluate` is not mistaken for what it wraps.
const recipes = /* @__PURE__ */ new WeakMap<Potential["evaluate"], Recipe>();

export function withRecipe<P extends Potential>(potential: P, recipe: Recipe): P {
  recipes.set(potential.evaluate, recipe);
  return potential;
}

export function recipeOf(potential: Potential): Recipe | undefined {
  return potential.evaluateBatch ? undefined : recipes.get(potential.evaluate);
}

/** A built-in potential neither keeps nor changes its argument, and checks its own answer. */
export function isBuiltIn(potential: Potential): boolean {
  return recipeOf(potential) !== undefined;
}
