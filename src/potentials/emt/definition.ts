import { type Definition } from "../definition.js";
import { FORCE_FIELD_TRAITS, openForceField } from "../force-field.js";
import { emt } from "./emt.js";

const METALS = ["Al", "Ni", "Cu", "Pd", "Ag", "Pt", "Au"];

export const EMT: Definition = {
  name: "emt",
  usage: "emt",
  summary: `effective-medium theory: ${METALS.join(" ")} (H C N O only as a toy)`,
  suits: ({ symbols }) => symbols.every((symbol) => METALS.includes(symbol)),
  offer: { label: `EMT (${METALS.join(", ")})` },
  argument: "none",
  traits: FORCE_FIELD_TRAITS,
  open: openForceField,
  create: emt,
};
