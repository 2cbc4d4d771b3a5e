import colourNames from "color-name";
import { wholeNumber } from "../checks.js";

const MAX_FACTORS = 50_000;

/** The number of ways to choose k of n, exactly: a number where that is exact, and a bigint beyond or for a bigint n. */
export function binomialCoefficient(n: number | bigint, k: number | bigint): number | bigint {
  const total = BigInt(typeof n === "bigint" && n >= 0 ? n : wholeNumber(n, "n", 0));
  const chosen = BigInt(typeof k === "bigint" ? k : wholeNumber(k, "k", Number.MIN_SAFE_INTEGER));
  const factors = chosen < total - chosen ? chosen : total - chosen;
  let result = factors < 0n ? 0n : 1n;
  if (factors > 0n) wholeNumber(Number(factors), "The smaller of k and n − k", 1, MAX_FACTORS);
  for (let i = 1n; i <= factors; i++) result = (result * (total - factors + i)) / i;
  return typeof n === "bigint" || result > Number.MAX_SAFE_INTEGER ? result : Number(result);
}

export function ifNotNone<T, D>(item: T | null | undefined, fallback: D): T | D {
  return item ?? fallback;
}

/** Whether this is a CSS colour's name, six hex digits (bare, or after # or 0x), #rgb, or an integer to 0xFFFFFF. */
export function isColor(value: unknown): boolean {
  if (typeof value === "number") return Number.isInteger(value) && value >= 0 && value <= 0xffffff;
  return (
    typeof value === "string" &&
    (/^((#|0x)?[\da-f]{6}|#[\da-f]{3})$/i.test(value) || Object.hasOwn(colourNames, value.toLowerCase()))
  );
}

/** A function that calls this method of its argument, with these arguments. */
export function methodcaller<K extends PropertyKey, A extends unknown[]>(
  name: K,
  ...args: A
): <R>(target: Record<K, (...args: A) => R>) => R {
  return (target) => target[name](...args);
}

/** The paths that are not a folder of another in the list. It touches no file. */
export function removeDirectories(paths: readonly string[]): string[] {
  const parts = paths.map((path) =>
    path
      .replace(/(.)\/+$/, "$1")
      .replace(/^\/$/, "")
      .split(/\/+/),
  );
  const folders = new Set(parts.flatMap((own) => own.slice(1).map((_, k) => own.slice(0, k + 1).join("/"))));
  return paths.filter((_, k) => !folders.has(parts[k].join("/")));
}
