// The interface of birkhoff/kernels.wasm, which docs/kernels.md describes. Add to it, but never change or remove.
export { norm, normGradient } from "./geodesic/norm";
export { makeReflector, rotationMatrix } from "./geodesic/rotation";
export { curveLength, generatePoints } from "./geodesic/length";
export { lbfgsDirection, lbfgsRewind, lbfgsSize, lbfgsStart, lbfgsStep, lbfgsValue } from "./optimize/lbfgs";

/** Rises when a stable export changes its meaning. */
export function interfaceVersion(): i32 {
  return 1;
}

/** The first byte that the host may use. Below it lie the module's constants. */
export function heapBase(): usize {
  return (__heap_base + 63) & ~63;
}
