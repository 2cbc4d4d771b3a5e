// Which routes are tried, in rounds that do not depend on the workers, and which of their mechanisms is kept.
import type { ElectronicState } from "../../molecule/electrons.js";
import { JobGroup } from "../../runtime/job-group.js";
import type { Mechanism } from "../mechanism/result.js";
import { type Trial, moleculeOf } from "./attempt.js";
import { type CandidateRoute, type Routes, routesOf } from "./routes.js";
import type { Side } from "./side.js";
import { Trials } from "./trials.js";

const ROUND = 4;
const MAX_ROUNDS = 3;
/** One attempt may take this many force calls, and this many more for each atom. */
export const BUDGET = { calls: 1000, atom: 80 };
/** No ordinary reaction has a barrier this high, in eV, so a lower route is worth another round. */
const HIGH_BARRIER = 2;

/** A joined mechanism comes before one with a gap, and then the lowest. */
function bestOf(trials: Trial[]): Mechanism | undefined {
  const found = trials.flatMap(({ mechanism }) => mechanism ?? []);
  return found.sort(
    (a, b) => Number(b.converged) - Number(a.converged) || a.saddleEnergy - b.saddleEnergy,
  )[0];
}

/** The routes of each round. It stops once the lowest is one ordinary step, and each tied mapping has had its turn. */
function* roundsOf(
  { fewest, tied, others }: Routes,
  done: Trial[],
  attempts: number | undefined,
): Generator<CandidateRoute[]> {
  if (attempts) return yield [...fewest, ...(fewest.length < attempts ? others() : [])].slice(0, attempts);
  const own = [...fewest];
  yield own.splice(0, Math.min(ROUND, own.filter(({ strained }) => !strained).length));
  let rest: CandidateRoute[] | undefined;
  for (let round = 1; round < MAX_ROUNDS; round++) {
    const best = bestOf(done);
    const untried = tied - (fewest.length - own.length);
    if (
      best?.converged &&
      untried <= 0 &&
      (round > 1 || (best.steps.length === 1 && best.barrier < HIGH_BARRIER))
    )
      return;
    rest ??= others();
    const more = rest.splice(0, Math.max(ROUND - own.length, Math.min(ROUND / 2, ROUND - untried)));
    yield [...own.splice(0, ROUND - more.length), ...more];
  }
}

/** What the other attempts say against the lowest joined route. The first is the least strained, and so the likeliest. */
function doubtsOf({ barrier, saddleEnergy }: Mechanism, done: Trial[]): string[] {
  const failure = done.slice(0, barrier > HIGH_BARRIER ? ROUND : 1).find((trial) => trial.failure)?.failure;
  const { converged = true, steps = [], saddleEnergy: top = Infinity } = done[0].mechanism ?? {};
  const cause =
    failure ??
    (!converged && (steps.length === 0 || top < saddleEnergy) && "no saddle was found that joins the ends");
  return cause
    ? [
        `On a less strained route, ${cause.replace(/\.$/, "")}. A lower way, or one without a barrier, may lie there.`,
      ]
    : [];
}

interface Settings {
  state: ElectronicState;
  tolerance: number;
  seed?: number;
  attempts?: number;
}

/** Tries the routes between two sides. Returns each trial, the best mechanism if any, and the doubts about that. */
export async function tryRoutes(
  group: JobGroup,
  sides: Side[],
  { state, tolerance, seed = 0, attempts }: Settings,
) {
  const count = sides[0].atoms.length;
  const trials = await Trials.open(
    group,
    moleculeOf(sides[0], new Float64Array(3 * count), state, "The reaction"),
  );
  const [{ done }, warnings] = [trials, [] as string[]];
  try {
    const routes = routesOf(sides, seed, 2 * (attempts ?? 0));
    if (!routes.proven)
      warnings.push(
        "The atom mapping reached its limit of time, and may change more bonds than it must. Give the reacting atoms map numbers.",
      );
    for (const round of roundsOf(routes, done, attempts))
      await trials.run(
        round.map((route) => ({ route, state, tolerance, budget: BUDGET.calls + BUDGET.atom * count })),
      );
  } finally {
    trials.close();
  }
  const best = bestOf(done);
  return { done, best, warnings: [...warnings, ...(best?.converged ? doubtsOf(best, done) : [])] };
}
