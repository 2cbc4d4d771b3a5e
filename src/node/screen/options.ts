import type { SearchSettings, Status } from "./folder.js";

export interface ScreenProgress {
  /** Of the reactions that this run found missing. */
  done: number;
  total: number;
  failed: number;
  /** At the pace so far. */
  secondsLeft: number;
}

export interface ScreenOptions extends SearchSettings {
  /** The folder for the results. */
  output: string;
  /** As the command takes it, such as "gfn2" or "eam:Cu.eam.alloy"; or a module's path. Each thread makes its own. */
  potential: string;
  /** For the rows with files. Default "barrier". A SMILES always gets a mechanism. */
  job?: "barrier" | "mechanism";
  /** [K, N] takes every Nth row from row K on, counted from 0, and writes no table. */
  shard?: readonly [index: number, count: number];
  /** Only writes the table, with what is missing as pending. */
  gather?: boolean;
  /** Also solves again each row that failed or did not converge. Those that the machine failed are solved again in any case. */
  retryFailed?: boolean;
  /** Hears of what is doubtful in the list, before any row is solved. The result holds the same warnings. */
  onWarning?: (message: string) => void;
  /** How many reactions run at once. Default: the number of cores. */
  workers?: number;
  /** For each reaction. Default 20,000. */
  maxForceCalls?: number;
  /** For each reaction, in seconds. Default 3600. */
  timeout?: number;
  onProgress?: (progress: ScreenProgress) => void;
  signal?: AbortSignal;
}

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
