import { doubles, rounded } from "../checks.js";
import { ConvergenceError } from "../errors.js";
import { inner } from "../math/small-algebra.js";
import { type Vec3, pointAt } from "../math/vec3.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Arena } from "../wasm/arena.js";
import { type ConstraintRows, ConstraintSystem, type Mode } from "../wasm/constraints.js";
import type { Vec } from "../wasm/vec.js";
import { GeometryConstraint, withAtomsAt } from "./constraint.js";
import { checkConstraints, writeRows, writeWeights } from "./rows.js";

export const MAX_CYCLES = 100;
/** A gradient counts as having turned at most this far, as a cosine, so that no correction is huge. */
const LEAST_COSINE = 0.3;

/** A user's constraint at some positions. */
interface Measured {
  error: number;
  /** Three numbers for each of its atoms. */
  gradient: number[];
}

function pick({ atoms }: GeometryConstraint, all: ArrayLike<number>): Vec3[] {
  return atoms.map(({ index }) => pointAt(all, index));
}

function measure(constraint: GeometryConstraint, positions: ArrayLike<number>): Measured {
  const { atoms } = constraint;
  const onlyFlat = constraint.atomgrad === GeometryConstraint.prototype.atomgrad;
  return withAtomsAt(atoms, pick(constraint, positions), () => {
    const rows = onlyFlat ? pick(constraint, constraint.gradient()) : constraint.atomgrad();
    const gradient = Array.from(doubles(rows, `the gradient of the ${constraint}`, 3 * atoms.length));
    return { error: constraint.error(), gradient };
  });
}

/**
 * SHAKE and RATTLE on a molecule's constraints. The kernel measures the built-in kinds itself. It holds each of a
 * user's own to a plane, which is moved until that constraint is met.
 */
export class ConstraintSolver {
  private readonly system: ConstraintSystem;
  private readonly builtIn: readonly GeometryConstraint[];
  private readonly own: GeometryConstraint[];
  private readonly weights: number[][] = [];
  private unmet: { constraint: GeometryConstraint; error: number } | undefined;

  constructor(arena: Arena, molecule: Molecule, useMasses: boolean) {
    const { constraints, atomCount } = molecule;
    this.own = constraints.filter((constraint) => !constraint?.builtIn);
    if (this.own.length > 0) checkConstraints(molecule);
    this.builtIn = this.own.length > 0 ? constraints.filter(({ builtIn }) => builtIn) : constraints;
    const fill = (rows: ConstraintRows) => {
      const weights = writeWeights(rows.weights, molecule, useMasses);
      this.weights.push(...this.own.map((constraint) => pick(constraint, weights).flat()));
      return writeRows(molecule, this.builtIn, rows);
    };
    const planes = this.own.map(({ atoms, tolerance }) => ({
      atoms: atoms.map(({ index }) => index),
      tolerance,
    }));
    this.system = new ConstraintSystem(arena, this.builtIn.length, atomCount, fill, planes);
  }

  /** Takes now the memory that the first solve would. */
  prepare(): void {
    this.system.prepare();
  }

  /** As `ConstraintSystem.solve`. */
  solve(mode: Mode, vector: Vec, reference: Vec, maxCycles: number, strictness = 1): boolean {
    const { system, own } = this;
    this.unmet = undefined;
    if (own.length === 0) return system.solve(mode, vector, reference, maxCycles, strictness);
    const measureAll = (at: Vec) => own.map((constraint) => measure(constraint, at.data));
    let normals = measureAll(reference);
    if (mode === "rattle") {
      system.setLinear(
        normals.flatMap(({ gradient }) => gradient),
        [],
      );
      return system.solve(mode, vector, reference, maxCycles, strictness);
    }
    for (let cycle = 0, held = false; ; cycle++) {
      const now = measureAll(vector);
      const ratios = now.map(({ error }, k) =>
        Number.isFinite(error) ? Math.abs(error) / own[k].tolerance : Infinity,
      );
      const worst = ratios.indexOf(Math.max(...ratios));
      if (held && ratios[worst] <= (cycle < maxCycles ? strictness : 1)) return true;
      if (cycle >= Math.max(1, maxCycles) || ratios[worst] === Infinity) {
        if (ratios[worst] > 1) this.unmet = { constraint: own[worst], error: now[worst].error };
        return false;
      }
      if (mode === "settle") normals = now;
      const targets = own.map((_, k) => this.planeFor(k, normals[k].gradient, now[k], vector));
      system.setLinear(
        normals.flatMap(({ gradient }) => gradient),
        targets,
      );
      // Well inside the tolerance, so that a plane which is met leaves its constraint room.
      held = system.solve(mode, vector, reference, maxCycles, strictness / 4);
    }
  }

  /** Where along `normal` a user's constraint will be met, by Newton's rule. */
  private planeFor(k: number, normal: number[], { error, gradient }: Measured, vector: Vec): number {
    const direction = normal.map((value, i) => value * this.weights[k][i]);
    const turn = inner(gradient, direction) / inner(normal, direction) || 1;
    return (
      inner(normal, pick(this.own[k], vector.data).flat()) -
      error / (Math.sign(turn) * Math.max(Math.abs(turn), LEAST_COSINE))
    );
  }

  /** The error that names the constraint which the last solve left furthest from its value. */
  failure(method: string, cycles: number): ConvergenceError {
    const { row, error: left } = this.unmet ? { row: 0, error: 0 } : this.system.worst;
    let rows = 0;
    const { constraint, error } = this.unmet ?? {
      constraint: [...this.builtIn, ...this.own].find(({ dof }) => (rows += dof) > row) as GeometryConstraint,
      error: left,
    };
    const unit = !constraint.builtIn ? "" : constraint.atoms.length > 2 ? " rad" : " Å";
    const state = Number.isFinite(error)
      ? `is still ${rounded(Math.abs(error), 3)}${unit} from its value`
      : "is not defined at these positions";
    return new ConvergenceError(
      `${method} stopped after ${cycles} cycles: the ${constraint} ${state}. Do two constraints conflict, or was the move too large?`,
    );
  }
}
