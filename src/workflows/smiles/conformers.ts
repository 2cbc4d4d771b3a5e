// The lowest conformer of the reactants that can be found: of each molecule alone, and of them together.
import { Point } from "../../coordinates/point.js";
import { PotentialError } from "../../errors.js";
import { centreOf, fitOnto, shifted } from "../../geometry/superpose.js";
import { length, minus, pointAt, times, unit } from "../../math/vec3.js";
import { thermochemistry } from "../../methods/vibrations/thermochemistry.js";
import { normalModesAt } from "../../methods/vibrations/vibrations.js";
import { sameSpecies } from "../../molecule/bonding.js";
import { type ElectronicState, OWN_STATE } from "../../molecule/electrons.js";
import { moleculesIn } from "../../molecule/graph.js";
import { confirmedCold } from "../../optimize/cold-start.js";
import { descend } from "../../optimize/descend.js";
import { MAX_STEP } from "../../optimize/minimise.js";
import { modelHessianOf } from "../../optimize/model-hessian.js";
import { JobGroup } from "../../runtime/job-group.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import type { Stationary } from "../mechanism/identity.js";
import type { Conditions } from "../rates/conditions.js";
import { ROUGH, moleculeOf } from "./attempt.js";
import { boundsOf } from "./bounds.js";
import { distinct, embed } from "./embed.js";
import { chargeOf, fewestUnpaired } from "./electrons.js";
import { runOn } from "./later-jobs.js";
import { type Side, neighboursIn, partOf, signIn, stereoSites } from "./side.js";

/** So many conformers are embedded for each bond that can turn, up to a limit; and so many of them relaxed. */
const EMBEDDED = { each: 6, most: 60 };
const RELAXED = { each: 2, most: 12 };
/** A conformer counts as lower by this much, in eV. */
const LOWER = 2e-3;
/** Molecules that are put together start at least this far apart, in Å. */
const CLEARANCE = 2.2;

export interface Settings {
  state: ElectronicState;
  tolerance: number;
  seed: number;
  /** If present, each reactant gets its free energy at the first temperature. */
  conditions?: Conditions;
}

/** A side with every centre and double bond stated as it is in a structure. */
function frozenAs(side: Side, positions: Float64Array): Side {
  return { ...side, stereo: stereoSites(side).map((site) => ({ ...site, sign: signIn(positions, site) })) };
}

/** The single bonds whose turning changes the shape: in a chain, or three to a ring. */
function flexibilityOf(side: Side): number {
  const neighbours = neighboursIn(side);
  const matters = (atom: number, from: number) => {
    const others = neighbours[atom].filter((k) => k !== from);
    return others.length > 0 && !(others.length === 3 && others.every((k) => neighbours[k].length === 1));
  };
  return side.bonds.filter(([i, j, order]) => order === 1 && matters(i, j) && matters(j, i)).length;
}

/** Relaxes each candidate roughly, and the lowest that is still the job's species fully. The job's own structure competes. */
async function* lowestOf(job: Job, candidates: Float64Array[], tolerance: number): Solver<Point> {
  const { space, evaluator, ends: shown } = job;
  const modelHessian = { ...modelHessianOf(job), invariant: true };
  const relaxed = (point: Point, force: number) =>
    descend(job, modelHessian, point, { tolerance: force, maxStep: MAX_STEP, stage: "conformers", shown });
  const [[best], trial, moved] = [shown.image, new Point(space), space.template.copy()];
  yield* relaxed(best, candidates.length > 0 ? Math.max(tolerance, ROUGH / 3) : tolerance);
  for (const positions of candidates) {
    space.encode(trial.guessFrom().x, Object.assign(moved, { positions }));
    try {
      await evaluator.evaluateOne(trial);
      yield* relaxed(trial, ROUGH);
    } catch (error) {
      if (error instanceof PotentialError) continue;
      throw error;
    }
    if (trial.energy < best.energy - LOWER && sameSpecies(trial.bareFrame(), space.template))
      best.copy(trial);
  }
  yield* confirmedCold(job, best, () => relaxed(best, tolerance));
  return best;
}

interface Lowest extends Stationary {
  freeEnergy?: number;
}

