import { type Definition } from "../definition.js";
import { MUELLER_BROWN_TRAITS, muellerBrown, openMuellerBrown } from "./mueller-brown.js";

export const MUELLER_BROWN: Definition = {
  name: "mueller-brown",
  usage: "mueller-brown",
  summary: "the two-dimensional test surface, on one atom",
  offer: { label: "Müller–Brown" },
  argument: "none",
  traits: MUELLER_BROWN_TRAITS,
  open: openMuellerBrown,
  create: muellerBrown,
};
