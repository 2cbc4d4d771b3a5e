import type { Iteration } from "../runtime/options.js";
import type { Scene, ViewData } from "../report/data.js";

export interface Order {
  files: { name: string; content: string | ArrayBuffer }[];
  job: string;
  potential: string;
  parameters: string;
  energy: string;
}

export interface Example extends Order {
  label: string;
}

export type Update =
  { progress: Iteration; scene: Scene } | { result: ViewData; report: string } | { error: string };
