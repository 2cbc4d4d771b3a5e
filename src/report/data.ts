import { rounded } from "../checks.js";
import { InputError } from "../errors.js";
import { writeXyz } from "../formats/xyz/write.js";
import { animateMode } from "../methods/vibrations/animate.js";
import type { Molecule } from "../molecule/molecule.js";
import { ENERGY_UNITS, EnergyFormat, type EnergyUnit } from "../text/energy.js";
import type { Figure } from "./figures.js";
import { withoutFolders } from "./folders.js";
import { type PathResult, specificsOf } from "./specifics.js";
import type { ViewData } from "./view-data.js";

export interface ReportOptions {
  /** Default: the SMILES, or the comment of the first structure's file. */
  title?: string;
  /** Of the energies that are shown first. Default eV. */
  units?: EnergyUnit;
  /** For vibrations, the mode that plays first, counted from 0. */
  mode?: number;
}

interface ViewOptions extends ReportOptions {
  /** The reaction, from `drawReaction`. */
  drawing?: string[][];
  /** Further paths that messages may hold. */
  paths?: string[];
}

/** A path's frames, one period of a mode, or one trajectory of an ensemble. */
export function framesOf(result: PathResult, mode = 0): Molecule[] {
  if ("samples" in result) return result.samples[0]?.frames ?? result.basins;
  if (!("frequencies" in result)) return result.frames;
  return result.modes.length > 0 ? animateMode(result, mode) : [result.molecule];
}

export function viewDataOf(
  result: PathResult,
  { title, units, mode = 0, drawing, paths = [] }: ViewOptions = {},
): ViewData {
  const known =
    Array.isArray(result?.history) && ["frames", "frequencies", "samples"].some((key) => key in result);
  const given = known ? framesOf(result, mode) : [];
  if (given.length === 0)
    throw new InputError(
      "A report needs the result of a solver that has found a path, vibrations or trajectories.",
    );
  const { converged, message, warnings, history, seconds } = result;
  const plain = (text: string) => withoutFolders(text, [given[0].name, ...paths]);
  const frames = given.map((frame) => {
    const copy = Object.assign(frame.copy(), {
      title: frame.title.includes(">>") ? frame.title : plain(frame.title),
    });
    for (const [key, value] of copy.info) if (typeof value === "string") copy.info.set(key, plain(value));
    return copy;
  });
  const { figures, ...own } = specificsOf(result, frames, mode);
  const cost: Figure = [
    "Run",
    `${"forceCalls" in result ? `${result.forceCalls} force calls, ` : ""}${rounded(seconds, 2)} s`,
  ];
  const inUnit = (unit: EnergyUnit) => ({
    size: new EnergyFormat(unit).size,
    figures: [...figures(new EnergyFormat(unit)), cost],
  });
  return {
    ...own,
    title: [own.title, title ?? frames[0].title].filter(Boolean).join(": "),
    verdict: converged ? "Converged." : `Not converged. ${plain(message ?? "")}`,
    ...{ converged, notes: warnings.map(plain), unit: new EnergyFormat(units).unit },
    units: Object.fromEntries(ENERGY_UNITS.map((unit) => [unit, inUnit(unit)])),
    ...{ drawing, history, xyz: writeXyz(frames) },
  };
}
