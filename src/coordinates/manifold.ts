import { TIGHT } from "../constraints/shake.js";
import { ConstraintSolver, MAX_CYCLES } from "../constraints/solver.js";
import type { Vec } from "../wasm/vec.js";
import type { Space } from "./space.js";

/** The points of a space that meet its structure's constraints. */
export class Manifold {
  private readonly system: ConstraintSolver;
  /** Room for all the coordinates, the frozen ones too. */
  private readonly whole: Vec;

  /** Undefined if there are no constraints. */
  static of(space: Space, useMasses: boolean): Manifold | undefined {
    return space.template.constraints.length > 0 ? new Manifold(space, useMasses) : undefined;
  }

  private constructor(
    private readonly space: Space,
    useMasses: boolean,
  ) {
    const { arena, template } = space;
    this.system = new ConstraintSolver(arena, template, useMasses);
    this.system.prepare();
    this.whole = arena.zeros(template.positions.length);
  }

  /** Moves a point onto the manifold by a short way, and tells whether it could. */
  retract(point: Vec): boolean {
    const { space, whole } = this;
    const reached = this.system.solve(
      "settle",
      whole.copy(space.positionsAt(point)),
      whole,
      MAX_CYCLES,
      TIGHT,
    );
    if (reached) space.selection.gather(point, whole);
    return reached;
  }

  /** Moves a point onto the manifold along the gradients at `previous`. */
  shake(point: Vec, previous: Vec): void {
    const { space, whole, system } = this;
    whole.copy(space.positionsAt(point));
    if (!system.solve("shake", whole, space.positionsAt(previous), MAX_CYCLES, TIGHT))
      throw system.failure("SHAKE", MAX_CYCLES);
    space.selection.gather(point, whole);
  }

  /** Keeps of a velocity, or of a gradient where masses are not used, only the part along the manifold. */
  keepTangent(vector: Vec, point: Vec): void {
    const { space, whole, system } = this;
    space.selection.scatter(whole.fill(0), vector);
    if (!system.solve("rattle", whole, space.positionsAt(point), MAX_CYCLES, TIGHT))
      throw system.failure("RATTLE", MAX_CYCLES);
    space.selection.gather(vector, whole);
  }
}
