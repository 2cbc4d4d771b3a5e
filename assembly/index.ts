// The interface of the module that the library embeds. Beyond ./stable, it may change with any release.
export * from "./stable";
export { combine, dot, multiply, scale } from "./math/vector";
export { copy, gather, maxAbs, scatter } from "./math/elements";
export { longestVector, outerSum, transformPoints } from "./math/cell";
export { assign } from "./math/assignment";
export { applySprings, assembleSprings, solveSprings } from "./springs/apply";
export { buildSprings, springReach, stretchConstant } from "./springs/build";
export { scaledDistanceCost } from "./interpolation/scaled-distance";
export { addRows, cholesky, solveLower, solveUpper, timesVector } from "./math/dense";
export { applyJacobian, factorSquare, solveSquare, symmetrise } from "./solvers/banded";
export { solveLaplacian } from "./solvers/tridiagonal";
export { motionResidual, segmentLengths } from "./solvers/motion";
export { flattenList, listBytes } from "./neighbours/list";
export { buildList, listNeeded, listPairCount, listStart, listStorage } from "./neighbours/build";
export { fieldBytes, fieldList, fieldStart, fieldStorage, pairsNeeded } from "./potentials/field";
export { fieldEvaluate } from "./potentials/evaluate";
export { muellerBrown } from "./potentials/mueller-brown";
export { symmetricEigen } from "./math/eigen";
