// Every built-in potential. A new one needs its folder, and one line here.
export { BUCKINGHAM } from "./buckingham/definition.js";
export { EAM } from "./eam/definition.js";
export { EMT } from "./emt/definition.js";
export { GFN2 } from "./gfn2/definition.js";
export { MUELLER_BROWN } from "./mueller-brown/definition.js";
export { LENNARD_JONES, MORSE } from "./pair/definition.js";
