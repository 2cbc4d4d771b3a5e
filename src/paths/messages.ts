// What the pool and its workers say to each other.
import type { Molecule, MoleculeInit } from "../molecule/molecule.js";
import type { Recipe } from "../potentials/recipe.js";
import type { LocalSettings, Midpoint } from "./trajectory/local-geodesic.js";
import type { CellMotion } from "./space.js";

export interface Setup {
  module: WebAssembly.Module;
  recipe: Recipe;
  structure: MoleculeInit;
  extras: Pick<Molecule, "frozen" | "info" | "columns" | "title">;
  motion: CellMotion | undefined;
}

export type Task =
  | { kind: "evaluate"; points: Float64Array; blame: (number | undefined)[] }
  | {
      kind: "midpoint";
      start: Float64Array;
      end: Float64Array;
      node: number;
      settings: LocalSettings;
      budget: number;
    };

export interface Results {
  evaluate: Float64Array;
  /** No midpoint if the budget ran out. */
  midpoint: { midpoint?: Midpoint; calls: number };
}

export type Reply =
  { result: Results[keyof Results] } | { error: { name: string; message: string; node?: number } };
