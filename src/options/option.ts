// What describes an option. Its type, its check, its flag and help, its field in the playground and its place in a
// checkpoint all come from this. The design follows Mol*'s param-definition.ts.
import { finite, knownOptions, positive, show, wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";

export interface Option<Value = unknown> {
  /** How a front end reads it from text. A "code" option, such as a callback, is for scripts alone. */
  kind: "number" | "numbers" | "switch" | "choice" | "text" | "code";
  /** Returns the value, or throws an InputError that calls it `label`. */
  check(value: unknown, label: string): Value;
  /** What it does, as a phrase for the help. */
  help: string;
  /** What a message calls it. Default: its key. */
  label?: string;
  unit?: string;
  default?: Value;
  /** In words, what happens without it, where that depends on the input. */
  otherwise?: string;
  required?: boolean;
  choices?: readonly string[];
  /** The key of an option without which it has no effect. */
  needs?: string;
  /** Whether a checkpoint or a screen's folder must be resumed with the same value. */
  decisive?: boolean;
  /** The flag, if it is not the key in kebab case; or null if the command line sets it in another way. */
  flag?: string | null;
  /** What stands for its value in the help. Default: N. */
  placeholder?: string;
  /** The size of the unit that the flag takes, if that is another. */
  flagUnit?: number;
  /** The label of its field, if the playground offers it. */
  field?: string;
}

/** The options of one job, by their keys. */
export type OptionTable = Record<string, Option>;

type Details<Value> = Omit<Option<Value>, "kind" | "check">;
type ValueOf<Entry extends Option> = ReturnType<Entry["check"]>;
type KeysWith<Table, Shape> = { [Key in keyof Table]: Table[Key] extends Shape ? Key : never }[keyof Table];

/** The options as a caller gives them. */
export type Given<Table extends OptionTable> = { [Key in keyof Table]?: ValueOf<Table[Key]> } & {
  [Key in KeysWith<Table, { required: true }>]: ValueOf<Table[Key]>;
};

/** The options once they have been checked, and have their defaults. */
export type Checked<Table extends OptionTable> = Given<Table> & {
  [Key in KeysWith<Table, { default: unknown }>]: ValueOf<Table[Key]>;
};

/** Makes the function that describes options of one kind. */
export function kindOf<Value>(kind: Option["kind"], check: Option<Value>["check"]) {
  return <const Own extends Details<Value>>(details: Own) => ({ kind, check, ...details });
}

export const finiteNumber = kindOf("number", finite);
export const positiveNumber = kindOf("number", positive);
export const toggle = kindOf<boolean>("switch", Boolean);

export function whole(least: number, most?: number) {
  return kindOf("number", (value, label) => wholeNumber(value, label, least, most));
}

export function oneOf<const Word extends string>(...choices: Word[]) {
  const check = (value: unknown, label: string) => {
    if (choices.includes(value as Word)) return value as Word;
    throw new InputError(`${label} must be ${choices.map(show).join(" or ")}, but it is ${show(value)}.`);
  };
  return <const Own extends Details<Word>>(details: Own) => ({
    ...kindOf("choice", check)(details),
    choices,
  });
}

/** @param expected What it must be, in words, if `accepts` refuses it. */
export function checkedBy<Value>(kind: Option["kind"], accepts: (value: Value) => boolean, expected: string) {
  return kindOf(kind, (value, label) => {
    if (accepts(value as Value)) return value as Value;
    throw new InputError(`${label} must be ${expected}, but it is ${show(value)}.`);
  });
}

export function callback<Argument>(help: string) {
  return checkedBy<(argument: Argument) => void>(
    "code",
    (value) => typeof value === "function",
    "a function",
  )({ help });
}

/** An option that only the code which uses it can check. */
export function unchecked<Value>(kind: Option["kind"] = "code") {
  return kindOf(kind, (value) => value as Value);
}

/**
 * The given options with their defaults. Null counts as not given.
 * @param owner The function's name, for messages.
 * @throws InputError for an option that is unknown, missing, out of range, or without the one that it needs.
 */
export function checkOptions<Table extends OptionTable>(
  table: Table,
  given: unknown,
  owner: string,
): Checked<Table> {
  knownOptions(given, owner, Object.keys(table));
  const values = given as Record<string, unknown>;
  const checked = Object.entries(table).flatMap(([key, option]) => {
    const value = values[key] ?? option.default;
    if (value && option.needs && values[option.needs] === undefined)
      throw new InputError(`\`${key}\` has no effect without \`${option.needs}\`. Give one.`);
    return value === undefined && !option.required ? [] : [[key, option.check(value, option.label ?? key)]];
  });
  return Object.fromEntries(checked);
}

/** Those of some values that are options of a table. */
export function pick<Table extends OptionTable>(table: Table, values: object): Given<Table> {
  const entries = Object.entries(values).filter(
    ([key, value]) => key in table && value !== undefined && value !== null,
  );
  return Object.fromEntries(entries) as Given<Table>;
}

/** The values that must not change between a run and its resumption, in the table's order. A switch counts only when it is on. */
export function decisiveValues(table: OptionTable, values: object): Record<string, unknown> {
  const entries = Object.keys(table).map((key) => [key, (values as Record<string, unknown>)[key]] as const);
  return Object.fromEntries(
    entries.filter(([key, value]) => table[key].decisive && value !== undefined && value !== false),
  );
}

export function flagOf(key: string, { flag }: Option): string {
  return `--${flag ?? key.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
}
