import { type Definition, withoutSettings } from "../definition.js";
import { muellerBrown } from "./mueller-brown.js";

export const MUELLER_BROWN: Definition = {
  name: "mueller-brown",
  usage: "mueller-brown",
  summary: "the two-dimensional test surface, on one atom",
  parse: withoutSettings("mueller-brown", muellerBrown),
};
