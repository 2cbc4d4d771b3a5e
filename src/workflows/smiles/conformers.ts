// The lowest conformer of each molecule of a side, alone and together. A molecule's search starts from its canonical
// form, so its energy does not depend on its spelling, on the other side or on the route.
import { Point } from "../../coordinates/point.js";
import { PotentialError } from "../../errors.js";
import { centreOf, fitOnto, shifted } from "../../geometry/superpose.js";
import { torsionsOf, twisted } from "../../geometry/torsions.js";
import { length, minus, pointAt, times, unit } from "../../math/vec3.js";
import { type ElectronicState, OWN_STATE } from "../../molecule/electrons.js";
import { moleculesIn, ringSize } from "../../molecule/graph.js";
import { selectAtoms } from "../../molecule/select.js";
import { confirmedCold } from "../../optimize/cold-start.js";
import { descend } from "../../optimize/descend.js";
import { MAX_STEP } from "../../optimize/minimise.js";
import { modelHessianOf } from "../../optimize/model-hessian.js";
import type { JobGroup } from "../../runtime/job-group.js";
import type { Job } from "../../runtime/job.js";
import type { Solver } from "../../runtime/solver.js";
import type { ChainPoint } from "../mechanism/chain.js";
import type { Conditions } from "../rates/conditions.js";
import { freeEnergyOf, vibrate } from "../rates/vibrating.js";
import { moleculeOf } from "./attempt.js";
import { boundsOf } from "./bounds.js";
import { chargeOf, fewestUnpaired } from "./electrons.js";
import { distinct, embed } from "./embed.js";
import { runOn } from "./later-jobs.js";
import {
  type Side,
  canonicalSides,
  isSide,
  neighboursIn,
  partOf,
  placesIn,
  positionsOf,
  signIn,
  stereoIn,
} from "./side.js";
import { CONFORMER_SEARCH, ROUTE_SEARCH } from "./tuning.js";

/** Separate molecules are shown this far apart, in Å, between the spheres that hold them. */
const FAR_APART = 8;

export interface Settings {
  state: ElectronicState;
  tolerance: number;
  seed: number;
  /** If present, each separate molecule gets its free energy at the first temperature. */
  conditions?: Conditions;
}

/** The lowest minimum of a side that is found from the job's structure, from other shapes, and by turning its bonds; if it has one. */
async function* lowestOf(
  job: Job,
  side: Side,
  shapes: Float64Array[],
  tolerance: number,
  passes: number,
): Solver<Point | undefined> {
  const { space, evaluator, ends: shown } = job;
  const modelHessian = { ...modelHessianOf(job), invariant: true };
  const relaxed = (point: Point, force: number) =>
    descend(job, modelHessian, point, {
      tolerance: Math.max(force, tolerance),
      maxStep: MAX_STEP,
      stage: "conformers",
      shown,
    });
  const [[best], trial, moved, neighbours] = [
    shown.image,
    new Point(space),
    space.template.copy(),
    neighboursIn(side),
  ];
  const levelOf = (point: Point) => (isSide(point.bareFrame(), side) ? point.energy : Infinity);
  async function* lowers(positions: Float64Array): Solver<boolean> {
    space.encode(trial.guessFrom().x, Object.assign(moved, { positions }));
    try {
      await evaluator.evaluateOne(trial);
      yield* relaxed(trial, ROUTE_SEARCH.rough);
      // What is still to be gained is about a tenth of a kcal/mol.
      if (levelOf(trial) < levelOf(best) + 5 * CONFORMER_SEARCH.lower)
        yield* relaxed(trial, ROUTE_SEARCH.rough / 6);
    } catch (error) {
      if (error instanceof PotentialError) return false;
      throw error;
    }
    const isLower = levelOf(trial) < levelOf(best) - CONFORMER_SEARCH.lower;
    if (isLower) best.copy(trial);
    return isLower;
  }
  yield* relaxed(best, ROUTE_SEARCH.rough / 6);
  for (const positions of shapes) yield* lowers(positions);
  const torsions = torsionsOf(best.bareFrame(), neighbours).filter(({ kind }) => kind === "single");
  for (
    let turn = 0, inVain = 0;
    turn < passes * torsions.length && inVain < torsions.length;
    turn++, inVain++
  ) {
    const [torsion, from] = [torsions[turn % torsions.length], best.x.toArray()];
    const isFlat =
      torsion.atoms.slice(1, 3).every((atom) => neighbours[atom].length < 4) &&
      torsion.atoms
        .slice(1, 3)
        .some((atom) => side.bonds.some(([i, j, order]) => order > 1 && [i, j].includes(atom)));
    for (const thirds of isFlat ? [1.5] : [1, 2])
      if (yield* lowers(twisted(from, neighbours, torsion, (2 * Math.PI * thirds) / 3))) inVain = 0;
  }
  yield* confirmedCold(job, best, () => relaxed(best, 0));
  return levelOf(best) < Infinity && best.maxForce <= tolerance ? best : undefined;
}

