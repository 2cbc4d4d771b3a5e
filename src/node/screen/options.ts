import type { Status } from "./folder.js";
import { type Given } from "../../options/option.js";
import { SCREEN } from "../../options/services.js";

export type ScreenOptions = Given<typeof SCREEN>;

export interface Screening {
  /** Whether every reaction of the list, or of the shard, has converged. */
  converged: boolean;
  message?: string;
  counts: Record<Status, number>;
  /** How many reactions this run solved, and their force calls. The others were in the folder. */
  solved: number;
  forceCalls: number;
  seconds: number;
  warnings: string[];
}