async function lowestAlone(
  group: JobGroup,
  side: Side,
  positions: Float64Array,
  settings: Settings,
  whole: boolean,
): Promise<Lowest | undefined> {
  const { state, tolerance, seed, conditions } = settings;
  const own = whole ? state : { charge: chargeOf(side), spin: fewestUnpaired(side, state.spin) };
  const molecule = moleculeOf(side, positions, own, "a reactant");
  if (!whole) molecule.info.set(OWN_STATE, true);
  const [flexibility, bounds] = [flexibilityOf(side), boundsOf(frozenAs(side, positions))];
  const embedded = Array.from({ length: Math.min(EMBEDDED.most, EMBEDDED.each * flexibility) }, (_, k) =>
    embed(bounds, side.atoms.length, (Math.imul(seed, 1009) + k) | 0),
  );
  const candidates = distinct(embedded).slice(0, Math.min(RELAXED.most, 1 + RELAXED.each * flexibility));
  return runOn(group, molecule, "conformers", async (job) => {
    const best =
      side.atoms.length > 1
        ? await job.drain(
            lowestOf(
              job,
              candidates.map((one) => one.positions),
              tolerance,
            ),
          )
        : job.ends.image[0];
    const modes = best && conditions && !whole ? await job.drain(normalModesAt(job, best)) : undefined;
    const freeEnergy =
      modes &&
      thermochemistry(
        { ...modes, ...own },
        { ...conditions?.model, temperature: conditions?.temperatures[0] },
      ).freeEnergy;
    return best && { molecule: best.frame(), energy: best.energy, freeEnergy };
  });
}

/** The molecules in new shapes, each where it was in the complex, or further out if it would touch another. */
function assembled(complex: Float64Array, groups: number[][], shapes: Float64Array[]): Float64Array {
  const [positions, placed] = [complex.slice(), [] as number[]];
  groups.forEach((atoms, k) => {
    let own = fitOnto(
      shapes[k],
      Float64Array.from(atoms.flatMap((atom) => pointAt(complex, atom))),
    ).positions;
    const outward = times(unit(minus(centreOf(own), centreOf(complex))), 0.2);
    const touches = () =>
      atoms.some((_, at) =>
        placed.some((other) => length(minus(pointAt(own, at), pointAt(positions, other))) < CLEARANCE),
      );
    for (let step = 0; step < 200 && outward.every(Number.isFinite) && touches(); step++)
      own = shifted(own, outward);
    atoms.forEach((atom, at) => positions.set(pointAt(own, at), 3 * atom));
    placed.push(...atoms);
  });
  return positions;
}

/**
 * The lowest conformer of `start` that is found, if it is lower; and the sums over its molecules, each alone in its lowest
 * conformer. What the budget does not reach is left out.
 */
export async function lowestReactants(group: JobGroup, side: Side, start: Stationary, settings: Settings) {
  const { positions } = start.molecule;
  const groups = moleculesIn(neighboursIn(side));
  const alone: Lowest[] = [];
  for (const atoms of groups) {
    const own = Float64Array.from(atoms.flatMap((atom) => pointAt(positions, atom)));
    const found = await lowestAlone(group, partOf(side, atoms), own, settings, groups.length === 1);
    if (!found) return {};
    alone.push(found);
  }
  let lowest: Stationary | undefined = alone[0];
  if (groups.length > 1) {
    const complex = moleculeOf(
      side,
      assembled(
        positions,
        groups,
        alone.map(({ molecule }) => molecule.positions),
      ),
      settings.state,
      "the reactants",
    );
    lowest = await runOn(group, complex, "conformers", async (job) => {
      const best = await job.drain(lowestOf(job, [], settings.tolerance));
      return best && best.maxForce <= settings.tolerance
        ? { molecule: best.frame(), energy: best.energy }
        : undefined;
    });
  }
  const sum = (key: "energy" | "freeEnergy") =>
    alone.every((one) => one[key] !== undefined)
      ? alone.reduce((total, one) => total + Number(one[key]), 0)
      : undefined;
  const lower =
    lowest && lowest.energy < start.energy - LOWER && sameSpecies(lowest.molecule, start.molecule);
  return { lowest: lower ? lowest : undefined, energy: sum("energy"), freeEnergy: sum("freeEnergy") };
}
