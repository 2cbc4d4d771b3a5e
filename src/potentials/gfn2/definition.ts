import { RADON } from "../../molecule/electrons.js";
import { type Definition, settingsOf } from "../definition.js";

export const GFN2: Definition = {
  name: "gfn2",
  usage: "gfn2[:charge=-1,spin=1]",
  summary: "GFN2-xTB, for molecules of H to Rn; spin counts unpaired electrons",
  suits: ({ pbc, numbers }) =>
    !pbc.includes(true) && numbers.every((number) => number > 0 && number <= RADON),
  parse: async (settings) => (await import("./gfn2.js")).gfn2(settingsOf("gfn2", settings)),
};
