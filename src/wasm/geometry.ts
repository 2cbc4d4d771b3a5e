import { binary } from "../generated/geometry-binary.js";
import type { Exports } from "../generated/geometry-exports.js";
import type { Arena } from "./arena.js";
import { compile } from "./compile.js";

let compiled: WebAssembly.Module | undefined;
const instances = /* @__PURE__ */ new WeakMap<Arena, Exports>();

/** The kernels for constraints and symmetry, in an arena's memory. */
export function geometryKernels(arena: Arena): Exports {
  if (!instances.has(arena)) {
    const { exports } = new WebAssembly.Instance((compiled ??= compile(binary)), {
      env: { memory: arena.kernels.memory },
    });
    instances.set(arena, exports as unknown as Exports);
  }
  return instances.get(arena) as Exports;
}
