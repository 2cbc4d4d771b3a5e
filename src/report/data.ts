import { rounded } from "../checks.js";
import { InputError } from "../errors.js";
import { writeXyz } from "../formats/xyz/write.js";
import type { Interpolation } from "../methods/interpolation/interpolate.js";
import type { Irc } from "../methods/irc/follow.js";
import type { Trajectory } from "../methods/trajectory/result.js";
import { animateMode, swingOf } from "../methods/vibrations/animate.js";
import type { Vibrations } from "../methods/vibrations/vibrations.js";
import type { Molecule } from "../molecule/molecule.js";
import { COVALENT_RADII } from "../molecule/periodic-table.js";
import type { Iteration } from "../runtime/options.js";
import { EnergyFormat, type EnergyUnit } from "../text/energy.js";
import type { Mechanism } from "../workflows/mechanism/result.js";
import type { Barrier } from "../workflows/rates/barrier.js";
import { type Figure, frequencyText, rateFigures, stepFigures } from "./figures.js";

export type PathResult = Trajectory | Barrier | Mechanism | Irc | Interpolation | Vibrations;

export interface ReportOptions {
  /** Default: the comment of the first structure's file. */
  title?: string;
  /** Of the energies that are shown. Default eV. */
  units?: EnergyUnit;
  /** For vibrations, the mode that plays first, counted from 0. */
  mode?: number;
}

/** A page offers the lowest modes, up to this many numbers in all. */
const MAX_MODE_NUMBERS = 500_000;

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
  profile?: { x: number[]; xLabel: string; energies: number[]; unit: string };
  /** Each mode's name, and its furthest displacement from the first frame. */
  modes?: { label: string; swing: number[]; chosen: boolean }[];
  history: Iteration[];
  xyz: string;
}

function short(values: Float64Array): number[] {
  return Array.from(values, (value) => Math.round(1000 * value) / 1000);
}

export function sceneOf(frames: readonly Molecule[]): Scene {
  return {
    symbols: frames[0].symbols,
    radii: Array.from(frames[0].numbers, (number) => COVALENT_RADII[number]),
    frames: frames.map(({ positions, cell }) => ({ positions: short(positions), cell: cell && short(cell) })),
  };
}

type Specifics = Pick<ViewData, "title" | "figures" | "profile" | "firstFrame" | "modes">;

function vibrationSpecifics(
  { frequencies, modes, zeroPointEnergy }: Vibrations,
  format: EnergyFormat,
  mode: number,
): Specifics {
  const offered = modes
    .map((displacement, k) => ({ displacement, k }))
    .filter(({ displacement, k }) => k === mode || k * displacement.length < MAX_MODE_NUMBERS);
  return {
    title: "Vibrations",
    figures: [
      ["Modes", String(modes.length)],
      ["Zero-point energy", format.fixed(zeroPointEnergy)],
    ],
    firstFrame: 0,
    modes: offered.map(({ displacement, k }) => ({
      label: `${k}: ${frequencyText(frequencies[k])} cm⁻¹`,
      swing: short(swingOf(displacement)),
      chosen: k === mode,
    })),
  };
}

function specificsOf(result: PathResult, format: EnergyFormat, mode: number): Specifics {
  if ("frequencies" in result) return vibrationSpecifics(result, format, mode);
  if (!("energies" in result)) return { title: "Interpolation", figures: [], firstFrame: 0 };
  const along = (x: Iterable<number>, xLabel: string) => ({
    x: [...x],
    xLabel,
    energies: Array.from(result.energies, (energy) => energy / format.size),
    unit: format.unit,
  });
  if ("action" in result) {
    const { energy, timeFs, action, residual, times } = result;
    const figures: Figure[] = [
      ["Total energy", format.significant(energy, 8)],
      ["Duration", `${rounded(timeFs)} fs`],
      ["Action", `${rounded(action)} Å·√(amu·eV)`],
      ["Residual", `${rounded(residual, 2)} eV/Å`],
    ];
    return { title: "Trajectory", figures, firstFrame: 0, profile: along(times, "time (fs)") };
  }
  const firstFrame = result.saddleIndex;
  const saddle: Figure = ["Saddle", `frame ${firstFrame}`];
  if (!("barrier" in result))
    return {
      title: "Reaction coordinate",
      figures: [saddle],
      firstFrame,
      profile: along(result.distances, "distance along the path (Å·√amu)"),
    };
  const figures: Figure[] = [
    ["Barrier", format.fixed(result.barrier)],
    ["Reverse barrier", format.fixed(result.reverseBarrier)],
    saddle,
  ];
  const capitalised = (rows: Figure[]) =>
    rows.map(([label, value]): Figure => [label[0].toUpperCase() + label.slice(1), value]);
  const rates = capitalised(rateFigures(result, format));
  if ("steps" in result)
    return {
      title: "Mechanism",
      figures: [...figures, ...capitalised(stepFigures(result, format)), ...rates],
      firstFrame,
      profile: along(result.energies.keys(), "frame"),
    };
  figures.push(["Force at the saddle", `${rounded(result.maxForce, 2)} eV/Å`], ...rates);
  return {
    title: "Barrier",
    figures,
    firstFrame,
    profile: along(result.distances, "distance along the path (Å)"),
  };
}

/** A path's frames, or one period of a mode. */
export function framesOf(result: PathResult, mode = 0): Molecule[] {
  if (!("frequencies" in result)) return result.frames;
  return result.modes.length > 0 ? animateMode(result, mode) : [result.molecule];
}

export function viewDataOf(result: PathResult, { title, units, mode = 0 }: ReportOptions = {}): ViewData {
  if (!Array.isArray(result?.history) || !("frames" in result || "frequencies" in result))
    throw new InputError("A report needs the result of a solver that finds a path, or of vibrations.");
  const { converged, message, warnings, history, seconds } = result;
  const frames = framesOf(result, mode);
  const own = specificsOf(result, new EnergyFormat(units), mode);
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
