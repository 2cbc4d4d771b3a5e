// The kernels that no path needs, as a module that a bundle can leave out. It works in the memory of ./index, and
// keeps its own constants below those of that module.
export { measureAll } from "./constraints/coordinate";
export { systemBytes, systemStart, systemWorstError, systemWorstRow } from "./constraints/system";
export { planSkyline, skylineStorage } from "./constraints/skyline";
export { sweepDistances } from "./constraints/distances";
export { constrain } from "./constraints/shake";
export { boundsCost } from "./embedding/bounds";
export { addPermuted, matchImages } from "./symmetry/match";

export function constantsEnd(): usize {
  return __heap_base;
}
