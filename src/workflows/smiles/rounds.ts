// Which routes are tried, in rounds that do not depend on the workers, and which of their chains is kept. Breadth comes
// first: one or two conformations of each likely mapping. Only the mappings that may be the best then get more.
import { rounded } from "../../checks.js";
import type { ElectronicState } from "../../molecule/electrons.js";
import { moleculesIn } from "../../molecule/graph.js";
import type { JobGroup } from "../../runtime/job-group.js";
import { type Chain, type ChainPoint, energySpanOf, topOf } from "../mechanism/chain.js";
import { changeBetween } from "../mechanism/describe.js";
import { NETWORK_SEARCH } from "../mechanism/tuning.js";
import { type Trial, moleculeOf } from "./attempt.js";
import { type Mapping, type Mappings, mappingsOf } from "./mappings.js";
import { type CandidateRoute, routesOf } from "./routes.js";
import { type Side, atomsAs, neighboursIn } from "./side.js";
import { Trials } from "./trials.js";
import { ROUTE_SEARCH } from "./tuning.js";

export type Searched = Trial & { chain: Chain };

/** A mapping's routes, the least strained first, and how many of them have been tried. */
interface Candidate extends Mapping {
  routes: CandidateRoute[];
  tried: number;
}

export interface RouteSettings {
  state: ElectronicState;
  tolerance: number;
  seed?: number;
  attempts?: number;
}

/** The end of a chain that lies higher, 0 or 1. */
function higherEndOf(points: ChainPoint[]): number {
  return Number(points[points.length - 1].energy > points[0].energy);
}

/**
 * Whether a side of one molecule reacts by itself on a route. It has then been put into a conformer that is no minimum,
 * past the barrier of getting there, so the route counts only if no other is found.
 */
function losesAnEnd({ route: { sides }, chain: { points } }: Searched): boolean {
  const slides = (end: number) =>
    topOf(points) === -Infinity && points.length > 1 && higherEndOf(points) === end;
  return sides.some(
    (side, end) =>
      moleculesIn(neighboursIn(side)).length === 1 &&
      (slides(end) || !atomsAs(points[end * (points.length - 1)].molecule, side)),
  );
}

/** What routes are compared by: the highest point that they must pass. Of reactants that fall together, those that fall furthest are kept. */
function levelOf({ chain: { points, climbsTo } }: Searched): number {
  const energies = points.map(({ energy }) => energy);
  if (climbsTo !== undefined) return climbsTo;
  if (higherEndOf(points) === 1 && points.some(({ after }) => after === "slope"))
    return Math.max(...energies) + NETWORK_SEARCH.trifle;
  return topOf(points) > -Infinity ? topOf(points) : Math.min(...energies);
}

/** The chains of some trials: the joined ones first, and among them the lowest. */
function ranked(trials: Trial[]): Searched[] {
  const keyed = trials.flatMap((trial) => {
    const { chain } = trial;
    if (!chain) return [];
    return {
      trial: trial as Searched,
      key: [Number(!chain.converged), Number(losesAnEnd(trial as Searched)), levelOf(trial as Searched)],
    };
  });
  return keyed
    .sort((a, b) => a.key.map((value, k) => value - b.key[k]).find(Boolean) ?? 0)
    .map(({ trial }) => trial);
}

function trialsOf({ sides }: Mapping, done: Trial[]): Trial[] {
  return done.filter(({ route }) => `${route.sides[1].bonds}` === `${sides[1].bonds}`);
}

class Rounds {
  readonly candidates: Candidate[];

  constructor(
    private readonly mappings: Mappings,
    private readonly done: Trial[],
    private readonly settings: RouteSettings,
  ) {
    this.candidates = this.embedded(mappings.likely, ROUTE_SEARCH.breadth.likely);
  }

  /** The least strained of some mappings. A relay comes first, since a chemist who writes a catalyst means it to act. */
  private embedded(mappings: Mapping[], most: number): Candidate[] {
    const { seed = 0, attempts = 0 } = this.settings;
    const all = mappings
      .map((mapping) => ({ ...mapping, routes: routesOf(mapping.sides, seed, 2 * attempts), tried: 0 }))
      .filter(({ routes }) => routes.length > 0)
      .sort((a, b) => b.relays - a.relays || a.routes[0].strain - b.routes[0].strain);
    const direct = all.find(({ relays }) => relays === 0);
    return all.filter((one, k) => k < Math.max(most, attempts) || one === direct);
  }

  /** The chain of a mapping that joins the ends lowest. */
  bestOf(candidate: Candidate): Searched | undefined {
    return ranked(trialsOf(candidate, this.done)).find(({ chain }) => chain.converged);
  }

  /** The next routes of each candidate, up to a depth. Strained ones are left out, but for the first two. */
  private take(candidates: Candidate[], depth: number, alsoStrained = false): CandidateRoute[] {
    return candidates.flatMap((candidate) => {
      const routes = candidate.routes
        .filter(({ strained }, k) => k < 2 || alsoStrained || !strained)
        .slice(candidate.tried, depth);
      candidate.tried += routes.length;
      return routes;
    });
  }

  /** The mappings that may be the best: the lowest so far, and the likeliest if it has not joined the ends yet. */
  private contenders(): Candidate[] {
    const level = (one: Candidate) => levelOf(this.bestOf(one) as Searched);
    const joined = this.candidates.filter((one) => this.bestOf(one)).sort((a, b) => level(a) - level(b));
    const near = joined.filter((one) => level(one) <= level(joined[0]) + ROUTE_SEARCH.contending);
    const open = this.candidates.slice(0, ROUTE_SEARCH.contenders).filter((one) => !joined.includes(one));
    return [...near.slice(0, ROUTE_SEARCH.contenders), ...open];
  }

