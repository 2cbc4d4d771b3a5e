// Potentials by the names that people type.
import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { emt } from "./emt.js";
import { muellerBrown } from "./mueller-brown.js";
import { type MorseOptions, lennardJones, morse } from "./pair.js";
import type { Potential } from "./potential.js";
import { parseReal } from "../text/values.js";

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

/** A built-in potential that needs no file, or undefined. */
export function potentialNamed(name: string, settings: string): Potential | undefined {
  if (name === "lj") return lennardJones(settingsOf(name, settings));
  if (name === "morse") return morse(settingsOf<MorseOptions>(name, settings));
  if (settings !== "") return undefined;
  return name === "emt" ? emt() : name === "mueller-brown" ? muellerBrown() : undefined;
}
