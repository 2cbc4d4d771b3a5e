import { binary } from "../generated/geometry-binary.js";
import type { Exports } from "../generated/geometry-exports.js";
import type { Arena } from "./arena.js";
import { compile, instantiate } from "./compile.js";

let compiled: WebAssembly.Module | undefined;
const instances = /* @__PURE__ */ new WeakMap<Arena, Exports>();

/** The kernels for constraints, symmetry and embedding, in an arena's memory. */
export function geometryKernels(arena: Arena): Exports {
  if (!instances.has(arena))
    instances.set(arena, instantiate((compiled ??= compile(binary)), arena.kernels.memory));
  return instances.get(arena) as Exports;
}
