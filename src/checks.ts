// Checks of arguments. Each returns its value, and throws an InputError that names it.
import { InputError } from "./errors.js";

/** A value as a message should show it: short, and with text in quotes. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return String(value);
}

/** A number to a few significant digits, for messages. */
export function rounded(value: number, digits = 6): string {
  const short = Number(value.toPrecision(digits));
  return short !== 0 && Math.abs(short) < 1e-3 ? short.toExponential() : String(short);
}

export function finite(value: unknown, name: string): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw new InputError(`${name} must be a finite number, but it is ${show(value)}.`);
}

export function positive(value: unknown, name: string): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  throw new InputError(`${name} must be a positive number, but it is ${show(value)}.`);
}

export function wholeNumber(value: unknown, name: string, least: number, most = 2 ** 53 - 1): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most < 2 ** 53 - 1 ? `at least ${least} and at most ${most}` : `at least ${least}`;
  throw new InputError(`${name} must be a whole number, ${range}, but it is ${show(value)}.`);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Apart from the general loop, because one that sees a single kind of array runs several times faster. */
function sumIsFinite(values: Float64Array): boolean {
  let sum = 0;
  let i = 0;
  for (const last = values.length - 3; i < last; i += 4)
    sum += values[i] + values[i + 1] + (values[i + 2] + values[i + 3]);
  for (; i < values.length; i++) sum += values[i];
  return Number.isFinite(sum);
}

/** The index of the first element that is not a finite number, or −1. */
export function firstNonFinite(values: ArrayLike<unknown>): number {
  if (values instanceof Float64Array && sumIsFinite(values)) return -1;
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

/** Numbers, flat or as rows. */
export type Numbers = ArrayLike<number> | ArrayLike<ArrayLike<number>>;

function flatten(rows: ArrayLike<unknown>, name: string): unknown[] {
  const width = (rows[0] as ArrayLike<unknown>).length;
  const flat: unknown[] = [];
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row) || row.length !== width) {
      throw new InputError(`Row ${i} of ${name} must hold ${width} numbers, as its first row does.`);
    }
    for (let k = 0; k < width; k++) flat.push(row[k]);
  }
  return flat;
}

/** Finite numbers, flat or as rows, as one flat array. A Float64Array is returned itself, not copied. */
export function doubles(values: unknown, name: string, length?: number): Float64Array {
  if (!isList(values))
    throw new InputError(`${name} must be an array of numbers, but it is ${show(values)}.`);
  const flat = isList(values[0]) ? flatten(values, name) : values;
  if (length !== undefined && flat.length !== length) {
    throw new InputError(`${name} must hold ${length} numbers, but its length is ${flat.length}.`);
  }
  const bad = firstNonFinite(flat);
  if (bad >= 0) finite(flat[bad], `Element ${bad} of ${name}`);
  return flat instanceof Float64Array ? flat : new Float64Array(flat as ArrayLike<number>);
}

export function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === "function";
}

export function sameValues<T>(a: ArrayLike<T>, b: ArrayLike<T>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** 0 if either list is missing. */
export function largestDifference(
  a: ArrayLike<number> | undefined,
  b: ArrayLike<number> | undefined,
): number {
  let largest = 0;
  for (let k = 0; a && b && k < a.length; k++) largest = Math.max(largest, Math.abs(a[k] - b[k]));
  return largest;
}

/** Refuses options that are misspelt, which would otherwise be ignored in silence. */
export function knownOptions(options: unknown, owner: string, names: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`${owner} takes its options as an object, with any of: ${names.join(", ")}.`);
  }
  const unknown = Object.keys(options).find((key) => !names.includes(key));
  if (unknown !== undefined) {
    throw new InputError(`${owner} has no option ${show(unknown)}. It takes: ${names.join(", ") || "none"}.`);
  }
}
