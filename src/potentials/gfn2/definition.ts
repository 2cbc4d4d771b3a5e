import { RADON } from "../../molecule/electrons.js";
import { type Definition } from "../definition.js";
import { GFN2_TRAITS, openGfn2 } from "./calculator.js";

export const GFN2: Definition = {
  name: "gfn2",
  usage: "gfn2[:charge=-1,spin=1]",
  summary: "GFN2-xTB, for molecules of H to Rn; spin counts unpaired electrons",
  suits: ({ pbc, numbers }) =>
    !pbc.includes(true) && numbers.every((number) => number > 0 && number <= RADON),
  offer: { label: "GFN2-xTB (molecules)" },
  traits: GFN2_TRAITS,
  open: openGfn2,
  create: async (settings) => (await import("./gfn2.js")).gfn2(settings),
};
