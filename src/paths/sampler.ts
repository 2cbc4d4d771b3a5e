import { isPromise } from "../checks.js";
import { BirkhoffError, InputError, PotentialError, messageOf } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { type Evaluation, type Potential, flawOf } from "../potentials/potential.js";
import { type Kernel, originOf } from "../potentials/recipe.js";
import { FORCES_AT, STRESS_AT } from "../wasm/force-field.js";
import type { Vec } from "../wasm/vec.js";
import type { Curve } from "./curve.js";
import type { Journal } from "./journal.js";
import type { Pacer } from "./pacer.js";
import type { Pool } from "./pool.js";
import type { Space } from "./space.js";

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
  /** A kernel is handed this one molecule again and again; any other potential gets its own each time. */
  private readonly builtIn: { kernel: Kernel; molecule: Molecule } | undefined;

  constructor(
    readonly space: Space,
    private readonly potential: Potential,
    private readonly pacer?: Pacer,
  ) {
    const kernel = originOf(potential)?.kernel;
    this.builtIn = kernel && { kernel, molecule: space.template.copy() };
  }

  /** @throws BudgetSpent unless so many more calls are within the budget. */
  afford(calls: number): void {
    if (this.calls + calls > this.budget) throw new BudgetSpent("The budget of force calls is spent.");
  }

  /** Fills the energy, gradient and answer of the nodes from `from` up to `to`; by default the inner ones. */
  async evaluate(curve: Curve, from = 1, to = curve.nodes - 1, blame: Blame = (node) => node): Promise<void> {
    this.afford(to - from);
    const { journal, pool, builtIn } = this;
    let unknown = from;
    for (let known; unknown < to && (known = journal?.recall(curve.point[unknown])); unknown++)
      curve.answer[unknown].set(known);
    const together = to - unknown > 1 && (pool || this.potential.evaluateBatch);
    this.calls += (together ? to : unknown) - from;
    if (together)
      await (pool
        ? this.wait(pool.evaluate(curve, unknown, to, blame))
        : this.askAll(curve, unknown, to, blame));
    for (let i = from; i < to; i++) {
      if (i >= unknown && !together) {
        const pending = this.askInto(curve.answer[i], curve.point[i], blame(i));
        if (pending) await pending;
      }
      journal?.record(curve.point[i], curve.answer[i]);
      curve.energies.data[i] = this.space.reduce(curve.gradient[i], curve.point[i], curve.answer[i]);
      if (!builtIn && this.pacer?.due()) await this.pacer.pause();
    }
    if (this.pacer?.due()) await this.pacer.pause();
  }

  /** Evaluates a curve of one point, which is no node of a path, and returns its energy. */
  async evaluateOne(single: Curve): Promise<number> {
    await this.evaluate(single, 0, 1, () => undefined);
    return single.energies.data[0];
  }

  /** Calls the potential at one point. Its answer goes to `store`. */
  ask(point: Vec, node: number | undefined): Evaluation | Promise<Evaluation> {
    this.calls++;
    try {
      const answer = this.potential.evaluate(this.space.decode(point));
      return isPromise(answer)
        ? Promise.resolve(this.wait(answer)).catch((cause) => this.fail(cause, node))
        : answer;
    } catch (cause) {
      return this.fail(cause, node);
    }
  }

  /** Asks and stores. It returns a promise only if the potential does. */
  private askInto(out: Vec, point: Vec, node: number | undefined): Promise<void> | void {
    const { builtIn } = this;
    if (!builtIn) {
      const answer = this.ask(point, node);
      return isPromise(answer)
        ? answer.then((ready) => this.store(out, ready, node))
        : this.store(out, answer, node);
    }
    this.calls++;
    try {
      out.set(builtIn.kernel(this.space.decode(point, builtIn.molecule)));
    } catch (cause) {
      this.fail(cause, node);
    }
    this.answered = true;
  }

  private fail(cause: unknown, node: number | undefined, where = ""): never {
    this.pacer?.throwIfAborted();
    // At the ends, a potential's word on its input, such as a missing element, is about the user's file.
    if (cause instanceof InputError && !this.answered) throw cause;
    throw failure(node, `failed${where}: ${messageOf(cause)}`, cause);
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
      this.fail(cause, blame(from + (index ?? 0)), index === undefined ? ` on a batch of ${to - from}` : "");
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
    const flaw = flawOf(answer, this.space.template.atomCount, this.space.motion !== undefined);
    if (flaw) throw failure(node, `returned ${flaw}.`);
    const { data } = out;
    data[0] = answer.energy;
    if (answer.stress) data.set(answer.stress, STRESS_AT);
    else data[STRESS_AT] = NaN;
    data.set(answer.forces, FORCES_AT);
    this.answered = true;
  }
}
