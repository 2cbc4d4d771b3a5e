// Runs the manual: each `console` command must succeed, and each `js` block must print the `text` block after it.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { exampleStructures } from "../examples/structures.js";
import { ROOT, birkhoff, scratch } from "./support/checks.js";
import { PAGES, blocksOf, page } from "./support/manual.js";
import upstream from "./upstream-names.json";

const structures = await exampleStructures();

async function exampleFolder() {
  const path = scratch();
  for (const [name, molecule] of Object.entries(structures))
    writeFileSync(path(`${name}.xyz`), writeXyz(molecule));
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/birkhoff"), "junction");
  return path;
}

const runnable = PAGES.filter((name) =>
  blocksOf(name).some(({ language }) => ["js", "console"].includes(language)),
);

test.each(runnable)("the examples of %s run", async (name) => {
  const path = await exampleFolder();
  const blocks = blocksOf(name);
  blocks.forEach(({ language, code }, k) => {
    if (language === "console") {
      for (const line of code.trim().split("\n")) {
        const { status, stderr } = birkhoff(
          path(),
          line.replace("$ npx birkhoff ", "").replace(/'([^']*)'|"/g, "$1"),
        );
        expect(status, `${line}\n${stderr}`).toBe(0);
      }
    } else if (language === "csv") writeFileSync(path("reactions.csv"), code);
    else if (language === "js") {
      writeFileSync(path("example.mjs"), code);
      const printed = execFileSync(process.execPath, ["example.mjs"], {
        cwd: path(),
        encoding: "utf8",
        stdio: "pipe",
        env: { ...process.env, FORCE_COLOR: "0" },
      });
      expect({ language: "text", code: printed }).toEqual(blocks[k + 1]);
    }
  });
});

test("every link in the manual leads to a file", () => {
  const targets = PAGES.flatMap((name) =>
    [...page(name).matchAll(/\]\(([^)#]+)/g)].map(([, link]) => join(ROOT, dirname(name), link)),
  );
  expect(targets.length).toBeGreaterThan(PAGES.length);
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test("each file that the architecture names for a method exists", () => {
  const section = page("docs/architecture.md").split("## Where each method is")[1].split("\n## ")[0];
  const files = [...section.matchAll(/`(\S+\.ts)`/g)].map(([, file]) =>
    join(ROOT, file.startsWith("assembly/") ? "" : "src", file),
  );
  expect(files.length).toBeGreaterThan(20);
  expect(files.filter((file) => !existsSync(file))).toEqual([]);
});

test("each of upstream's names is exported as the porting page's rule says", async () => {
  const entries = {
    birkhoff: await import("birkhoff"),
    "birkhoff/geometricmd": await import("birkhoff/geometricmd"),
    "birkhoff/utils": await import("birkhoff/utils"),
    "birkhoff/utils/node": await import("birkhoff/utils/node"),
  };
  const camelCase = (name) =>
    name
      .replace(/^[pm](?=eek_iter|odify_iter)/, (letter) => letter.toUpperCase())
      .replace(/(?<=[a-z\d])_([a-z\d])/g, (_, next) => next.toUpperCase());
  const names = Object.entries(upstream).flatMap(([entry, list]) =>
    list
      .split(" ")
      .map((name) => [entry, ...(entry.endsWith("geometricmd") ? name : camelCase(name)).split(".")]),
  );
  const missing = names.filter((steps) => {
    const owner = steps.slice(0, -1).reduce((parent, step) => parent?.[step], entries) ?? {};
    return !(steps.at(-1) in owner || steps.at(-1) in (owner.prototype ?? {}));
  });
  expect(names.length).toBeGreaterThan(100);
  expect(missing).toEqual([]);
});