  /** The routes of each round. */
  *all(): Generator<CandidateRoute[]> {
    const [
      {
        candidates,
        settings: { attempts },
      },
      { depth, breadth, highBarrier },
    ] = [this, ROUTE_SEARCH];
    const lessLikely = () => {
      const more = this.embedded(this.mappings.lessLikely(), breadth.lessLikely);
      candidates.push(...more);
      return more;
    };
    if (attempts) {
      const inTurn = (list: Candidate[]) =>
        Array.from({ length: attempts }, (_, k) => this.take(list, k + 1, true)).flat();
      const likely = inTurn(candidates);
      return yield [...likely, ...(likely.length < attempts ? inTurn(lessLikely()) : [])].slice(0, attempts);
    }
    yield [...this.take(candidates.slice(0, ROUTE_SEARCH.contenders), 2), ...this.take(candidates, 1)];
    yield this.take(this.contenders(), depth.usual);
    const [best] = ranked(this.done);
    if (best?.chain.converged && !losesAnEnd(best) && energySpanOf(best.chain.points) < highBarrier) return;
    yield [...this.take(this.contenders().slice(0, 2), depth.most, true), ...this.take(lessLikely(), 1)];
    yield this.take(this.contenders(), depth.usual);
  }
}

/** A warning if a likely mapping that was never joined had only saddles below the kept route's, with that evidence. */
function doubtsOf(best: Searched, rounds: Rounds, done: Trial[]): string[] {
  const top = topOf(best.chain.points);
  const [likeliest] = rounds.candidates;
  if (rounds.bestOf(likeliest) || energySpanOf(best.chain.points) < ROUTE_SEARCH.highBarrier / 2) return [];
  const partial = ranked(trialsOf(likeliest, done))
    .map(({ chain }) => topOf(chain.points))
    .filter((energy) => energy > -Infinity && energy < top);
  const { sides, ends } = likeliest.routes[0];
  const [from, to] = sides.map((side, k) => moleculeOf(side, ends[k], { charge: 0, spin: 0 }, ""));
  const { description } = changeBetween(
    from,
    undefined,
    to,
    sides[0].atoms.map(({ map }) => map),
  );
  const evidence =
    partial.length > 0 ? `, and its highest saddle so far lies ${rounded(top - partial[0], 2)} eV lower` : "";
  return [
    `The likeliest route (it ${description}) was not joined in ${likeliest.tried} attempts${evidence}. The barrier may be too high; try more \`attempts\`, or another \`seed\`.`,
  ];
}

/** A warning if the kept route is high, and most attempts were not joined: one of those may be the lower route. */
function gapsAmong(best: Searched, done: Trial[]): string[] {
  const open = done.filter(
    ({ chain }) => chain && !chain.converged && topOf(chain.points) < topOf(best.chain.points),
  ).length;
  return best.chain.points.length > 3 &&
    energySpanOf(best.chain.points) >= ROUTE_SEARCH.highBarrier &&
    2 * open > done.length
    ? [
        `${open} of ${done.length} attempts were not joined, and met no saddle as high as this route's. A lower route may exist; try more \`attempts\`, or another \`seed\`.`,
      ]
    : [];
}

/** Tries the routes between two sides. Returns each trial, and the best with its rivals and the doubts about it. */
export async function tryRoutes(
  group: JobGroup,
  sides: Side[],
  settings: RouteSettings,
): Promise<{ done: Trial[]; best?: Searched }> {
  const [{ state, tolerance }, count] = [settings, sides[0].atoms.length];
  const mappings = mappingsOf(sides);
  const trials = await Trials.open(
    group,
    moleculeOf(sides[0], new Float64Array(3 * count), state, "The reaction"),
  );
  const { done } = trials;
  let rounds: Rounds;
  try {
    rounds = new Rounds(mappings, done, settings);
    for (const routes of rounds.all()) {
      const [{ chain = undefined } = {}] = ranked(done);
      const ceiling = chain?.converged && topOf(chain.points) > -Infinity ? topOf(chain.points) : Infinity;
      const persistent = !!chain?.converged && energySpanOf(chain.points) > ROUTE_SEARCH.highBarrier;
      const isHard = settings.attempts !== undefined || (done.length > 0 && !chain?.converged);
      const budget = (isHard ? 3 : 1) * (ROUTE_SEARCH.budget.calls + ROUTE_SEARCH.budget.atom * count);
      await trials.run(routes.map((route) => ({ route, state, tolerance, budget, ceiling, persistent })));
    }
  } finally {
    trials.close();
  }
  const [best] = ranked(done);
  if (!best) return { done };
  const rivals = rounds.candidates.flatMap((one) => rounds.bestOf(one) ?? []).filter((one) => one !== best);
  const warnings = [...best.chain.warnings, ...(best.chain.converged ? doubtsOf(best, rounds, done) : [])];
  if (best.chain.converged && warnings.length === 0) warnings.push(...gapsAmong(best, done));
  if (!mappings.proven)
    warnings.push(
      "The atom mapping reached its limit of time, and may change more bonds than it must. Give the reacting atoms map numbers.",
    );
  return {
    done,
    best: { ...best, chain: { ...best.chain, rivals: rivals.map(({ chain }) => chain.points), warnings } },
  };
}
