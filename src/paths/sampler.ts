import { isPromise } from "../checks.js";
import { BirkhoffError, InputError, PotentialError, messageOf } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { type Evaluation, type Potential, flawOf } from "../potentials/potential.js";
import { isBuiltIn } from "../potentials/recipe.js";
import type { Vec } from "../wasm/vec.js";
import type { Curve } from "./curve.js";
import type { Journal } from "./journal.js";
import type { Pacer } from "./pacer.js";
import type { Pool } from "./pool.js";
import { FORCES_AT, STRESS_AT, type Space } from "./space.js";

/** Thrown before a call that would pass the budget. The job catches it, and returns the best that it has. */
export class BudgetSpent extends BirkhoffError {}

/** The node to blame for a failure at a curve's point, if any. */
export type Blame = (index: number) => number | undefined;

function failure(node: number | undefined, what: string, cause?: unknown): PotentialError {
  return new PotentialError(`${node === undefined ? "The" : `At node ${node}, the`} potential ${what}`, {
    node,
    cause,
  });
}

/** The one way in which solvers call a potential. It counts the calls, checks the answers, and uses the workers. */
export class Sampler {
  calls = 0;
  budget = Infinity;
  pool: Pool | undefined;
  journal: Journal | undefined;
  /** Whether the potential has shown that it accepts these atoms. */
  answered = false;
  /** A built-in potential is handed this one molecule again and again; any other gets its own each time. */
  private readonly reused: Molecule | undefined;

  constructor(
    readonly space: Space,
    private readonly potential: Potential,
    private readonly pacer?: Pacer,
  ) {
    this.reused = isBuiltIn(potential) ? space.template.copy() : undefined;
  }

  /** Counts calls that are about to be made. */
  spend(calls: number): void {
    if (this.calls + calls > this.budget) throw new BudgetSpent("The budget of force calls is spent.");
    this.calls += calls;
  }

  /** Fills the energy, gradient and answer of the nodes from `from` up to `to`; by default the inner ones. */
  async evaluate(curve: Curve, from = 1, to = curve.nodes - 1, blame: Blame = (node) => node): Promise<void> {
    this.spend(to - from);
    const { journal, pool } = this;
    let first = from;
    for (let known; first < to && (known = journal?.recall(curve.point[first])); first++)
      curve.answer[first].set(known);
    const together = to - first > 1 && (pool || this.potential.evaluateBatch);
    if (together)
      await (pool ? this.wait(pool.evaluate(curve, first, to, blame)) : this.askAll(curve, first, to, blame));
    for (let i = from; i < to; i++) {
      if (i >= first && !together) {
        // Nodes after one that fails are never asked for.
        this.calls -= to - i - 1;
        const answer = this.ask(curve.point[i], blame(i));
        this.store(curve.answer[i], isPromise(answer) ? await answer : answer, blame(i));
        this.calls += to - i - 1;
      }
      journal?.record(curve.point[i], curve.answer[i]);
      curve.energies.data[i] = this.space.reduce(curve.gradient[i], curve.point[i], curve.answer[i]);
      if (!this.reused && this.pacer?.due()) await this.pacer.pause();
    }
    if (this.pacer?.due()) await this.pacer.pause();
  }

  /** Evaluates a curve of one point, which is no node of a path, and returns its energy. */
  async evaluateOne(single: Curve): Promise<number> {
    await this.evaluate(single, 0, 1, () => undefined);
    return single.energies.data[0];
  }

  /** Calls the potential at one point, uncounted. Its answer goes to `store`. */
  ask(point: Vec, node: number | undefined): Evaluation | Promise<Evaluation> {
    const fail = (cause: unknown): never => {
      this.pacer?.throwIfAborted();
      // At the ends, a potential's word on its input, such as a missing element, is about the user's file.
      throw cause instanceof InputError && !this.answered
        ? cause
        : failure(node, `failed: ${messageOf(cause)}`, cause);
    };
    try {
      const answer = this.potential.evaluate(this.space.decode(point, this.reused));
      return isPromise(answer) ? Promise.resolve(this.wait(answer)).catch(fail) : answer;
    } catch (cause) {
      return fail(cause);
    }
  }

  private wait<T>(promise: PromiseLike<T>): PromiseLike<T> {
    return this.pacer?.unlessAborted(promise) ?? promise;
  }

  private async askAll(curve: Curve, from: number, to: number, blame: Blame): Promise<void> {
    const molecules = curve.point.slice(from, to).map((point) => this.space.decode(point));
    let answers: Evaluation[] | undefined;
    try {
      answers = await this.wait(Promise.resolve(this.potential.evaluateBatch?.(molecules)));
    } catch (cause) {
      const index = cause instanceof PotentialError ? cause.node : undefined;
      this.pacer?.throwIfAborted();
      if (cause instanceof InputError && !this.answered) throw cause;
      throw failure(
        blame(from + (index ?? 0)),
        `failed${index === undefined ? ` on a batch of ${to - from}` : ""}: ${messageOf(cause)}`,
        cause,
      );
    }
    if (answers?.length !== molecules.length) {
      throw failure(
        blame(from),
        `returned ${answers?.length ?? "no"} results for a batch of ${molecules.length} structures.`,
      );
    }
    answers.forEach((answer, k) => this.store(curve.answer[from + k], answer, blame(from + k)));
  }

  /** Checks an answer, and lays it out as a curve keeps it. */
  store(out: Vec, answer: Evaluation, node: number | undefined): void {
    const flaw = this.reused
      ? undefined
      : flawOf(answer, this.space.template.atomCount, this.space.motion !== undefined);
    if (flaw) throw failure(node, `returned ${flaw}.`);
    const { data } = out;
    data[0] = answer.energy;
    if (answer.stress) data.set(answer.stress, STRESS_AT);
    else data[STRESS_AT] = NaN;
    data.set(answer.forces, FORCES_AT);
    this.answered = true;
  }
}
