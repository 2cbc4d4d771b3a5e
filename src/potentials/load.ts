import { eamFromTables } from "./eam.js";
import { emt } from "./emt.js";
import { muellerBrown } from "./mueller-brown.js";
import { type LennardJonesOptions, type MorseOptions, lennardJones, morse } from "./pair.js";
import { importPotential } from "./module.js";
import type { Potential } from "./potential.js";
import type { Recipe } from "./recipe.js";

/** Makes the potential that a recipe describes. */
export async function followRecipe(recipe: Recipe): Promise<Potential> {
  switch (recipe.kind) {
    case "emt":
      return emt();
    case "mueller-brown":
      return muellerBrown();
    case "lj":
      return lennardJones(recipe.options as LennardJonesOptions);
    case "morse":
      return morse(recipe.options as unknown as MorseOptions);
    case "eam":
      return eamFromTables(recipe.tables);
    case "module":
      return importPotential(recipe.url);
  }
}
