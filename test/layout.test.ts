import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { inFlags } from "../src/cli/wording.js";
import * as jobs from "../src/options/jobs.js";
import { builtInDefinitions } from "../src/potentials/specs.js";
import { ROOT, birkhoff } from "./support/checks.js";

const FILES = readdirSync(join(ROOT, "src"), { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".ts") && !name.startsWith("generated"));
const COMMANDS = readdirSync(join(ROOT, "src/cli/commands")).map((name) => name.replace(".ts", ""));
const textOf = (name) => readFileSync(join(ROOT, "src", name), "utf8");
const codeOf = (name) => textOf(name).replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, "");

test("no import goes in a circle, types included, but among a molecule and its views", () => {
  const importsOf = (name) =>
    [...textOf(name).matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g)]
      .map(([, target]) => `${join(dirname(name), target).replaceAll("\\", "/")}.ts`)
      .filter(
        (target) => FILES.includes(target) && ![name, target].every((file) => file.startsWith("molecule/")),
      );
  const [cleared, circles] = [new Set(), []];
  const visit = (name, trail) => {
    if (trail.includes(name)) circles.push([...trail.slice(trail.indexOf(name)), name].join(" → "));
    else if (!cleared.has(name)) for (const target of importsOf(name)) visit(target, [...trail, name]);
    cleared.add(name);
  };
  for (const name of FILES) visit(name, []);
  expect(circles).toEqual([]);
});

test("the library's messages name no flag, and the command has a flag for each option that they name", () => {
  const library = FILES.filter(
    (name) => !/^(cli|utils|geometricmd)\/|node\/(xtb|platform)|wasm\/compile/.test(name),
  );
  expect(library.filter((name) => /[ "`]--[a-z]/.test(codeOf(name)))).toEqual([]);
  const named = library.flatMap((name) =>
    [...codeOf(name).matchAll(/(?<=[\w.,:;] |")\\?`([a-z]\w+)\\?`/g)].map(([, word]) => word),
  );
  expect(named).toContain("relaxEnds");
  const offered = new Set(
    COMMANDS.flatMap((command) => [
      `birkhoff ${command}`,
      ...birkhoff(ROOT, `${command} --help`).stdout.match(/(?<=^ {2}(-\w, )?)--[a-z-]+/gm),
    ]),
  );
  const spelt = (word) => /--[\w-]+|^birkhoff \w+/.exec(inFlags(`\`${word}\``))?.[0];
  expect(named.filter((word) => !offered.has(spelt(word)))).toEqual([]);
  expect(["relaxEnd", "guess", "signal"].filter((word) => offered.has(spelt(word)))).toEqual([]);
});

const filesWith = (pattern) => FILES.filter((name) => pattern.test(codeOf(name))).sort();

test("every force call goes through the evaluator", () => {
  const outside = (name) => !name.startsWith("potentials/");
  expect(filesWith(/\.calculate(All)?\(/).filter(outside)).toEqual([
    "runtime/evaluator.ts",
    "runtime/single-point.ts",
  ]);
  expect(codeOf("runtime/single-point.ts").match(/\w+(?=\.calculate\()/g)).toEqual(["evaluator"]);
  expect(filesWith(/[pP]otential\)?\.evaluate(Batch)?(\?\.)?\(/).filter(outside)).toEqual([]);
});

test("only wasm/ knows a pointer or a module's memory", () => {
  const pointers =
    /\.(pointer|kernels|reserve|integers|integerView)\b|WebAssembly\.(Instance|Memory)|-exports\.js/;
  expect(filesWith(pointers).filter((name) => !name.startsWith("wasm/"))).toEqual([]);
});

test("no code outside a potential's folder tests its name", () => {
  const names = builtInDefinitions()
    .map(({ name }) => name)
    .concat("xtb", "ipi")
    .join("|");
  const tested = new RegExp(`[=!]== "(${names})"|"(${names})" [=!]==|/\\^\\(?(${names})\\b`);
  // The playground draws the contours of the Müller–Brown surface, which no other potential has.
  expect(filesWith(tested)).toEqual(["playground/jobs.ts", "playground/main.ts"]);
});

test("each option's default stands only in its description", () => {
  const keys = Object.values(jobs).flatMap((table) =>
    Object.keys(table).filter((key) => table[key].default !== undefined),
  );
  expect(keys).toContain("tolerance");
  const again = new RegExp(`\\b(${keys.join("|")}) \\?\\? [1-9"]`);
  expect(
    filesWith(again).filter((name) => /^(methods|workflows|cli|playground|node\/screen)\//.test(name)),
  ).toEqual([]);
});
