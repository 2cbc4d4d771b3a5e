// What each kind of result shows in a report.
import { rounded } from "../checks.js";
import type { Interpolation } from "../methods/interpolation/interpolate.js";
import type { Irc } from "../methods/irc/follow.js";
import type { Shooting } from "../methods/shooting/shoot.js";
import type { Trajectory } from "../methods/trajectory/result.js";
import { swingOf } from "../methods/vibrations/animate.js";
import type { Vibrations } from "../methods/vibrations/vibrations.js";
import type { Molecule } from "../molecule/molecule.js";
import type { EnergyFormat } from "../text/energy.js";
import { withDecimals } from "../text/numbers.js";
import type { Mechanism } from "../workflows/mechanism/result.js";
import type { Barrier } from "../workflows/rates/barrier.js";
import {
  type Figure,
  frequencyText,
  overallFigures,
  profileFigures,
  rateFigures,
  startsApart,
  stepFigures,
} from "./figures.js";
import { changesAlong, facing, sceneOf, short } from "./scene.js";
import type { Profile, ViewData } from "./view-data.js";

export type PathResult = Trajectory | Barrier | Mechanism | Irc | Interpolation | Vibrations | Shooting;

type Specifics = Pick<
  ViewData,
  "title" | "scene" | "firstFrame" | "takes" | "choice" | "axis" | "diagram" | "frequencies"
> & {
  figures(format: EnergyFormat): Figure[];
};

/** A page offers the lowest modes, up to this many numbers in all. */
const MAX_MODE_NUMBERS = 500_000;

/** The forces give the slope along the chord through each frame's neighbours, unless the cell does work too. */
function profileOf(frames: Molecule[], x: number[], energies: ArrayLike<number>): Profile {
  const known = frames.every(
    ({ columns, cell }) => columns.has("forces") && `${cell}` === `${frames[0].cell}`,
  );
  const slopeAt = ({ columns }: Molecule, k: number) => {
    const [before, after] = [Math.max(0, k - 1), Math.min(frames.length - 1, k + 1)];
    const forces = columns.get("forces")?.values as Float64Array;
    const work = forces.reduce(
      (sum, force, i) => sum + force * (frames[after].positions[i] - frames[before].positions[i]),
      0,
    );
    return -work / (x[after] - x[before] || 1);
  };
  return { x, energies: Array.from(energies), slopes: known ? frames.map(slopeAt) : undefined };
}

function ofPath(
  frames: Molecule[],
  firstFrame: number,
  along?: [label: string, x: Iterable<number>, energies: Float64Array],
  minima = [0, frames.length - 1],
) {
  const turn = facing(frames[firstFrame || frames.length >> 1]);
  return {
    scene: sceneOf(frames, turn, changesAlong(minima.map((index) => frames[index]))),
    firstFrame,
    takes: [{ label: "", profile: along && profileOf(frames, [...along[1]], along[2]) }],
    axis: along && { label: along[0], zero: along[2][0], zeroLabel: "the start" },
  };
}

function ofVibrations(
  { frequencies, modes, zeroPointEnergy, molecule }: Vibrations,
  frames: Molecule[],
  mode: number,
): Specifics {
  const turn = facing(molecule);
  const offered = [...modes.keys()].filter((k) => k === mode || k * modes[k].length < MAX_MODE_NUMBERS);
  const takes = offered.map((k) => ({
    label: `${k}: ${frequencyText(frequencies[k])} cm⁻¹`,
    swing: short(turn(swingOf(modes[k]))),
  }));
  const imaginary = [...frequencies]
    .filter((frequency) => frequency < 0)
    .map((frequency) => `${frequencyText(frequency)} cm⁻¹`);
  return {
    ...{ title: "Vibrations", scene: sceneOf(frames, turn), firstFrame: 0, frequencies: [...frequencies] },
    ...(takes.length > 0
      ? { takes, choice: { label: "Mode", first: offered.indexOf(mode) } }
      : { takes: [{ label: "" }] }),
    figures: (format) => [
      ["Modes", String(modes.length)],
      ["Imaginary", imaginary.slice(0, 4).join(", ") || "none"],
      ["Zero-point energy", format.fixed(zeroPointEnergy)],
    ],
  };
}

