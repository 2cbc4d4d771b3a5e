const { readFileSync } = require("fs");
const { join } = require("path");
const file = require("./assembly/kernels.ts");

const bytes = readFileSync(join(__dirname, file.default ?? file));
// AssemblyScript 0.18 imports this, though the kernels never call it.
const env = { abort: () => process.exit(1) };
const kernels = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env }).exports;
let top = 65536 * kernels.memory.grow(1);
function doubles(...values) {
  new Float64Array(kernels.memory.buffer, top).set(values);
  return (top += 256) - 256;
}

// From (0, 0) to (6, 0) by way of a point 4 to one side: two sides of length 5, under a metric of 1.
const [start, end, mass, reflector, points] = [
  doubles(0, 0),
  doubles(6, 0),
  doubles(1, 1),
  doubles(),
  doubles(),
];
kernels.makeReflector(reflector, start, end, 2);
kernels.generatePoints(points, doubles(4), start, end, reflector, 0, 2, 3);
const length = kernels.curveLength(
  doubles(),
  points,
  doubles(1, 1, 1),
  doubles(),
  mass,
  0,
  reflector,
  0,
  2,
  3,
  doubles(),
);
console.log(`norm ${kernels.norm(doubles(3, 4), mass, 0, 2)}, length ${length.toFixed(6)}`);
