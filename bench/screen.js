// The pace of a screen on one core and on two, and its memory over a long list.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeXyz } from "birkhoff";
import { screenReactions } from "birkhoff/node";
import { elementary } from "../test/support/barrier-sets.ts";
import { looseSmiles } from "../test/support/smiles-sets.ts";
import { heading, inTurns, row, short } from "./measure.js";

const COUNT = 2000;

export async function screen() {
  const folder = mkdtempSync(join(tmpdir(), "birkhoff-"));
  const steps = elementary();
  steps.forEach(({ start, end }, k) => writeFileSync(join(folder, `${k}.xyz`), writeXyz([start, end])));
  const listOf = (name, header, rows) => (
    writeFileSync(join(folder, name), `${header}\n${rows.join("\n")}\n`),
    join(folder, name)
  );
  const files = (count) =>
    listOf(
      `${count}.csv`,
      "name,start,end",
      Array.from({ length: count }, (_, k) => `r${k},${k % steps.length}.xyz,`),
    );
  const typed = looseSmiles().filter((_, k) => k % 4 === 1);
  let runs = 0;
  const output = () => join(folder, `out${runs++}`);

  heading("Screen on GFN2", "Reactions", "An hour, on one core", "Two cores over one");
  for (const [name, list, count] of [
    ["Barriers, from files", files(8 * steps.length), 8 * steps.length],
    [
      "Mechanisms, from SMILES",
      listOf(
        "smiles.csv",
        "name,smiles",
        typed.map(({ smiles }, k) => `r${k},${smiles}`),
      ),
      typed.length,
    ],
  ]) {
    // One core means one: the compiler's and the collector's threads get no other.
    const on = (cores) => () => {
      const started = performance.now();
      spawnSync("taskset", [
        "-c",
        cores,
        process.execPath,
        "dist/packed/cli.js",
        "screen",
        list,
        "-o",
        output(),
        "--potential",
        "gfn2",
      ]);
      return (performance.now() - started) / 1000;
    };
    const [two, one] = await inTurns(on("0,1"), on("0"));
    row(name, count, short((3600 * count) / one), `${short(one / two)}×`);
  }

  heading("Reactions so far", "Resident memory");
  const onProgress = ({ done }) =>
    done % (COUNT / 4) === 0 && row(short(done), `${short(process.memoryUsage.rss() / 2 ** 20)} MB`);
  await screenReactions(files(COUNT), { output: output(), potential: "gfn2", onProgress });
  rmSync(folder, { recursive: true });
}
