import { fromFieldData } from "./built-in.js";
import { fromGfn2Data } from "./gfn2/kernel.js";
import { importPotential } from "./module.js";
import { muellerBrown } from "./mueller-brown/mueller-brown.js";
import type { Potential } from "./potential.js";

/** What makes a potential on a worker, from its recipe's data. All potentials on the field kernels share one. */
export const REBUILDERS: Record<string, (data: never) => Potential | Promise<Potential>> = {
  field: fromFieldData,
  gfn2: fromGfn2Data,
  module: importPotential,
  muellerBrown,
};
