// All that a report's page shows, as plain data.
import type { Iteration } from "../options/shared.js";
import type { EnergyUnit } from "../text/energy.js";
import type { Figure } from "./figures.js";

export interface ChangingBond {
  atoms: [first: number, second: number];
  /** Such as C0–C4. */
  label: string;
  forms: boolean;
}

/** Structures, as much of them as a picture needs. */
export interface Scene {
  symbols: string[];
  radii: number[];
  frames: { positions: number[]; cell?: number[] }[];
  changes?: ChangingBond[];
}

/** An energy for each frame of a scene, in eV. */
export interface Profile {
  x: number[];
  energies: number[];
  /** dE/dx, from the forces. */
  slopes?: number[];
}

/** One thing that can be played: the path, a mode, or a trajectory of an ensemble. */
export interface Take {
  label: string;
  /** For a mode, its furthest displacement from the first frame, in place of frames of its own. */
  swing?: number[];
  scene?: Scene;
  profile?: Profile;
  /** Takes of one group have one colour. */
  group?: string;
}

export interface ViewData {
  title: string;
  verdict: string;
  converged: boolean;
  notes: string[];
  unit: EnergyUnit;
  /** Each unit's size in eV, and the figures in it. */
  units: Record<string, { size: number; figures: Figure[] }>;
  /** The SVG text of each molecule of each side. */
  drawing?: string[][];
  scene: Scene;
  firstFrame: number;
  /** What the takes are, if there is a choice, and which plays first. */
  choice?: { label: string; first: number };
  takes: Take[];
  /** What the profiles' x is, and the energy that they are shown above. */
  axis?: { label: string; zero: number; zeroLabel: string };
  /** For a mechanism: the name of each frame's level, and the energy of the separate reactants. */
  diagram?: { labels: string[]; separated?: number };
  /** In cm⁻¹, negative if imaginary. */
  frequencies?: number[];
  history: Iteration[];
  xyz: string;
}
