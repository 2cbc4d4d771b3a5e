// The options that several jobs take, in groups.
import { isList, show, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { units } from "../molecule/units.js";
import type { Potential } from "../potentials/potential.js";
import {
  type Given,
  callback,
  checkedBy,
  finiteNumber,
  kindOf,
  positiveNumber,
  toggle,
  unchecked,
  whole,
} from "./option.js";

/** One step of a solver. */
export interface Iteration {
  /** Counted from 1. */
  iteration: number;
  /** What the solver is doing, in a word or two. */
  stage: string;
  /** What this stage drives to zero: a force in eV/Å or, in the Birkhoff method, a sweep's movement in Å. */
  residual: number;
  forceCalls: number;
}

export interface Progress extends Iteration {
  /** The path as it stands. Call it during the callback, not later. */
  frames(): Molecule[];
}

const MAX_TEMPERATURES = 1000;

function checkTemperature(temperature: unknown): number {
  if (typeof temperature === "number" && temperature > 0 && temperature <= 1e6) return temperature;
  throw new InputError(
    `The temperature must be above 0 and at most 1e6 K, but it is ${show(temperature)}. It is in kelvin: 25 °C is 298.15.`,
  );
}

export const kelvin = kindOf("number", checkTemperature);

const kelvinList = kindOf<number | readonly number[]>("numbers", (value) => {
  const list: unknown[] = isList(value) ? Array.from(value) : [value];
  wholeNumber(list.length, "The number of temperatures", 1, MAX_TEMPERATURES);
  return list.map(checkTemperature);
});

/** Watching a job, and stopping it. */
export const WATCHING = {
  onProgress: callback<Progress>("hears of each step"),
  signal: checkedBy<AbortSignal>(
    "code",
    (signal) => typeof signal.throwIfAborted === "function",
    "an AbortSignal, such as controller.signal",
  )({
    help: "aborting rejects the job's promise with the signal's reason",
  }),
  onCallProgress: callback<string>("hears what a long force call is doing"),
  keepBest: unchecked<boolean>()({
    help: "aborting ends the job as a spent budget does, with the best that it has",
  }),
};

export const FORCES = {
  potential: unchecked<Potential | string | URL>()({
    help: "a potential, or the path or URL of a module whose default export is one",
    otherwise: "the structure's own",
  }),
  maxForceCalls: whole(1)({
    label: "The budget of force calls",
    help: "stop, with the best result, within this many force calls",
  }),
  onPotentialFailure: callback<unknown>("hears what the potential throws, also where the job goes on"),
};

export const pressure = finiteNumber({
  label: "The pressure",
  help: "let the cell move under this pressure; energies are then enthalpies",
  unit: "eV/Å³",
  placeholder: "GPA",
  flagUnit: units.GPa,
});

export const SAVING = {
  checkpoint: checkedBy<string>(
    "text",
    (path) => typeof path === "string",
    "a file's path",
  )({
    help: "keep the run's state in this file",
    placeholder: "FILE",
  }),
  resume: toggle({ help: "go on from the checkpoint, if it exists", needs: "checkpoint" }),
};

export const workers = whole(
  1,
  256,
)({
  label: "The number of workers",
  help: "threads for the force calls; the result does not depend on it",
});

/** What every job with a potential and a fixed cell takes. */
export const JOB = { ...FORCES, workers, ...SAVING, ...WATCHING };

export const tolerance = positiveNumber({
  label: "The tolerance",
  help: "the largest force left on an atom at a minimum or a saddle",
  unit: "eV/Å",
  placeholder: "T",
  default: 1e-3,
});

export const seed = whole(
  0,
  2 ** 32 - 1,
)({ label: "The seed", help: "of the random numbers", placeholder: "S", default: 0, decisive: true });

export const nodes = whole(
  3,
  100_000,
)({
  label: "The number of nodes, which counts both ends,",
  help: "frames, both ends included",
  decisive: true,
});

/** How the second of two structures is fitted to the first. Only a free molecule is superposed: no periodic axis, nothing frozen. */
export const ENDS = {
  align: toggle({ flag: "no-align", help: "do not superpose free molecules" }),
  matchAtoms: toggle({ help: "reorder like atoms of the end to match the start" }),
};

export const relaxEnds = toggle({ help: "relax both ends first", decisive: true });

/** The choices in how frequencies give a free energy. */
export const FREE_ENERGY_MODEL = {
  freeRotor: toggle({ help: "give modes below about 100 cm⁻¹ the entropy of a free rotor" }),
};

export const RATES = {
  temperature: kelvinList({
    help: "also give free-energy barriers and rates, from relaxed ends; several cost no more force calls",
    unit: "K",
    placeholder: "K[,K...]",
    field: "Rates at",
  }),
  freeRotor: { ...FREE_ENERGY_MODEL.freeRotor, needs: "temperature" },
};

/** What every solver takes. */
export type SolverOptions = Given<typeof FORCES & typeof WATCHING & { pressure: typeof pressure }>;
/** What the solvers for two ends take. */
export type PathOptions = SolverOptions & Given<typeof JOB>;
export type EndOptions = Given<typeof ENDS>;
export type FreeEnergyModel = Given<typeof FREE_ENERGY_MODEL>;
