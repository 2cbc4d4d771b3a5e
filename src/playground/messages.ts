import { MECHANISM, TRAJECTORY } from "../options/jobs.js";
import type { Iteration } from "../options/shared.js";
import type { Scene, ViewData } from "../report/view-data.js";
import type { OptionTable } from "../options/option.js";

/** The options of those jobs for which the form has fields. */
export const JOB_OPTIONS: Record<string, OptionTable | undefined> = {
  mechanism: MECHANISM,
  trajectory: TRAJECTORY,
};

/** The options that have a field, by their keys. */
export const OFFERED = Object.values(JOB_OPTIONS).flatMap((table) =>
  Object.entries(table ?? {}).filter(([, { field }]) => field),
);

/** The form's fields, as they were typed. A link holds these. */
export const FIELDS = [
  "smiles",
  "job",
  "potential",
  "parameters",
  "charge",
  "spin",
  ...OFFERED.map(([key]) => key),
];
export type Fields = Record<string, string>;

export interface Order {
  fields: Fields;
  /** If there are any, they stand in place of the SMILES. */
  files: { name: string; content: string | ArrayBuffer }[];
}

export interface Example extends Partial<Order> {
  label: string;
}

export type Update =
  { progress: Iteration; scene: Scene } | { result: ViewData; report: string } | { error: string };

/** The answer to a SMILES that is being typed. */
export interface Sketch {
  smiles: string;
  drawing?: string[][];
  problem?: string;
}
