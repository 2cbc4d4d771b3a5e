import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./checks.js";

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export function page(name) {
  return readFileSync(join(ROOT, name), "utf8");
}

/** A page's fenced blocks, in order. */
export function blocksOf(name) {
  return [...page(name).matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, code]) => ({
    language,
    code,
  }));
}
