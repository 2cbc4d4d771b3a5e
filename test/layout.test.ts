import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { inFlags } from "../src/cli/wording.js";
import { ROOT } from "./support/checks.js";

const FILES = readdirSync(join(ROOT, "src"), { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".ts") && !name.startsWith("generated"));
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
  const commands = FILES.filter((name) => name.startsWith("cli/") && name !== "cli/wording.ts")
    .map(textOf)
    .join();
  const flagOf = (word) => /--[\w-]+|(?<=^birkhoff )\w+/.exec(inFlags(`\`${word}\``))?.[0];
  expect(named.filter((word) => !commands.includes(flagOf(word) ?? "no flag at all"))).toEqual([]);
});
