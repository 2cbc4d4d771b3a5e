// What a potential's folder tells the registry, and how the text that people type becomes a spec.
import { show } from "../checks.js";
import { InputError } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import { parseReal } from "../text/values.js";
import type { Calculator, Traits } from "./calculator.js";
import type { Potential } from "./potential.js";

/** What the place where a potential is made can offer it. */
export interface Context {
  readFile(path: string): Promise<Uint8Array>;
  /** How many outside programs may run at once. */
  workers?: number;
  onWarning?: (message: string) => void;
}

export interface Definition {
  name: string;
  /** How it is typed, and what it is, for the help. */
  usage: string;
  summary: string;
  traits: Traits;
  /** Whether it is a serious choice for these atoms, with nothing more to give. */
  suits?(molecule: Molecule): boolean;
  /** How the playground offers it, with the settings that it starts from. Without this, it does not. */
  offer?: { label: string; settings?: string };
  /** How the text after the colon is read. By default it is a list such as `a=1,b=2`, whose values are numbers, but for those of the `words`. */
  argument?: "none" | "file" | { words: string[] };
  /** Makes it from the settings of its spec. It should import lazily whatever is large, since each worker's program holds every definition. */
  create(settings: never, context: Context): Potential | Promise<Potential>;
  /** Opens it, on any thread, with the data that its `fit` gave. An outside program has none. */
  open?(data: never): Calculator;
}

/** The settings that the text after the colon gives. */
export function settingsOf({ name, argument }: Definition, text: string): Record<string, number | string> {
  if (argument === "file") {
    if (text === "") throw new InputError(`The potential ${name} needs a file. Write ${name}:FILE.`);
    return { file: text };
  }
  if (argument === "none") {
    if (text === "") return {};
    throw new InputError(
      `The potential ${name} has no settings, but it was given ${show(text)}. Leave them out.`,
    );
  }
  const entries = text.split(",").filter((entry) => entry.trim() !== "");
  return Object.fromEntries(
    entries.map((entry) => {
      const [key, value = ""] = entry.split(/=(.*)/).map((part) => part.trim());
      if (argument?.words.includes(key)) return [key, value];
      if (Number.isNaN(parseReal(value)))
        throw new InputError(`The potential ${name}: ${show(entry)} must be a name, "=" and a number.`);
      return [key, parseReal(value)];
    }),
  );
}