/** One molecule by itself, in a canonical order of atoms. */
function lowestAlone(
  group: JobGroup,
  side: Side,
  { state, tolerance, seed, conditions }: Settings,
  isWhole: boolean,
): Promise<ChainPoint | undefined> {
  const own = isWhole ? state : { charge: chargeOf(side), spin: fewestUnpaired(side, state.spin) };
  const [neighbours, bounds, { least, most }] = [
    neighboursIn(side),
    boundsOf(side),
    CONFORMER_SEARCH.relaxed,
  ];
  const inRings = side.bonds.filter(
    ([i, j, order]) => order === 1 && ringSize(neighbours, i, j) < Infinity,
  ).length;
  const embedded = Array.from({ length: CONFORMER_SEARCH.embedded }, (_, k) =>
    embed(bounds, side.atoms.length, (Math.imul(seed, 1009) + k) | 0),
  );
  const kept = embedded.filter(({ positions }) =>
    side.stereo.every((one) => signIn(positions, one) === one.sign),
  );
  const [first, ...shapes] = distinct(kept.length > 0 ? kept : embedded)
    .slice(0, Math.min(most, least + (inRings >> 1)))
    .map(({ positions }) => positions);
  const molecule = moleculeOf(side, first, own, "a separate molecule");
  if (!isWhole) molecule.info.set(OWN_STATE, true);
  return runOn(group, molecule, "conformers", async (job) => {
    const best =
      side.atoms.length > 1
        ? await job.drain(lowestOf(job, side, shapes, tolerance, CONFORMER_SEARCH.passes))
        : job.ends.image[0];
    const modes =
      best && conditions && !isWhole ? await job.drain(vibrate(job, best, false, tolerance)) : undefined;
    const freeEnergy =
      modes && conditions && freeEnergyOf({ ...modes, ...own }, conditions.temperatures[0], conditions.model);
    return best && { molecule: best.frame(), energy: best.energy, freeEnergy };
  });
}

/** The molecules in new shapes, each where it was in the complex, or further out if it would be nearer to another than `clearance`. */
function assembled(
  complex: Float64Array,
  groups: number[][],
  shapes: Float64Array[],
  clearance: number,
): Float64Array {
  const [positions, placed] = [complex.slice(), [] as number[]];
  groups.forEach((atoms, k) => {
    let own = fitOnto(shapes[k], positionsOf(complex, atoms)).positions;
    const away = unit(minus(centreOf(own), centreOf(positionsOf(positions, placed))));
    const outward = times(away.every(Number.isFinite) && length(away) > 0 ? away : [1, 0, 0], 0.2);
    const touches = () =>
      atoms.some((_, at) =>
        placed.some((other) => length(minus(pointAt(own, at), pointAt(positions, other))) < clearance),
      );
    for (let step = 0; step < 200 && touches(); step++) own = shifted(own, outward);
    atoms.forEach((atom, at) => positions.set(pointAt(own, at), 3 * atom));
    placed.push(...atoms);
  });
  return positions;
}

/** The searches of one reaction. A molecule that stands in it twice is searched once. */
export class Conformers {
  private readonly known = new Map<string, ChainPoint | undefined>();

  constructor(
    private readonly group: JobGroup,
    private readonly settings: Settings,
  ) {}

  /**
   * The molecules of a side far apart, each in its lowest conformer; or the lowest conformer itself, if there is one
   * molecule. Undefined if one of them has no minimum, or the budget is spent.
   * @param positions A structure of the side, which says what its SMILES leaves open of the stereochemistry.
   */
  async apart(side: Side, positions: Float64Array): Promise<ChainPoint | undefined> {
    const [whole, groups, alone] = [
      { ...side, stereo: stereoIn(side, positions) },
      moleculesIn(neighboursIn(side)),
      [] as ChainPoint[],
    ];
    for (const atoms of groups) {
      const {
        sides: [part],
        order,
        key,
      } = canonicalSides([partOf(whole, atoms)]);
      const isomer = `${key} ${groups.length === 1} ${JSON.stringify(part.stereo)}`;
      if (!this.known.has(isomer))
        this.known.set(isomer, await lowestAlone(this.group, part, this.settings, groups.length === 1));
      const found = this.known.get(isomer);
      if (!found) return undefined;
      alone.push({ ...found, molecule: selectAtoms(found.molecule, [placesIn(order)]) });
    }
    if (groups.length === 1) return alone[0];
    const sum = (key: "energy" | "freeEnergy") => alone.reduce((total, one) => total + Number(one[key]), 0);
    const shapes = alone.map(({ molecule }) => molecule.positions);
    const molecule = moleculeOf(
      side,
      assembled(positions, groups, shapes, FAR_APART),
      this.settings.state,
      "the separate molecules",
    );
    molecule.info.set("energy", sum("energy"));
    return { molecule, kind: "separate", energy: sum("energy"), freeEnergy: sum("freeEnergy") || undefined };
  }

  /** The minimum of a complex in which the molecules have the shapes that they have in `apart`, if it keeps its bonds. */
  together(side: Side, complex: Float64Array, apart: ChainPoint): Promise<ChainPoint | undefined> {
    const [groups, { state, tolerance }] = [moleculesIn(neighboursIn(side)), this.settings];
    const shapes = groups.map((atoms) => positionsOf(apart.molecule.positions, atoms));
    const start = moleculeOf(
      side,
      assembled(complex, groups, shapes, CONFORMER_SEARCH.clearance),
      state,
      "the reactants",
    );
    return runOn(this.group, start, "conformers", async (job) => {
      const best = await job.drain(lowestOf(job, side, [], tolerance, 0));
      return best && { molecule: best.frame(), energy: best.energy };
    });
  }
}
