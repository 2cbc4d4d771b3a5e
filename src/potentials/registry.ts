import { BUCKINGHAM } from "./buckingham/definition.js";
import type { Definition } from "./definition.js";
import { EAM } from "./eam/definition.js";
import { EMT } from "./emt/definition.js";
import { GFN2 } from "./gfn2/definition.js";
import { MUELLER_BROWN } from "./mueller-brown/definition.js";
import { LENNARD_JONES, MORSE } from "./pair/definition.js";

/** Every built-in potential, in the order of the help. */
export const POTENTIALS: readonly Definition[] = [
  EMT,
  GFN2,
  LENNARD_JONES,
  MORSE,
  BUCKINGHAM,
  EAM,
  MUELLER_BROWN,
];

export function definitionOf(name: string): Definition | undefined {
  return POTENTIALS.find((definition) => definition.name === name);
}
