import { InputError, PotentialError } from "../../errors.js";
import { convergePath, exactBand } from "../barrier/full-path.js";
import { routeOf } from "../barrier/route.js";
import { BarrierSearch } from "../barrier/search.js";
import { Curve } from "../curve.js";
import type { Job, Solver } from "../job.js";
import { Equation } from "./equation.js";
import { Explorer, type Resolution, type Trial, trialOf } from "./explorer.js";
import { iterateWholeCurve } from "./fixed-point.js";
import { Guide } from "./guide.js";
import { planForDuration, planForEnergy, planForLowest } from "./plans.js";
import { type Target, lengthsOf, speedAt } from "./timing.js";

/** The nodes of a guide, and the force across the minimum-energy path that is small enough for one, in eV/Å. */
const GUIDE_NODES = 13;
const GUIDE_TOLERANCE = 0.01;
/** Without a target, the search ends within this share of the barrier above the saddle. */
const LOW_ENOUGH = 0.07;

/** The search for a trajectory: the fast iteration from the line, and then the root finder from many starts. */
export class TrajectorySearch {
  private readonly explorer: Explorer;
  private readonly state;
  /** The best curve and its figures; the energies of all the trajectories found; and the two guides. */
  private readonly kept;

  /** @param target Without one, it looks for the lowest energy. */
  constructor(
    private readonly job: Job,
    private readonly target: Target | undefined,
    private readonly resolution: Resolution,
  ) {
    this.state = job.ledger.record("search", { stage: 0, move: 0, saddle: NaN });
    this.kept = job.ledger.arrays("search", ["figures", "curve", "found", "path", "line"]);
    this.explorer = new Explorer(job, resolution);
    this.explorer.onTrial = (trial, aim) => this.consider(trial, aim);
  }

  get best(): Trial | undefined {
    const [nodes, energy, duration, residual] = this.kept.figures;
    return nodes ? { all: this.kept.curve, nodes, energy, duration, residual } : undefined;
  }

  get found(): number[] {
    return [...this.kept.found];
  }

  /** The energy of the saddle, if one was looked for and found. */
  get saddleEnergy(): number | undefined {
    return Number.isNaN(this.state.saddle) ? undefined : this.state.saddle;
  }

  get converged(): boolean {
    return (this.best?.residual ?? Infinity) <= this.resolution.tolerance;
  }

  private consider(trial: Trial, aim: Target): void {
    const { best, target, kept } = this;
    const converged = trial.residual <= this.resolution.tolerance;
    if (converged) kept.found = Float64Array.of(...kept.found, trial.energy);
    if (target && JSON.stringify(aim) !== JSON.stringify(target)) return;
    const better =
      !best ||
      (this.converged ? converged && !target && trial.energy < best.energy : trial.residual < best.residual);
    if (!better) return;
    kept.figures = Float64Array.of(trial.nodes, trial.energy, trial.duration, trial.residual);
    kept.curve = trial.all;
  }

  /** The straight line, and for a target the fast iteration from it. */
  private async *fromLine(): Solver {
    const { job, target, resolution, explorer } = this;
    const { ends, ledger, sampler, space } = job;
    const speed =
      target && "energy" in target ? speedAt(target.energy, ends.energies.data[ends.highest]) : Infinity;
    const aim = target ?? { energy: ends.energies.data[ends.highest] };
    const nodes = explorer.fullSize("duration" in aim ? aim.duration : lengthsOf(ends)[0] / speed);
    const equation = new Equation(ledger.curve("curve", space, nodes), aim);
    const state = ledger.record("global", { started: 0 });
    if (!state.started) {
      if (sampler.calls + nodes - 2 > sampler.budget) throw job.budgetTooSmall();
      await sampler.evaluate(equation.curve.straighten(ends));
      state.started = 1;
    }
    try {
      equation.update();
      if (equation.allowed) yield* iterateWholeCurve(job, equation.curve, aim, resolution.tolerance);
    } finally {
      equation.update();
      this.consider(trialOf(equation), aim);
    }
  }

  private async *findGuides(): Solver {
    const { job, kept } = this;
    const line = new Curve(job.space, GUIDE_NODES).straighten(job.ends);
    const search = new BarrierSearch(job, GUIDE_TOLERANCE / 10);
    const unlessItFails = async function* (stage: () => Solver): Solver {
      try {
        for await (const step of stage()) yield { ...step, unsaved: true };
      } catch (error) {
        // One guide may do without the other.
        if (!(error instanceof PotentialError) || kept.path.length + kept.line.length === 0) throw error;
      }
    };
    await job.sampler.evaluate(line).then(
      () => (kept.line = line.all.toArray()),
      (error) => (error instanceof PotentialError ? undefined : Promise.reject(error)),
    );
    yield* unlessItFails(() => search.run(GUIDE_NODES));
    if (!search.best) return;
    const { curve, top, mode } = routeOf(job, search.best, GUIDE_NODES);
    if (mode)
      yield* unlessItFails(() =>
        convergePath(
          exactBand(job.sampler, search.terrain, curve, GUIDE_TOLERANCE),
          top,
          GUIDE_TOLERANCE,
          40,
        ),
      );
    kept.path = curve.all.toArray();
    if (mode) this.state.saddle = curve.energies.data[top];
  }

  async *run(): Solver {
    const { job, state, target, explorer, kept } = this;
    const { ledger, ends } = job;
    const done = () => target !== undefined && this.converged;
    const saved = () => ({
      stage: "search",
      residual: Math.min(this.best?.residual ?? Infinity, Number.MAX_VALUE),
      curve: this.best ? explorer.curveOf(this.best) : ends,
    });
    const stages: (() => Solver<unknown> | undefined)[] = [
      () => (target ? this.fromLine() : undefined),
      () =>
        target && this.best && this.best.residual < Infinity
          ? explorer.reach(this.best, target, this.best.duration)
          : undefined,
      () => this.findGuides(),
    ];
    const finish = (move: () => Solver<unknown> | undefined, count: () => void) =>
      ledger.scoped(async function* (): Solver {
        yield* ledger.scoped(async function* () {
          yield* move() ?? [];
        });
        count();
        if (!done()) yield saved();
      });
    while (state.stage < stages.length && !done()) yield* finish(stages[state.stage], () => state.stage++);
    if (done()) return;

    const guides = [kept.path, kept.line]
      .filter((all) => all.length > 0)
      .map((all) => new Guide(explorer.curveOf({ all, nodes: GUIDE_NODES })));
    if (guides.length === 0)
      throw new InputError(
        "The straight line makes atoms collide, and no way round was found. Check that the atoms are in one order in both ends.",
      );
    const scene = { explorer, guides, best: () => this.best, found: () => this.found };
    const bottom = Math.min(...ends.energies.data);
    const moves = !target
      ? planForLowest(scene, bottom, LOW_ENOUGH)
      : "energy" in target
        ? planForEnergy(scene, target.energy, bottom)
        : planForDuration(scene, target.duration);
    while (state.move < moves.length && !done()) yield* finish(moves[state.move], () => state.move++);
  }
}
