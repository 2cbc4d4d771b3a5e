import { emt, findBarrier, findTrajectory } from "birkhoff";
import { adatomHop } from "../examples/adatom.js";
import { heading, row, short } from "./measure.js";

export async function endurance() {
  heading("Solves in one process", "Resident memory", "JavaScript's heap");
  const ends = await adatomHop();
  for (let solves = 1; solves <= 10_000; solves++) {
    const options = { potential: emt() };
    await (solves % 4
      ? findTrajectory(...ends, { ...options, timeFs: 10, nodes: 12 })
      : findBarrier(...ends, options));
    if (solves % 2500 && solves !== 1000) continue;
    globalThis.gc();
    const { rss, heapUsed } = process.memoryUsage();
    row(solves.toLocaleString("en-US"), `${short(rss / 2 ** 20)} MB`, `${short(heapUsed / 2 ** 20)} MB`);
  }
}
