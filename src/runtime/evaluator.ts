import { isPromise } from "../checks.js";
import type { Curve } from "../coordinates/curve.js";
import { Point } from "../coordinates/point.js";
import { type CellMotion, Space } from "../coordinates/space.js";
import { InputError, PotentialError, messageOf } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { type Evaluation, type Potential, flawOf, setUpPotential } from "../potentials/potential.js";
import { type Kernel, originOf } from "../potentials/recipe.js";
import type { Arena } from "../wasm/arena.js";
import { FORCES_AT, STRESS_AT } from "../wasm/force-field.js";
import type { ForceCache } from "./checkpoint/force-cache.js";
import { ForceCheck } from "./force-check.js";
import { BudgetSpent, type Pacer } from "./pacer.js";
import { spreadOver } from "./workers/batch.js";
import type { TaskName } from "./workers/messages.js";
import type { Pool } from "./workers/pool.js";

/** The node to blame for a failure at one of some points, if any. */
export type Blame = (index: number) => number | undefined;

/** Two solutions at one point are the same if their energies are this close, in eV. */
const SAME_SOLUTION = 1e-5;

function failure(node: number | undefined, what: string, cause?: unknown): PotentialError {
  return new PotentialError(`${node === undefined ? "The" : `At node ${node}, the`} potential ${what}`, {
    node,
    cause,
  });
}

/** All that a solver of one point at a time needs. */
export type PointEvaluator = Pick<Evaluator, "space" | "evaluateOne">;

/** The one way in which solvers call a potential. It counts the calls, checks the answers, and uses the workers. */
export class Evaluator {
  calls = 0;
  budget = Infinity;
  pool: Pool | undefined;
  forceCache: ForceCache | undefined;
  forceCheck: ForceCheck | undefined;
  /** Hears of each failure of the potential, also of those that a solver steps back from. */
  onFailure: ((cause: unknown) => void) | undefined;
  /** Whether the potential has shown that it accepts these atoms. */
  answered = false;
  /** A kernel is handed this one molecule again and again; any other potential gets its own each time. */
  readonly builtIn: { kernel: Kernel; molecule: Molecule } | undefined;

  private constructor(
    readonly space: Space,
    readonly potential: Potential,
    /** What the potential is shown, moved to each point. */
    private readonly subject: Molecule,
    private readonly pacer?: Pacer,
  ) {
    const kernel = originOf(potential)?.kernel;
    this.builtIn = kernel && { kernel, molecule: subject.copy() };
  }

  /** Sets a potential up for a job's first structure, whose bonds it will see wherever the atoms go. */
  static async open(
    arena: Arena,
    template: Molecule,
    motion: CellMotion | undefined,
    given: Potential,
    pacer?: Pacer,
  ): Promise<Evaluator> {
    const subject = Object.assign(template.copy(), { bondSource: template.copy() });
    const potential = await setUpPotential(given, subject);
    return new Evaluator(
      new Space(arena, template, motion, potential.guessLength),
      potential,
      subject,
      pacer,
    );
  }

  /** Whether the potential iterates from a guess, so that its calls are slow and their last digits are noise. */
  get iterative(): boolean {
    return this.space.answerLength > this.space.guessAt;
  }

  /** @throws BudgetSpent unless so many more calls are within the budget. */
  afford(calls: number): void {
    this.pacer?.throwIfAborted();
    if (this.calls + calls > this.budget) throw new BudgetSpent("The budget of force calls is spent.");
  }

  /** Fills the energy, gradient and answer of each point, starting from the guess that it holds. */
  async evaluateAll(points: readonly Point[], blame: Blame = () => undefined): Promise<void> {
    this.afford(points.length);
    const { forceCache, pool, builtIn } = this;
    const keys = forceCache ? points.map((point) => forceCache.keyOf(point)) : [];
    let recalled = 0;
    for (let known; recalled < points.length && (known = forceCache?.recall(keys[recalled])); recalled++)
      points[recalled].answer.set(known);
    const together = points.length - recalled > 1 && (pool || this.potential.evaluateBatch);
    this.calls += together ? points.length : recalled;
    if (together) {
      const [rest, blameRest] = [points.slice(recalled), (index: number) => blame(recalled + index)];
      await (pool ? this.wait(spreadOver(pool, rest, blameRest)) : this.askAll(rest, blameRest));
    }
    for (let i = 0; i < points.length; i++) {
      if (i >= recalled && !together) {
        const pending = this.askInto(points[i], blame(i));
        if (pending) await pending;
      }
      if (i >= recalled) forceCache?.record(keys[i], points[i].answer);
      points[i].reduce();
      this.forceCheck?.observe(points[i]);
      // Answers that came together are all recorded before a pause can end the run.
      if (!together && (!builtIn || this.iterative) && this.pacer?.due()) await this.pacer.pause();
    }
    if (this.forceCheck?.inDoubt) await this.forceCheck.settle();
    if (this.pacer?.due()) await this.pacer.pause();
  }

