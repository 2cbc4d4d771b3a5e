// Each size runs in a process of its own, whose peak memory is then that job's.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { writeFileSync } from "node:fs";
import { writeXyz } from "birkhoff";
import { inFolder } from "../test/support/peers.ts";
import { vacancyHop } from "../test/support/structures.ts";
import { duration, heading, row, short } from "./measure.js";

const PROGRAM = `
import { emt, findTrajectory } from "birkhoff";
import { readStructures } from "birkhoff/node";
const ends = await readStructures(process.argv[1]);
const energy = emt().evaluate(ends[0]).energy + 300;
const { converged, seconds, forceCalls } = await findTrajectory(...ends, { potential: emt(), energy, nodes: 12 });
console.log(JSON.stringify({ converged, seconds, forceCalls, megabytes: process.resourceUsage().maxRSS / 1024 }));`;

export async function scaling() {
  heading("Vacancy hop in Cu, EMT, 12 nodes", "Force calls", "Time", "Per atom and call", "Peak memory");
  for (const cells of [
    [5, 5, 10],
    [10, 10, 25],
    [25, 25, 40],
  ]) {
    const ends = vacancyHop("Cu", 3.59, cells);
    const { converged, seconds, forceCalls, megabytes } = inFolder((folder) => {
      writeFileSync(join(folder, "ends.xyz"), writeXyz(ends));
      return JSON.parse(
        execFileSync(process.execPath, ["--input-type=module", "-e", PROGRAM, join(folder, "ends.xyz")]),
      );
    });
    const atoms = ends[0].atomCount;
    row(
      `${atoms.toLocaleString("en-US")} atoms${converged ? "" : " (not converged)"}`,
      forceCalls,
      duration(seconds),
      duration(seconds / forceCalls / atoms),
      `${short(megabytes)} MB`,
    );
  }
}
