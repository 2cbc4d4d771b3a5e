import type { Exports } from "../generated/kernels-exports.js";
import { withArena } from "./arena.js";
import { PairSystem, type PairSetup } from "./near-pairs.js";
import type { Box } from "./neighbours.js";
import { Vec } from "./vec.js";

export interface ForceFieldSetup extends PairSetup {
  /** The kernel's entry point. */
  entry: Extract<keyof Exports, `${string}Evaluate`>;
}

/** A built-in potential on one list of atoms. */
export class ForceField extends PairSystem {
  private readonly entry: Exports[ForceFieldSetup["entry"]];
  private readonly stress: Vec;
  private readonly forces: Vec;

  constructor(
    setup: ForceFieldSetup,
    readonly periodic: number,
  ) {
    super(setup, periodic, ({ FORCES_AT }) => FORCES_AT.value + 3 * setup.types.length);
    const { kernels } = this.arena;
    this.entry = kernels[setup.entry];
    this.stress = this.result.part(kernels.STRESS_AT.value, 9);
    this.forces = this.result.part(kernels.FORCES_AT.value);
  }

  /** The answer, in views that last until the next call. Undefined if a number is not finite. */
  evaluate(
    positions: Float64Array,
    { basis, name }: Box,
  ): { energy: number; forces: Float64Array; stress: Float64Array } | undefined {
    const { entry, result, system, cell, forces, stress } = this;
    if (!this.place(positions, basis)) return undefined;
    while (this.wantsRetry(entry(result.pointer, system, this.positions.pointer, cell.pointer), name));
    return result.maxAbs() < Infinity
      ? { energy: result.data[0], forces: forces.data, stress: stress.data }
      : undefined;
  }
}

/** The Müller–Brown energy at (x, y), and the force in three dimensions. */
export function muellerBrownAt(x: number, y: number): { energy: number; forces: Float64Array } {
  return withArena((arena) => {
    const force = arena.zeros(3);
    return { energy: arena.kernels.muellerBrown(force.pointer, x, y), forces: force.toArray() };
  });
}