  /** The same for a curve's nodes from `from` up to `to`; by default the inner ones. */
  evaluate(curve: Curve, from = 1, to = curve.nodes - 1, blame: Blame = (node) => node): Promise<void> {
    return this.evaluateAll(curve.image.slice(from, to), (index) => blame(from + index));
  }

  /** The same for a point that is no node of a path. */
  evaluateOne(point: Point): Promise<void> {
    return this.evaluateAll([point]);
  }

  /**
   * Where there are several solutions, as of an SCF, a guess may have carried one along that a cold start does not find.
   * If so, this gives the point the cold answer, and returns by how much its energy rose. Otherwise it returns 0.
   */
  async restartCold(point: Point): Promise<number> {
    if (!this.iterative) return 0;
    const cold = new Point(this.space).copy(point).guessFrom();
    await this.evaluateOne(cold);
    const rise = cold.energy - point.energy;
    if (Math.abs(rise) < SAME_SOLUTION) return 0;
    point.copy(cold);
    return rise;
  }

  /** Has a worker do a task within `budget` force calls, and counts those. */
  async delegate<Input, Output>(
    pool: Pool,
    task: TaskName<Input, Output>,
    input: Input,
    budget: number,
  ): Promise<Output> {
    const { output, calls } = await pool.run(task, input, budget);
    this.calls += calls;
    if (output === undefined) throw new BudgetSpent("The budget of force calls is spent.");
    return output;
  }

  private moleculeAt(point: Point): Molecule {
    return this.space.decode(point.x, this.subject.copy());
  }

  /** Calls the potential at one point. Its answer goes to `store`. */
  ask(point: Point, node: number | undefined): Evaluation | Promise<Evaluation> {
    this.calls++;
    try {
      const [molecule, guess] = [this.moleculeAt(point), point.guess?.slice()];
      const answer = guess ? this.potential.evaluate(molecule, guess) : this.potential.evaluate(molecule);
      return isPromise(answer)
        ? Promise.resolve(this.wait(answer)).catch((cause) => this.fail(cause, node))
        : answer;
    } catch (cause) {
      return this.fail(cause, node);
    }
  }

  /** Asks and stores. It returns a promise only if the potential does. */
  private askInto(point: Point, node: number | undefined): Promise<void> | void {
    const { builtIn } = this;
    if (!builtIn) {
      const answer = this.ask(point, node);
      return isPromise(answer)
        ? answer.then((ready) => this.store(point, ready, node))
        : this.store(point, answer, node);
    }
    this.calls++;
    try {
      point.answer.set(builtIn.kernel(this.space.decode(point.x, builtIn.molecule), point.guess));
    } catch (cause) {
      this.fail(cause, node);
    }
    this.answered = true;
  }

  private fail(cause: unknown, node: number | undefined, where = ""): never {
    this.pacer?.throwIfAborted();
    this.onFailure?.(cause);
    // At the ends, a potential's word on its input, such as a missing element, is about the user's file.
    if (cause instanceof InputError && !this.answered) throw cause;
    throw failure(node, `failed${where}: ${messageOf(cause)}`, cause);
  }

  private wait<T>(promise: PromiseLike<T>): PromiseLike<T> {
    return this.pacer?.unlessAborted(promise) ?? promise;
  }

  private async askAll(points: Point[], blame: Blame): Promise<void> {
    const molecules = points.map((point) => this.moleculeAt(point));
    const guesses: [(Float64Array | undefined)[]] | [] = this.iterative
      ? [points.map(({ guess }) => guess?.slice())]
      : [];
    let answers: Evaluation[] | undefined;
    try {
      answers = await this.wait(Promise.resolve(this.potential.evaluateBatch?.(molecules, ...guesses)));
    } catch (cause) {
      const index = cause instanceof PotentialError ? cause.node : undefined;
      this.fail(cause, blame(index ?? 0), index === undefined ? ` on a batch of ${points.length}` : "");
    }
    if (answers?.length !== points.length) {
      throw failure(
        blame(0),
        `returned ${answers?.length ?? "no"} results for a batch of ${points.length} structures.`,
      );
    }
    answers.forEach((answer, k) => this.store(points[k], answer, blame(k)));
  }

  /** Checks an answer, and lays it out as a point keeps it. */
  store(point: Point, answer: Evaluation, node: number | undefined): void {
    const { template, motion, guessAt } = this.space;
    const flaw = flawOf(answer, template.atomCount, motion !== undefined, this.potential.guessLength);
    if (flaw) throw failure(node, `returned ${flaw}.`);
    const { data } = point.guessFrom().answer;
    data[0] = answer.energy;
    if (answer.stress) data.set(answer.stress, STRESS_AT);
    else data[STRESS_AT] = NaN;
    data.set(answer.forces, FORCES_AT);
    if (this.iterative && answer.guess) {
      data[guessAt] = 1;
      data.set(answer.guess, guessAt + 1);
    }
    this.answered = true;
  }
}
