import { withArena } from "./arena.js";
import { Field, type FieldSetup } from "./field.js";
import type { Box } from "./neighbours.js";

/** A potential's answer is stored as the energy, nine elements of stress, and the forces on all atoms. */
export const STRESS_AT = 1;
export const FORCES_AT = 10;

/** A built-in potential on one list of atoms. */
export class ForceField extends Field {
  constructor(setup: FieldSetup, periodic: number) {
    super(setup, periodic, FORCES_AT + 3 * setup.types.length);
  }

  /** The answer, in a view that lasts until the next call. Undefined if a number is not finite. */
  evaluate(positions: Float64Array, { basis, name }: Box): Float64Array | undefined {
    const { arena, result, field, cell } = this;
    if (!this.place(positions, basis)) return undefined;
    while (
      this.wantsRetry(
        arena.kernels.fieldEvaluate(result.pointer, field, this.positions.pointer, cell.pointer),
        name,
      )
    );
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
