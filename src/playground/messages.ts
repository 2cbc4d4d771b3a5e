import type { Scene, ViewData } from "../report/view-data.js";
import type { Iteration } from "../runtime/options.js";

/** The form's fields, as they were typed. A link holds these. */
export const FIELDS = [
  "smiles",
  "job",
  "potential",
  "parameters",
  "charge",
  "spin",
  "temperature",
  "energy",
] as const;
export type Fields = Record<(typeof FIELDS)[number], string>;

export interface Order extends Fields {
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
