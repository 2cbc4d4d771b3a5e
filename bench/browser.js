import * as birkhoff from "birkhoff";
import { launch } from "../test/support/browser.ts";
import { dataEnds } from "../test/support/peers.ts";
import { inTurns, ratio } from "./measure.js";

/** Runs in Node and, as text, in the page. */
async function tutorial(text, { emt, findTrajectory, readXyz } = globalThis.birkhoff) {
  return (await findTrajectory(...readXyz(text), { potential: emt(), energy: 1000, method: "birkhoff" }))
    .seconds;
}

export async function browser() {
  const chromium = await launch();
  const page = await chromium.newPage();
  await page.addScriptTag({ path: "dist/birkhoff.global.js" });
  const text = birkhoff.writeXyz(dataEnds("butane"));
  ratio(
    "Butane tutorial in Chromium",
    "birkhoff in Node",
    await inTurns(
      () => page.evaluate(tutorial, text),
      () => tutorial(text, birkhoff),
      5,
    ),
  );
  await chromium.close();
}
