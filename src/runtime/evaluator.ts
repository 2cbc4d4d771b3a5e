import { isPromise } from "../checks.js";
import { ANSWER } from "../coordinates/answer.js";
import type { Curve } from "../coordinates/curve.js";
import { Point } from "../coordinates/point.js";
import { type CellMotion, Space } from "../coordinates/space.js";
import { InputError, PotentialError, messageOf } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseAlternates } from "../molecule/overlap.js";
import { FlawedAnswer } from "../potentials/adapter.js";
import type { Answer, Calculator, Call, Method, Traits } from "../potentials/calculator.js";
import type { Arena } from "../wasm/arena.js";
import type { ForceCache } from "./checkpoint/force-cache.js";
import { ForceCheck } from "./force-check.js";
import { GuessStore } from "./guess-store.js";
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
  /** Hears what a long force call is doing. */
  onCallProgress: Call["onProgress"];
  /** Whether the potential has shown that it accepts these atoms. */
  answered = false;
  readonly traits: Traits;
  readonly guesses: GuessStore;

  private constructor(
    readonly space: Space,
    readonly method: Method,
    private readonly calculator: Calculator,
    /** What the calculator is shown, moved to each point. */
    private readonly subject: Molecule,
    private readonly pacer?: Pacer,
  ) {
    this.traits = calculator.traits;
    this.guesses = new GuessStore(space.arena, calculator.guessLength ?? 0);
  }

  /** Opens a potential on a job's first structure, whose bonds it will see wherever the atoms go. */
  static async open(
    arena: Arena,
    template: Molecule,
    motion: CellMotion | undefined,
    method: Method,
    pacer?: Pacer,
  ): Promise<Evaluator> {
    const subject = Object.assign(template.copy(), { bondSource: template.copy() });
    refuseAlternates(subject);
    const calculator = await method.open(subject);
    const space = new Space(arena, template, motion, Boolean(calculator.guessLength));
    return new Evaluator(space, method, calculator, subject, pacer);
  }

  close(): void {
    this.calculator.close?.();
  }

  /** @throws BudgetSpent unless so many more calls are within the budget. */
  afford(calls: number): void {
    this.pacer?.throwIfAborted();
    if (this.calls + calls > this.budget) throw new BudgetSpent("The budget of force calls is spent.");
  }

  /** Fills the energy, gradient and answer of each point, starting from the guess that it holds. */
  async evaluateAll(points: readonly Point[], blame: Blame = () => undefined): Promise<void> {
    this.afford(points.length);
    const { forceCache, pool } = this;
    const keys = forceCache ? points.map((point) => forceCache.keyOf(point)) : [];
    let recalled = 0;
    for (let known; recalled < points.length && (known = forceCache?.recall(keys[recalled])); recalled++)
      points[recalled].answer.set(known);
    const guesses = points.map(({ guessKey }, i) => (i < recalled ? undefined : this.guesses.get(guessKey)));
    const together = points.length - recalled > 1 && (pool || this.calculator.calculateAll);
    this.calls += together ? points.length : recalled;
    if (together) {
      const [rest, starts] = [points.slice(recalled), guesses.slice(recalled)];
      const blameRest = (index: number) => blame(recalled + index);
      if (pool) {
        const next = await this.wait(spreadOver(pool, rest, starts, blameRest));
        rest.forEach((point, k) => (point.guessKey = this.guesses.put(next[k])));
      } else await this.askAll(rest, starts, blameRest);
    }
    for (let i = 0; i < points.length; i++) {
      if (i >= recalled && !together) {
        const answer = this.ask(points[i], blame(i), guesses[i]);
        this.store(points[i], isPromise(answer) ? await answer : answer, blame(i));
      }
      if (i >= recalled) forceCache?.record(keys[i], points[i].answer);
      points[i].reduce();
      this.forceCheck?.observe(points[i]);
      // Answers that came together are all recorded before a pause can end the run.
      if (!together && i + 1 < points.length && this.pacer?.due()) await this.pacer.pause();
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
  async recomputeWithoutGuess(point: Point): Promise<number> {
    if (!this.calculator.guessLength) return 0;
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

  /** One call on any structure of the job's atoms, outside the force cache. */
  calculate(molecule: Molecule, call: Call, node?: number): Answer | Promise<Answer> {
    this.calls++;
    try {
      const answer = this.calculator.calculate(molecule, {
        ...call,
        signal: this.pacer?.signal,
        onProgress: this.onCallProgress,
      });
      return isPromise(answer)
        ? Promise.resolve(this.wait(answer)).catch((cause) => this.fail(cause, node))
        : answer;
    } catch (cause) {
      return this.fail(cause, node);
    }
  }

  /** Calls the potential at one point. Its answer goes to `store`. */
  ask(point: Point, node: number | undefined, guess?: Float64Array): Answer | Promise<Answer> {
    return this.calculate(this.space.decode(point.x, this.subject), { want: "forces", guess }, node);
  }

  private fail(cause: unknown, node: number | undefined, where = ""): never {
    this.pacer?.throwIfAborted();
    if (cause instanceof FlawedAnswer) throw failure(node, cause.message);
    this.onFailure?.(cause);
    // At the ends, a potential's word on its input, such as a missing element, is about the user's file.
    if (cause instanceof InputError && !this.answered) throw cause;
    throw failure(node, `failed${where}: ${messageOf(cause)}`, cause);
  }

  private wait<T>(promise: PromiseLike<T>): PromiseLike<T> {
    return this.pacer?.unlessAborted(promise) ?? promise;
  }

  private async askAll(points: Point[], guesses: (Float64Array | undefined)[], blame: Blame): Promise<void> {
    const molecules = points.map((point) => this.space.decode(point.x, this.subject.copy()));
    const calls = guesses.map((guess): Call => ({ want: "forces", guess, signal: this.pacer?.signal }));
    let answers: (Answer | Error)[];
    try {
      answers = await this.wait((this.calculator as Required<Calculator>).calculateAll(molecules, calls));
    } catch (cause) {
      const index = cause instanceof PotentialError ? cause.node : undefined;
      this.fail(cause, blame(index ?? 0), index === undefined ? ` on a batch of ${points.length}` : "");
    }
    answers.forEach((answer, k) =>
      answer instanceof Error ? this.fail(answer, blame(k)) : this.store(points[k], answer, blame(k)),
    );
  }

  /** Lays an answer out as a point keeps it. */
  store(point: Point, { energy, forces, stress, guess }: Answer, node: number | undefined): void {
    if (this.space.motion && !stress) throw failure(node, "returned no stress, which a moving cell needs.");
    const { data } = point.answer;
    data[ANSWER.energy] = energy;
    if (stress) data.set(stress, ANSWER.stress);
    else data[ANSWER.stress] = NaN;
    data.set(forces, ANSWER.forces);
    if (this.calculator.guessLength) point.guessKey = this.guesses.put(guess);
    this.answered = true;
  }
}
