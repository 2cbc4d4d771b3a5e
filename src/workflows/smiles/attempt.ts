// One search for a mechanism, along one route. It runs on the main thread or on a worker.
import { mapAtoms } from "../../ends/atom-mapping.js";
import { InputError, PotentialError } from "../../errors.js";
import { isotope } from "../../formats/element-label.js";
import type { ElectronicState } from "../../molecule/electrons.js";
import { Molecule } from "../../molecule/molecule.js";
import { type PlainMolecule, fromPlain, toPlain } from "../../molecule/transfer.js";
import type { Evaluator } from "../../runtime/evaluator.js";
import { JobGroup } from "../../runtime/job-group.js";
import { Job } from "../../runtime/job.js";
import type { TaskName } from "../../runtime/workers/messages.js";
import { connect } from "../mechanism/connect.js";
import type { Mechanism } from "../mechanism/result.js";
import type { CandidateRoute } from "./routes.js";
import { type Side, drawnBonds, graphOf, isSide } from "./side.js";

export interface Plan {
  route: CandidateRoute;
  state: ElectronicState;
  tolerance: number;
  budget: number;
}

/** A mechanism, or why there was no search; and the force calls either way. */
export interface Trial<Structure = Molecule> {
  mechanism?: Omit<Mechanism, "frames" | "others"> & { frames: Structure[]; others: Structure[][] };
  failure?: string;
  /** Whether it was the potential that failed. */
  ofPotential?: boolean;
  forceCalls: number;
}

export const ATTEMPT: TaskName<Plan, Trial<PlainMolecule>> = "attempt";

function converted<From, To>(trial: Trial<From>, convert: (structure: From) => To): Trial<To> {
  const { mechanism: found } = trial;
  return {
    ...trial,
    mechanism: found && {
      ...found,
      frames: found.frames.map(convert),
      others: found.others.map((three) => three.map(convert)),
    },
  };
}

export const packTrial = (trial: Trial) => converted(trial, toPlain);
export const unpackTrial = (trial: Trial<PlainMolecule>) => converted(trial, fromPlain);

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

/** Whether a structure is what a side's SMILES says. Without stated stereochemistry, like atoms may have changed places. */
function matches(molecule: Molecule, side: Side): boolean {
  if (isSide(molecule, side)) return true;
  const [graph, neighbours] = [graphOf(side), drawnBonds(molecule, side)];
  const degrees = (lists: number[][]) =>
    `${lists.map((list, atom) => 10 * graph.colours[atom] + list.length).sort()}`;
  return (
    side.stereo.length === 0 &&
    degrees(neighbours) === degrees(graph.neighbours) &&
    mapAtoms({ ...graph, neighbours }, graph, 0, 0).found.length > 0
  );
}

/** The force to which a structure relaxes if it may not be kept, in eV/Å. */
export const ROUGH = 0.03;

class Unstable extends Error {}

export async function attempt(
  { route, state, tolerance, budget: most }: Plan,
  group: JobGroup,
  workers?: number,
): Promise<Trial> {
  const [{ sides }, budget] = [route, Math.min(most, group.left)];
  const [start, end] = sides.map((side, k) =>
    moleculeOf(side, route.ends[k], state, k ? "the product side" : "the reactant side"),
  );
  const endOf = (molecule: Molecule) => sides.findIndex((side) => matches(molecule, side));
  const checkEnds = (relaxed: Molecule[]) => {
    const lost = relaxed.findIndex((molecule, k) => !matches(molecule, sides[k]));
    if (lost >= 0)
      throw new Unstable(
        `the ${lost ? "products" : "reactants"} are no minimum on this potential: as they relax, their bonds change`,
      );
  };
  const drawn = { ends: [start, end], endOf, checkEnds, tolerance: Math.max(ROUGH, tolerance) };
  let evaluator: Evaluator | undefined;
  try {
    const spec = { name: "mechanism", start, end, motion: undefined, settings: {}, forceCache: true };
    const mechanism = await Job.runIn(group, spec, { budget, workers }, async (job) => {
      ({ evaluator } = job);
      return { ...(await connect(job, { tolerance, align: true, budget, drawn })), ...job.summary() };
    });
    return { mechanism, forceCalls: mechanism.forceCalls };
  } catch (error) {
    const forceCalls = evaluator?.calls ?? 1;
    if (error instanceof PotentialError) return { failure: error.message, ofPotential: true, forceCalls };
    if (error instanceof Unstable) return { failure: error.message, forceCalls };
    // Once the job has begun, only the relaxation refuses its ends.
    if (!(error instanceof InputError && evaluator)) throw error;
    return {
      failure: "both sides relax to one minimum on this potential, so the reaction has no barrier",
      forceCalls,
    };
  }
}
