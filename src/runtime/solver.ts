// What a solver and the job that drains it know of each other.
import type { Curve } from "../coordinates/curve.js";
import type { CellMotion } from "../coordinates/space.js";
import type { Molecule } from "../molecule/molecule.js";

/** What a solver yields after each step. */
export interface Step {
  stage: string;
  residual: number;
  /** The path as it stands. */
  curve: Curve;
  /** Set where the solver state does not hold all that the solver needs to go on from here. */
  unsaved?: boolean;
}

export type Solver<Result = void> = AsyncGenerator<Step, Result>;

export interface JobSpec {
  /** The workers' program, if it has tasks that the usual one lacks. */
  script?: string;
  name: string;
  start: Molecule;
  /** Left out by a job on one structure. */
  end?: Molecule;
  motion: CellMotion | undefined;
  /** What must not change between a run and its resumption. */
  settings: Record<string, unknown>;
  /** Writes the checkpoint every so many steps, instead of by the clock. */
  saveEvery?: number;
  /** Resumes by replaying the potential's answers, instead of from the solver state. */
  forceCache?: boolean;
}
