import { adatomHop } from "./adatom.js";
import { butane } from "./butane.js";
import { claisen } from "./claisen.js";
import { pentadiene } from "./pentadiene.js";

/** The structures that the manual uses, by the names of their files. */
export async function exampleStructures() {
  const [[reactant, product], [start, end]] = [await claisen(), await adatomHop()];
  const [diene, shifted] = pentadiene();
  return {
    reactant,
    product,
    start,
    end,
    diene,
    shifted,
    anti: butane(180),
    gauche: butane(65),
    skew: butane(100),
  };
}
