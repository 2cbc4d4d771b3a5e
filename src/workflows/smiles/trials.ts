// Attempts on some routes: on this thread, which reports its progress, and on workers beside it.
import type { Molecule } from "../../molecule/molecule.js";
import { type PlainMolecule, toPlain } from "../../molecule/transfer.js";
import { JobGroup } from "../../runtime/job-group.js";
import { BudgetSpent } from "../../runtime/pacer.js";
import { Pool } from "../../runtime/workers/pool.js";
import { ATTEMPT, type Plan, type Trial, attempt, unpackTrial } from "./attempt.js";

export class Trials {
  readonly done: Trial[] = [];

  private constructor(
    private readonly group: JobGroup,
    private readonly pool: Pool | undefined,
  ) {}

  /** A checkpoint or a budget needs the attempts in order, so the workers then serve their force calls instead. */
  static async open(group: JobGroup, molecule: Molecule): Promise<Trials> {
    const { workers = 1, checkpoint, maxForceCalls } = group.options;
    const { fit } = await group.potential();
    if (workers === 1 || !fit || checkpoint || maxForceCalls) return new Trials(group, undefined);
    const setup = {
      molecule: toPlain(molecule),
      motion: undefined,
      potential: fit(molecule),
    };
    const { script } = await import("../../generated/attempt-script.js");
    return new Trials(group, Pool.lease(workers - 1, setup, script));
  }

  async run(plans: Plan[]): Promise<void> {
    const { group, pool, done } = this;
    const [queue, finished] = [plans.entries(), [] as Trial[]];
    const lane = async (perform: (plan: Plan) => Promise<Trial>) => {
      // The two ends take a call each.
      for (const [k, plan] of queue) if (group.canStart(2)) finished[k] = await perform(plan);
    };
    const onWorker = (workers: Pool) => async (plan: Plan) => {
      const { output } = await group.pacer.unlessAborted(workers.run(ATTEMPT, plan, Infinity));
      const trial = unpackTrial(output as Trial<PlainMolecule>);
      group.forceCalls += trial.forceCalls;
      return trial;
    };
    const lanes = [
      lane((plan) => attempt(plan, group, pool ? 1 : undefined)),
      ...Array.from({ length: pool?.size ?? 0 }, () => lane(onWorker(pool as Pool))),
    ];
    // A run that is stopped keeps the attempts that are done.
    await Promise.all(
      lanes.map((one) => one.catch((error) => error instanceof BudgetSpent || Promise.reject(error))),
    );
    done.push(...finished.filter(Boolean));
  }

  close(): void {
    this.pool?.release();
  }
}
