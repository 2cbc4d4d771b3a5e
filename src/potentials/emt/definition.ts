import { type Definition, withoutSettings } from "../definition.js";
import { emt } from "./emt.js";

const METALS = ["Al", "Ni", "Cu", "Pd", "Ag", "Pt", "Au"];

export const EMT: Definition = {
  name: "emt",
  usage: "emt",
  summary: `effective-medium theory: ${METALS.join(" ")} (H C N O only as a toy)`,
  suits: ({ symbols }) => symbols.every((symbol) => METALS.includes(symbol)),
  parse: withoutSettings("emt", emt),
};
