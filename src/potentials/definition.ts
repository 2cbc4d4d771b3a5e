// What a potential's folder tells the registry.
import { show } from "../checks.js";
import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { parseReal } from "../text/values.js";
import type { Potential } from "./potential.js";

export type FileReader = (path: string) => Promise<Uint8Array>;

/** A potential as people type it: `name`, or `name:argument`. */
export interface Definition {
  name: string;
  /** How it is typed, and what it is, for the help. */
  usage: string;
  summary: string;
  /** Whether it is a serious choice for these atoms, with nothing more to give. */
  suits?(molecule: Molecule): boolean;
  /** Makes it from the text after the colon. */
  parse(argument: string, readFile: FileReader): Potential | Promise<Potential>;
}

/** The settings of `a=1,b=2`, as numbers, but for those named as `text`. */
export function settingsOf<T>(name: string, list: string, text: string[] = []): T {
  const entries = list.split(",").filter((entry) => entry.trim() !== "");
  return Object.fromEntries(
    entries.map((entry) => {
      const [key, value = ""] = entry.split(/=(.*)/).map((part) => part.trim());
      if (text.includes(key)) return [key, value];
      if (Number.isNaN(parseReal(value)))
        throw new InputError(`The potential ${name}: ${show(entry)} must be a name, "=" and a number.`);
      return [key, parseReal(value)];
    }),
  ) as T;
}

/** The `parse` of a potential that has no settings. */
export function withoutSettings(name: string, make: () => Potential): Definition["parse"] {
  return (argument) => {
    if (argument === "") return make();
    throw new InputError(
      `The potential ${name} has no settings, but it was given ${show(argument)}. Leave them out.`,
    );
  };
}
