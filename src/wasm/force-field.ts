import type { Exports } from "../generated/kernels-exports.js";
import { withArena } from "./arena.js";
import { Field, type FieldSetup } from "./field.js";
import type { Box } from "./neighbours.js";

/** A potential's answer is stored as the energy, nine elements of stress, and the forces on all atoms. */
export const STRESS_AT = 1;
export const FORCES_AT = 10;

export interface ForceFieldSetup extends FieldSetup {
  /** The kernel's entry point. */
  entry: Extract<keyof Exports, `${string}Evaluate`>;
}

/** A built-in potential on one list of atoms. */
export class ForceField extends Field {
  private readonly entry: Exports[ForceFieldSetup["entry"]];

  constructor(setup: ForceFieldSetup, periodic: number) {
    super(setup, periodic, FORCES_AT + 3 * setup.types.length);
    this.entry = this.arena.kernels[setup.entry];
  }

  /** The answer, in a view that lasts until the next call. Undefined if a number is not finite. */
  evaluate(positions: Float64Array, { basis, name }: Box): Float64Array | undefined {
    const { entry, result, field, cell } = this;
    if (!this.place(positions, basis)) return undefined;
    while (this.wantsRetry(entry(result.pointer, field, this.positions.pointer, cell.pointer), name));
    return result.maxAbs() < Infinity ? result.data : undefined;
  }
}

/** The Müller–Brown energy at (x, y), and the force in three dimensions. */
export function muellerBrownAt(x: number, y: number): { energy: number; forces: Float64Array } {
  return withArena((arena) => {
    const force = arena.zeros(3);
    return { energy: arena.kernels.muellerBrown(force.pointer, x, y), forces: force.toArray() };
  });
}
