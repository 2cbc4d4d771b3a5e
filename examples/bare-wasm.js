// Drives birkhoff/kernels.wasm with none of the library's TypeScript, as a host in any language would.
// It finds a geodesic of the hyperbolic plane, whose metric is |dq| / y and whose geodesics are half circles.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const path = createRequire(import.meta.url).resolve("birkhoff/kernels.wasm");
const kernels = (await WebAssembly.instantiate(readFileSync(path))).instance.exports;
if (kernels.interfaceVersion() !== 1) throw new Error("This example is for version 1 of the interface.");

// The host owns the memory from heapBase on. Growing it detaches every view, so it is grown once, first.
kernels.memory.grow(1);
let top = kernels.heapBase();
function doubles(length, values = []) {
  const view = new Float64Array(kernels.memory.buffer, top, length);
  top += 16 * Math.ceil(length / 2);
  view.set(values);
  return view;
}

const [DIMENSION, POINTS, MEMORY, DIAGONAL, REFLECTOR, EVALUATE] = [2, 41, 10, 0, 0, 0];
const [start, end, mass] = [
  [-1, 1],
  [1, 1],
  [1, 1],
].map((values) => doubles(DIMENSION, values).byteOffset);
console.log(`norm ${kernels.norm(doubles(DIMENSION, [3, 4]).byteOffset, mass, DIAGONAL, DIMENSION)}`);

const count = (POINTS - 2) * (DIMENSION - 1);
const [points, slopes, metric] = [doubles(POINTS * DIMENSION), doubles(POINTS * DIMENSION), doubles(POINTS)];
const [shifts, gradient, reflector, scratch, state] = [
  count,
  count,
  DIMENSION,
  3 * DIMENSION,
  kernels.lbfgsSize(count, MEMORY),
].map((length) => doubles(length).byteOffset);
kernels.makeReflector(reflector, start, end, DIMENSION);
kernels.lbfgsStart(state, count, MEMORY, 1e-8, 0.1, 0);

for (let request = EVALUATE, calls = 0; request === EVALUATE && calls < 1000; calls++) {
  kernels.generatePoints(points.byteOffset, shifts, start, end, reflector, REFLECTOR, DIMENSION, POINTS);
  for (let i = 0; i < POINTS; i++) {
    metric[i] = 1 / points[2 * i + 1];
    slopes[2 * i + 1] = -(metric[i] ** 2);
  }
  const length = kernels.curveLength(
    gradient,
    points.byteOffset,
    metric.byteOffset,
    slopes.byteOffset,
    mass,
    DIAGONAL,
    reflector,
    REFLECTOR,
    DIMENSION,
    POINTS,
    scratch,
  );
  request = kernels.lbfgsStep(state, shifts, length, gradient);
}
console.log(`length ${kernels.lbfgsValue(state).toFixed(3)}, exactly ${Math.acosh(3).toFixed(3)}`);
console.log(`height ${points[POINTS].toFixed(3)}, exactly ${Math.SQRT2.toFixed(3)}`);
