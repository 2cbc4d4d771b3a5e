// The options of what only Node can do: screening a list of reactions, and serving an i-PI server.
import { callback, checkedBy, oneOf, positiveNumber, toggle, unchecked, whole } from "./option.js";
import { ENDS, FORCES, RATES, WATCHING, kelvin, relaxEnds, tolerance } from "./shared.js";

export interface ScreenProgress {
  /** Of the reactions that this run found missing. */
  done: number;
  total: number;
  failed: number;
  /** At the pace so far. */
  secondsLeft: number;
}

const timeout = positiveNumber({
  label: "The timeout",
  help: "for each reaction",
  unit: "s",
  placeholder: "S",
});
const text = (expected: string) =>
  checkedBy<string>("text", (value) => typeof value === "string" && value !== "", expected);

/** Those that are decisive come in the order in which a folder's digest has them. */
export const SCREEN = {
  output: text("the folder for the results")({
    label: "A screen's output",
    help: "the folder for the results",
    required: true,
    flag: null,
  }),
  job: oneOf(
    "barrier",
    "mechanism",
  )({
    label: "The job",
    help: "for rows with files; a SMILES always gets a mechanism",
    placeholder: "JOB",
    default: "barrier",
    decisive: true,
  }),
  potential: text('text, such as "gfn2"')({
    label: "A screen's `potential`",
    help: "as the command takes it, or a module's path; each thread makes its own",
    required: true,
    flag: null,
    decisive: true,
  }),
  tolerance: { ...tolerance, default: undefined, otherwise: `${tolerance.default} eV/Å`, decisive: true },
  temperature: kelvin({
    help: "also give free-energy barriers and rates",
    unit: "K",
    placeholder: "K",
    decisive: true,
  }),
  freeRotor: { ...RATES.freeRotor, decisive: true },
  relaxEnds: { ...relaxEnds, help: "for a barrier: relax both ends first" },
  matchAtoms: { ...ENDS.matchAtoms, decisive: true },
  elements: unchecked<readonly string[]>()({
    help: "the element of each type, for a file that has only numbers",
    decisive: true,
  }),
  shard: unchecked<readonly [index: number, count: number]>()({
    help: "[K, N] takes every Nth row from row K on, counted from 0, and writes no table",
  }),
  gather: toggle({ help: "only write the table, with what is missing as pending" }),
  retryFailed: toggle({
    help: "solve again each row that failed or did not converge; those that the machine failed are solved again anyway",
  }),
  workers: whole(
    1,
    1024,
  )({ label: "The number of workers", help: "reactions at once", otherwise: "one on each core" }),
  maxForceCalls: { ...FORCES.maxForceCalls, help: "for each reaction", default: 20_000 },
  timeout: { ...timeout, default: 3600 },
  onWarning: callback<string>("hears of what is doubtful in the list, before any row is solved"),
  onProgress: callback<ScreenProgress>("hears of each reaction that is done"),
  signal: WATCHING.signal,
};

export const IPI_ADDRESS = {
  unix: unchecked<string>("text")({
    help: "the name of a Unix socket, which every program looks for at /tmp/ipi_NAME",
    placeholder: "NAME",
  }),
  port: whole(0, 65535)({ help: "or a TCP port" }),
  host: unchecked<string>("text")({
    help: "with a port; the protocol has no authentication",
    placeholder: "HOST",
    otherwise: "127.0.0.1",
  }),
};

export const DRIVE = {
  ...IPI_ADDRESS,
  timeout: {
    ...timeout,
    help: "how long to wait for the server to start, and for the rest of a message",
    default: 60,
  },
  potential: FORCES.potential,
  maxForceCalls: { ...FORCES.maxForceCalls, help: "leave the server after this many force calls" },
  signal: WATCHING.signal,
};
