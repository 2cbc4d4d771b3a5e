// Attempts on some routes: on this thread, which reports its progress, and on workers beside it.
import type { Molecule } from "../../molecule/molecule.js";
import { type PlainMolecule, toPlain } from "../../molecule/transfer.js";
import type { Recipe } from "../../potentials/recipe.js";
import { Pacer } from "../../runtime/pacer.js";
import { Pool } from "../../runtime/workers/pool.js";
import { ATTEMPT, type Plan, type Trial, attempt, unpackTrial } from "./attempt.js";
import type { Series } from "./series.js";

export class Trials {
  readonly done: Trial[] = [];

  private constructor(
    private readonly series: Series,
    private readonly pool: Pool | undefined,
  ) {}

  /** A checkpoint or a budget needs the attempts in order, so the workers then serve their force calls instead. */
  static async open(series: Series, recipe: Recipe | undefined, molecule: Molecule): Promise<Trials> {
    const { workers = 1, checkpoint, maxForceCalls } = series.options;
    if (workers === 1 || !recipe || checkpoint || maxForceCalls) return new Trials(series, undefined);
    const setup = {
      molecule: toPlain(molecule),
      motion: undefined,
      rebuilder: recipe.rebuilder,
      data: recipe.dataFor(molecule),
    };
    const { script } = await import("../../generated/attempt-script.js");
    return new Trials(series, Pool.lease(workers - 1, setup, script));
  }

  async run(plans: Plan[]): Promise<void> {
    const { series, pool, done } = this;
    const pacer = new Pacer(series.options.signal);
    const [first, queue] = [done.length, plans.entries()];
    const lane = async (perform: (plan: Plan) => Promise<Trial>) => {
      for (const [k, plan] of queue) {
        // The two ends take a call each.
        if (series.left < 2) return;
        const trial = (done[first + k] = await perform({
          ...plan,
          budget: Math.min(plan.budget, series.left),
        }));
        series.forceCalls += trial.forceCalls;
      }
    };
    const onWorker = (workers: Pool) => async (plan: Plan) =>
      unpackTrial(
        (await pacer.unlessAborted(workers.run(ATTEMPT, plan, Infinity))).output as Trial<PlainMolecule>,
      );
    await Promise.all([
      lane((plan) => attempt(plan, series.next(undefined, pool ? 1 : series.options.workers))),
      ...Array.from({ length: pool?.size ?? 0 }, () => lane(onWorker(pool as Pool))),
    ]);
  }

  close(): void {
    this.pool?.release();
  }
}
