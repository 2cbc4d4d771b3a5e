// Mechanisms from reaction SMILES.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { findMechanism, gfn2, units } from "birkhoff";
import { TEXTBOOK } from "../examples/textbook.js";
import { halfOf } from "../test/support/barrier-sets.ts";
import { launch, serve } from "../test/support/browser.ts";
import { joinsItsSides, looseSmiles, mappedAsWell, scoreSmiles } from "../test/support/smiles-sets.ts";
import { duration, heading, inTurns, ratio, row, short } from "./measure.js";

const SMILES = TEXTBOOK["Diels–Alder"];
const CLI = resolve("dist/packed/cli.js");

function timed(work) {
  const started = performance.now();
  work();
  return (performance.now() - started) / 1000;
}

export async function smiles() {
  heading(
    "From SMILES",
    "Reactions",
    "Mapped with no more changes",
    "Joined, between the right species",
    "At most 0.2 eV above the listed",
    "Mean force calls",
    "Mean time",
  );
  for (const half of ["developed on", "regression"]) {
    const cases = halfOf(looseSmiles(), half);
    const { joined, low, calls, seconds } = await scoreSmiles(cases);
    row(
      `loose, ${half}`,
      cases.length,
      await mappedAsWell(cases),
      joined.length,
      low,
      short(calls),
      duration(seconds),
    );
  }
}

export async function textbook() {
  heading("Reaction", "SMILES", "Steps", "Barrier, kcal/mol", "From separate molecules", "Time");
  const kcal = (energy) => (energy / units.kcalPerMol).toFixed(1);
  for (const [name, text] of Object.entries(TEXTBOOK)) {
    const result = await findMechanism(text, { potential: gfn2(), workers: 2 });
    const apart = text.split(">>")[0].includes(".") ? kcal(result.separatedBarrier) : "–";
    row(
      name,
      `\`${text}\``,
      joinsItsSides([result])[0] ? result.steps.length : "not joined",
      kcal(result.barrier),
      apart,
      duration(result.seconds),
    );
  }
}

/** The page's seconds from the click to the result, and the longest that its thread was held meanwhile. */
async function inPage(browser, url) {
  const page = await browser.newPage({ reducedMotion: "reduce" });
  await page.goto(url);
  await page.waitForSelector("#drawing img");
  const times = await page.evaluate(async () => {
    const started = performance.now();
    let held = 0;
    document.getElementById("run").click();
    while (!document.querySelector("main .good")) {
      const before = performance.now();
      await new Promise((done) => setTimeout(done, 10));
      held = Math.max(held, performance.now() - before - 10);
    }
    return [(performance.now() - started) / 1000, held / 1000];
  });
  await page.close();
  return times;
}

export async function dielsAlder() {
  const command = () =>
    timed(() => spawnSync(process.execPath, [CLI, "mechanism", SMILES, "--potential", "gfn2"]));
  spawnSync(process.execPath, ["scripts/playground.js", "--build"]);
  const [browser, site] = [await launch(), await serve("build/playground")];
  let held = 0;
  const page = async () => {
    const times = await inPage(browser, `${site.url}/index.html`);
    held = Math.max(held, times[1]);
    return times[0];
  };
  const times = await inTurns(page, command);
  ratio(
    `Diels–Alder in the playground, whose thread is held for ${duration(held)} at most`,
    "the command",
    times,
  );
  await browser.close();
  site.close();
}
