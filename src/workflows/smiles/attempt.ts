// One search for a mechanism, along one route. It runs on the main thread or on a worker.
import type { Point } from "../../coordinates/point.js";
import { realign } from "../../ends/relax.js";
import { PotentialError } from "../../errors.js";
import { isotope } from "../../formats/element-label.js";
import { centreOf, shifted } from "../../geometry/superpose.js";
import { minus, times, unit } from "../../math/vec3.js";
import { bondsGained, sameSpecies } from "../../molecule/bonding.js";
import type { ElectronicState } from "../../molecule/electrons.js";
import { moleculesIn, stepsFrom } from "../../molecule/graph.js";
import { Molecule } from "../../molecule/molecule.js";
import { type PlainMolecule, fromPlain, toPlain } from "../../molecule/transfer.js";
import { descend } from "../../optimize/descend.js";
import { MAX_STEP } from "../../optimize/minimise.js";
import { type ModelHessian, modelHessianOf } from "../../optimize/model-hessian.js";
import { isInvariant } from "../../optimize/rigid-modes.js";
import type { Iteration } from "../../options/shared.js";
import type { JobGroup } from "../../runtime/job-group.js";
import { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import type { TaskName } from "../../runtime/workers/messages.js";
import { type Chain, mapStructures, topOf } from "../mechanism/chain.js";
import { connect } from "../mechanism/connect.js";
import type { Drawn } from "../mechanism/search.js";
import { boundsOf } from "./bounds.js";
import { settle } from "./embed.js";
import { reactingAtoms } from "./mappings.js";
import type { CandidateRoute } from "./routes.js";
import { type Side, atomsAs, neighboursIn, positionsOf } from "./side.js";
import { ROUTE_SEARCH } from "./tuning.js";

export interface Plan {
  route: CandidateRoute;
  state: ElectronicState;
  tolerance: number;
  budget: number;
  /** The highest saddle of the best route so far, in eV. */
  ceiling: number;
  /** Whether to look for a lower chain once one joins the ends. */
  persistent: boolean;
}

/** A chain, or how the potential failed; and the force calls either way. */
export interface Trial<Structure = Molecule> {
  route: CandidateRoute;
  chain?: Chain<Structure>;
  failure?: string;
  history: Iteration[];
  forceCalls: number;
}

/** How near unbonded atoms come in an embedding, in Å. */
const CONTACT = 3;

export const ATTEMPT: TaskName<Plan, Trial<PlainMolecule>> = "attempt";

export const packTrial = (trial: Trial) => ({
  ...trial,
  chain: trial.chain && mapStructures(trial.chain, toPlain),
});
export const unpackTrial = (trial: Trial<PlainMolecule>) => ({
  ...trial,
  chain: trial.chain && mapStructures(trial.chain, fromPlain),
});

export function moleculeOf(
  { atoms }: Side,
  positions: Float64Array,
  { charge, spin }: ElectronicState,
  name: string,
): Molecule {
  const molecule = new Molecule({ numbers: atoms.map(({ number }) => number), positions, name });
  atoms.forEach(
    (atom, k) => atom.isotope && (molecule.masses[k] = isotope(atom.number, atom.isotope).mass as number),
  );
  molecule.info.set("charge", charge).set("spin", spin);
  return molecule;
}

/** An end of a route in which the atoms that the other end joins are drawn back from each other to about a distance, in Å. */
function loosened({ sides, ends }: CandidateRoute, end: number, distance: number): Float64Array {
  const [[own, other], reacting] = [[sides[end], sides[1 - end]].map(neighboursIn), reactingAtoms(sides)];
  const inOneMolecule = bondsGained(own, other).filter(([i, j]) => (stepsFrom(own, i).get(j) ?? 0) > 3);
  const apart = inOneMolecule.map((atoms) => ({ atoms, low: distance, high: Infinity, weight: 1 }));
  const { positions } = settle([...boundsOf(sides[end]), ...apart], ends[end]);
  const out = positions.slice();
  for (const atoms of moleculesIn(own)) {
    const [mine, others] = [true, false].map((inside) =>
      reacting.filter((atom) => atoms.includes(atom) === inside),
    );
    const away = unit(
      minus(centreOf(positionsOf(positions, mine)), centreOf(positionsOf(positions, others))),
    );
    if (mine.length === 0 || others.length === 0 || !away.every(Number.isFinite)) continue;
    const moved = shifted(positions, times(away, (distance - CONTACT) / 2));
    for (const atom of atoms) out.set(moved.subarray(3 * atom, 3 * atom + 3), 3 * atom);
  }
  return out;
}

async function* relaxedFrom(
  job: Job,
  modelHessian: ModelHessian,
  point: Point,
  positions: Float64Array,
  tolerance: number,
): Solver {
  job.space.encode(point.guessFrom().x, Object.assign(job.space.template.copy(), { positions }));
  await job.evaluator.evaluateOne(point);
  yield* descend(job, modelHessian, point, {
    tolerance,
    maxStep: MAX_STEP,
    stage: "relax ends",
    shown: job.ends,
  });
}

/** Relaxes the job's ends roughly, and returns the structures for the first search. An end that reacts by itself stays what it becomes. */
async function* relaxDrawnEnds(
  job: Job,
  { route, tolerance }: Plan,
  modelHessian: ModelHessian,
): Solver<Molecule[]> {
  const { ends } = job;
  const relax = (end: Point, force: number) =>
    descend(job, modelHessian, end, {
      tolerance: Math.max(force, tolerance),
      maxStep: MAX_STEP,
      stage: "relax ends",
      shown: ends,
    });
  const facing = ends.bareFrames();
  for (const [k, end] of ends.image.entries()) {
    const isKept = () => atomsAs(end.bareFrame(), route.sides[k]) !== undefined;
    yield* relax(end, ROUTE_SEARCH.rough);
    if (isKept()) continue;
    const isOneMolecule = moleculesIn(neighboursIn(route.sides[k])).length === 1;
    for (const distance of isOneMolecule ? ROUTE_SEARCH.drawBack.within : ROUTE_SEARCH.drawBack.between[k]) {
      if (!isKept())
        yield* relaxedFrom(
          job,
          modelHessian,
          end,
          loosened(route, k, distance),
          Math.max(tolerance, ROUTE_SEARCH.rough),
        );
    }
    if (!isKept()) yield* relax(end, 0);
    if (!isKept()) facing[k] = end.bareFrame();
  }
  return facing;
}

async function chainAlong(job: Job, plan: Plan): Promise<Chain | undefined> {
  const [{ route, tolerance, ceiling, persistent }, { ends, evaluator }] = [plan, job];
  const invariant = await isInvariant(job, tolerance);
  const modelHessian = { ...modelHessianOf(job), invariant };
  const facing = await job.drain(relaxDrawnEnds(job, plan, modelHessian));
  if (!facing) return undefined;
  if (invariant) realign(job);
  const relaxed = ends.frames();
  const sideOf = (molecule: Molecule) => route.sides.findIndex((side) => atomsAs(molecule, side));
  const endOf = (molecule: Molecule) => {
    const stated = sideOf(molecule);
    return stated >= 0
      ? stated
      : relaxed.findIndex((end, k) => !atomsAs(end, route.sides[k]) && sameSpecies(molecule, end));
  };
  // Both ends may have fallen into one basin: that of a side, or that of an adduct.
  const fallen = relaxed.findIndex(
    (end, k) => !atomsAs(end, route.sides[k]) && (endOf(end) !== k || endOf(relaxed[1 - k]) === k),
  );
  const search = (endOf: Drawn["endOf"]) =>
    connect(job, {
      tolerance,
      align: true,
      budget: evaluator.budget,
      drawn: { ends: facing, endOf, invariant, ceiling, persistent },
    });
  if (fallen < 0) return search(endOf);
  const points = [{ molecule: relaxed[fallen], energy: ends.energies.data[fallen] }];
  const basin: Chain = { converged: true, points, others: [], rivals: [], warnings: job.warnings };
  if (!atomsAs(relaxed[1], route.sides[0]) || !atomsAs(relaxed[0], route.sides[0])) return basin;
  // These products fall back to the reactants, but another complex of theirs may lie behind a saddle.
  const apart = loosened(route, 1, ROUTE_SEARCH.drawBack.apart);
  await job.drain(relaxedFrom(job, modelHessian, ends.image[1], apart, ROUTE_SEARCH.rough));
  const climbsTo = ends.energies.data[1];
  if (job.budgetSpent || !atomsAs(ends.image[1].bareFrame(), route.sides[1])) return { ...basin, climbsTo };
  facing[1] = moleculeOf(route.sides[1], route.ends[1], plan.state, "the product side");
  const chain = await search(sideOf);
  return chain.converged && topOf(chain.points) > -Infinity && topOf(chain.points) < climbsTo
    ? chain
    : { ...basin, climbsTo };
}

export async function attempt(plan: Plan, group: JobGroup, workers?: number): Promise<Trial> {
  const { route, state, budget } = plan;
  const [start, end] = route.sides.map((side, k) =>
    moleculeOf(side, route.ends[k], state, k ? "the product side" : "the reactant side"),
  );
  const spec = { name: "mechanism", start, end, motion: undefined, settings: {}, forceCache: true };
  let ran: Job | undefined;
  try {
    const chain = await Job.runIn(group, spec, { budget, workers }, (job) => chainAlong((ran = job), plan));
    return { route, chain, history: ran?.summary().history ?? [], forceCalls: ran?.evaluator.calls ?? 0 };
  } catch (error) {
    if (error instanceof PotentialError)
      return { route, failure: error.message, history: [], forceCalls: ran?.evaluator.calls ?? 1 };
    throw error;
  }
}
