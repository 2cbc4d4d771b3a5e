// The module of GFN2-xTB (Bannwarth, Ehlert and Grimme, J. Chem. Theory Comput. 15, 1652), in atomic units within.
// It holds one list of atoms at a time. An answer depends on the positions and the guess alone, to the last bit.
export { answerAt, answerLength, loadTables, positionsAt } from "./gfn2/state";
export { evaluate } from "./gfn2/evaluate";
export { properties } from "./gfn2/properties";
