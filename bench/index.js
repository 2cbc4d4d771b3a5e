// npm run bench [-- suite ...] prints the tables of docs/performance.md. It needs the peers and $BIRKHOFF_DATA.
import { barriers, energies, lowest } from "./barriers.js";
import { browser } from "./browser.js";
import { forces } from "./forces.js";
import { geometry } from "./geometry.js";
import { formats } from "./formats.js";
import { jobs } from "./jobs.js";
import { kernels } from "./kernels.js";
import { heading } from "./measure.js";
import { plot } from "./plot.js";
import { processes } from "./processes.js";
import { endurance } from "./endurance.js";
import { scaling } from "./scaling.js";
import { trajectories, workers } from "./trajectories.js";

const ratios = { forces, kernels, trajectories, workers, geometry, formats, browser, processes };
const tables = { jobs, scaling, barriers, energies, lowest, endurance, plot };

const names = Object.keys({ ...ratios, ...tables });
const wanted = process.argv.length > 2 ? process.argv.slice(2) : names;
if (wanted.some((name) => !names.includes(name))) throw new Error(`The suites are: ${names.join(", ")}.`);
if (wanted.some((name) => name in ratios)) heading("Job", "birkhoff", "Peer", "Peer's time", "Speed-up");
for (const [name, suite] of Object.entries({ ...ratios, ...tables }))
  if (wanted.includes(name)) await suite();
