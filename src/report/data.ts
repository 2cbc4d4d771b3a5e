import { rounded } from "../checks.js";
import { InputError } from "../errors.js";
import { writeXyz } from "../formats/xyz/write.js";
import type { Molecule } from "../molecule/molecule.js";
import { COVALENT_RADII } from "../molecule/periodic-table.js";
import type { Barrier } from "../methods/barrier/result.js";
import type { Interpolation } from "../methods/interpolation/interpolate.js";
import type { Iteration } from "../runtime/options.js";
import type { Trajectory } from "../methods/trajectory/result.js";

export type PathResult = Trajectory | Barrier | Interpolation;

/** Structures, as much of them as a picture needs. */
export interface Scene {
  symbols: string[];
  radii: number[];
  frames: { positions: number[]; cell?: number[] }[];
}

/** All that the views show, as plain data. */
export interface ViewData {
  title: string;
  verdict: string;
  converged: boolean;
  notes: string[];
  figures: [label: string, value: string][];
  scene: Scene;
  firstFrame: number;
  profile?: { x: number[]; xLabel: string; energies: number[] };
  history: Iteration[];
  xyz: string;
}

export function sceneOf(frames: readonly Molecule[]): Scene {
  const short = (values: Float64Array) => Array.from(values, (value) => Math.round(1000 * value) / 1000);
  return {
    symbols: frames[0].symbols,
    radii: Array.from(frames[0].numbers, (number) => COVALENT_RADII[number]),
    frames: frames.map(({ positions, cell }) => ({ positions: short(positions), cell: cell && short(cell) })),
  };
}

type Specifics = Pick<ViewData, "title" | "figures" | "profile" | "firstFrame">;

function specificsOf(result: PathResult): Specifics {
  if ("barrier" in result) {
    const { barrier, reverseBarrier, saddleIndex, maxForce, distances, energies } = result;
    const figures: Specifics["figures"] = [
      ["Barrier", `${barrier.toFixed(4)} eV`],
      ["Reverse barrier", `${reverseBarrier.toFixed(4)} eV`],
      ["Saddle", `frame ${saddleIndex}`],
      ["Force at the saddle", `${rounded(maxForce, 2)} eV/Å`],
    ];
    return {
      title: "Barrier",
      figures,
      firstFrame: saddleIndex,
      profile: { x: [...distances], xLabel: "distance along the path (Å)", energies: [...energies] },
    };
  }
  if (!("action" in result)) return { title: "Interpolation", figures: [], firstFrame: 0 };
  const { energy, timeFs, action, residual, times, energies } = result;
  const figures: Specifics["figures"] = [
    ["Total energy", `${rounded(energy, 8)} eV`],
    ["Duration", `${rounded(timeFs)} fs`],
    ["Action", `${rounded(action)} Å·√(amu·eV)`],
    ["Residual", `${rounded(residual, 2)} eV/Å`],
  ];
  return {
    title: "Trajectory",
    figures,
    firstFrame: 0,
    profile: { x: [...times], xLabel: "time (fs)", energies: [...energies] },
  };
}

export function viewDataOf(result: PathResult, title?: string): ViewData {
  if (!Array.isArray(result?.frames) || !Array.isArray(result.history))
    throw new InputError("A report needs the result of findTrajectory, findBarrier or interpolate.");
  const { converged, message, warnings, frames, history, seconds } = result;
  const own = specificsOf(result);
  const calls: Specifics["figures"] =
    "forceCalls" in result ? [["Force calls", String(result.forceCalls)]] : [];
  return {
    ...own,
    title: [own.title, title ?? frames[0].title].filter(Boolean).join(": "),
    verdict: converged ? "Converged." : `Not converged. ${message}`,
    converged,
    notes: warnings,
    figures: [
      ...own.figures,
      ["Frames", String(frames.length)],
      ...calls,
      ["Run time", `${rounded(seconds, 2)} s`],
    ],
    scene: sceneOf(frames),
    history,
    xyz: writeXyz(frames),
  };
}