function ofEnsemble(
  { samples, trajectories, outcomes, basins, transmission, transmissionError, timeFs }: Shooting,
  frames: Molecule[],
): Specifics {
  const [turn, changes] = [facing(frames[frames.length >> 1]), changesAlong(basins)];
  const takes = samples.map((sample, k) => {
    const group = `basin ${trajectories[k].from} → ${trajectories[k].to}`;
    return {
      label: `${k}: ${group}`,
      group,
      scene: sceneOf(sample.frames, turn, changes),
      profile: { x: sample.timesFs, energies: sample.energies },
    };
  });
  return {
    ...{
      title: "Ensemble",
      scene: sceneOf(frames, turn, changes),
      firstFrame: frames.length >> 1,
      takes: [{ label: "" }],
    },
    ...(takes.length > 0 && {
      takes,
      choice: { label: "Trajectory", first: 0 },
      axis: {
        label: "time from the saddle (fs)",
        zero: Number(basins[0].info.get("energy")),
        zeroLabel: "basin 0",
      },
    }),
    figures: () => [
      ["Transmission", `${withDecimals(transmission, 3)} ± ${transmissionError.toFixed(3)}`],
      ["Trajectories", `${trajectories.length}, of ${rounded(timeFs, 4)} fs each way`],
      ...outcomes.slice(0, 8).map(({ from, to, count }): Figure => [`Basin ${from} → ${to}`, String(count)]),
    ],
  };
}

function levelsOf({ frames, steps }: Mechanism): string[] {
  const labels = frames.map(() => "");
  steps.forEach(({ saddleIndex, endIndex }, k) => {
    labels[saddleIndex] = steps.length > 1 ? `TS${k + 1}` : "TS";
    if (k + 1 < steps.length) labels[endIndex] = `I${k + 1}`;
  });
  return Object.assign(labels, { 0: "start", [frames.length - 1]: "end" });
}

function ofBarrier(result: Barrier | Mechanism): Specifics {
  const { frames, energies, saddleIndex } = result;
  const figures = (format: EnergyFormat) =>
    [
      ...("steps" in result
        ? [
            ...overallFigures(result, format, 3),
            ...stepFigures(result, format),
            ...profileFigures(result, format),
          ]
        : [
            ["barrier", format.fixed(result.barrier, 3)],
            ["reverse barrier", format.fixed(result.reverseBarrier, 3)],
            ["reaction energy", format.fixed(result.barrier - result.reverseBarrier, 3)],
            ["force at the saddle", `${rounded(result.maxForce, 2)} eV/Å`],
          ]),
      ...rateFigures(result, format),
    ].map(([label, value]): Figure => [label[0].toUpperCase() + label.slice(1), value]);
  if (!("steps" in result))
    return {
      title: "Barrier",
      figures,
      ...ofPath(frames, saddleIndex, ["distance along the path (Å)", result.distances, energies]),
    };
  const { steps, separatedBarrier, saddleEnergy } = result;
  const minima = [...frames.keys()].filter((index) => !steps.some((step) => step.saddleIndex === index));
  const separated =
    separatedBarrier !== undefined && steps.length > 0 && startsApart(result)
      ? saddleEnergy - separatedBarrier
      : undefined;
  return {
    title: "Mechanism",
    figures,
    diagram: { labels: levelsOf(result), separated },
    ...ofPath(frames, saddleIndex, ["frame", energies.keys(), energies], minima),
  };
}

export function specificsOf(result: PathResult, frames: Molecule[], mode: number): Specifics {
  if ("frequencies" in result) return ofVibrations(result, frames, mode);
  if ("samples" in result) return ofEnsemble(result, frames);
  if (!("energies" in result)) return { title: "Interpolation", figures: () => [], ...ofPath(frames, 0) };
  if ("barrier" in result) return ofBarrier(result);
  if (!("action" in result)) {
    const { saddleIndex, distances, energies } = result;
    return {
      title: "Reaction coordinate",
      figures: () => [["Saddle", `frame ${saddleIndex}`]],
      ...ofPath(frames, saddleIndex, ["distance along the path (Å·√amu)", distances, energies]),
    };
  }
  const { energy, timeFs, action, residual, times, energies } = result;
  const figures = (format: EnergyFormat): Figure[] => [
    ["Total energy", format.significant(energy, 8)],
    ["Duration", `${rounded(timeFs)} fs`],
    ["Action", `${rounded(action)} Å·√(amu·eV)`],
    ["Residual", `${rounded(residual, 2)} eV/Å`],
  ];
  return { title: "Trajectory", figures, ...ofPath(frames, 0, ["time (fs)", times, energies]) };
}
