// The interface of the module that the library embeds. Beyond ./stable, it may change with any release.
export * from "./stable";
export { combine, dot, multiply, scale } from "./math/vector";
export { copy, gather, maxAbs, scatter } from "./math/elements";
export { longestVector, outerSum, transformPoints } from "./math/cell";
export { assign } from "./math/assignment";
export { applyLindh, assembleLindh, solveLindh } from "./model-hessian/apply";
export { buildLindh, termReach, stretchConstant } from "./model-hessian/build";
export { addTerms, moveTerms, termsTimes } from "./model-hessian/internals";
export { scaledDistanceCost } from "./interpolation/scaled-distance";
export { addRows, cholesky, solveLower, solveUpper, timesVector } from "./linalg/dense";
export { applyJacobian, factorSquare, solveSquare, symmetrise } from "./trajectory/banded";
export { solveLaplacian } from "./trajectory/tridiagonal";
export { motionResidual, segmentLengths } from "./trajectory/motion";
export { flattenList, listBytes } from "./neighbours/list";
export { buildList, listNeeded, listPairCount, listStart, listStorage } from "./neighbours/build";
export {
  pairSystemBytes,
  pairSystemList,
  pairSystemStart,
  pairSystemStorage,
  pairSystemStorageBytes,
  pairsNeeded,
} from "./near-pairs/system";
export { eigenScratch, eigenvalues, eigenvectors } from "./linalg/eigen";
export { andersonStep } from "./linalg/anderson";
export { measureAll } from "./constraints/coordinate";
export { systemBytes, systemStart, systemWorstError, systemWorstRow } from "./constraints/system";
export { planSkyline, skylineStorage } from "./constraints/skyline";
export { sweepDistances } from "./constraints/distances";
export { constrain } from "./constraints/shake";
export { boundsCost } from "./embedding/bounds";
export { addPermuted, matchImages } from "./symmetry/match";
export { FORCES_AT, STRESS_AT } from "./near-pairs/evaluate";

// Each potential's entry point.
export { buckinghamEvaluate } from "./potentials/buckingham";
export { eamEvaluate } from "./potentials/eam";
export { emtEvaluate } from "./potentials/emt";
export { muellerBrown } from "./potentials/mueller-brown";
export { lennardJonesEvaluate, morseEvaluate } from "./potentials/pair";
