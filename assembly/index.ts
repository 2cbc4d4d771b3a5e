// The module's whole interface. docs/kernels.md says which exports are stable.
export { combine, dot, gather, maxAbs, multiply, scale, scatter } from "./math/vector";
export { longestVector, outerSum, transformPoints } from "./math/cell";
export { assign } from "./math/assignment";
export { applySprings, assembleSprings, solveSprings } from "./springs/apply";
export { buildSprings, springReach, stretchConstant } from "./springs/build";
export { scaledDistanceCost } from "./interpolation/scaled-distance";
export { addRows, cholesky, solveLower, solveUpper, timesVector } from "./math/dense";
export { norm, normGradient } from "./geodesic/norm";
export { makeReflector, rotationMatrix } from "./geodesic/rotation";
export { curveLength, generatePoints } from "./geodesic/length";
export { lbfgsDirection, lbfgsRewind, lbfgsSize, lbfgsStart, lbfgsStep, lbfgsValue } from "./solvers/lbfgs";
export { applyJacobian, factorSquare, solveSquare, symmetrise } from "./solvers/banded";
export { solveLaplacian } from "./solvers/tridiagonal";
export { motionResidual, segmentLengths } from "./solvers/motion";
export { flattenList, listBytes } from "./neighbours/list";
export { buildList, listNeeded, listPairCount, listStart, listStorage } from "./neighbours/build";
export { fieldBytes, fieldList, fieldStart, fieldStorage, pairsNeeded } from "./potentials/field";
export { fieldEvaluate } from "./potentials/evaluate";
export { muellerBrown } from "./potentials/mueller-brown";
export { symmetricEigen } from "./math/eigen";
export { measureAll } from "./constraints/coordinate";
export { systemBytes, systemStart, systemWorstError, systemWorstRow } from "./constraints/system";
export { planSkyline, skylineStorage } from "./constraints/skyline";
export { sweepDistances } from "./constraints/distances";
export { constrain } from "./constraints/shake";
export { addPermuted, matchImages } from "./symmetry/match";

/** Rises when a stable export changes its meaning. */
export function interfaceVersion(): i32 {
  return 1;
}

/** The first byte that the host may use. Below it lie the module's constants. */
export function heapBase(): usize {
  return (__heap_base + 63) & ~63;
}
