// npm run bench [-- suite ...] prints the tables of docs/performance.md. Without names, it runs each suite that has
// what it needs, and says what the others lack.
import { barriers, energies, lowest } from "./barriers.js";
import { basins, shots } from "./basins.js";
import { browser } from "./browser.js";
import { endurance } from "./endurance.js";
import { forces } from "./forces.js";
import { drive, formats, trajectoryFiles } from "./formats.js";
import { geometry } from "./geometry.js";
import { gfn2Calls } from "./gfn2.js";
import { jobs } from "./jobs.js";
import { kernels } from "./kernels.js";
import { heading } from "./measure.js";
import { conformers, named } from "./named.js";
import { lacking } from "./needs.js";
import { plot } from "./plot.js";
import { processes } from "./processes.js";
import { chemistry, frequencies, reactions } from "./reactions.js";
import { scaling } from "./scaling.js";
import { screen } from "./screen.js";
import { dielsAlder, smiles, textbook } from "./smiles.js";
import { calls, workers } from "./trajectories.js";

/** Each suite, and what it needs beyond a clone. The first group shares one table. */
const RATIOS = {
  forces: [forces, "data", "ase", "lmp"],
  gfn2: [gfn2Calls, "numpy", "xtb"],
  chemistry: [chemistry, "data", "ase", "xtb"],
  "diels-alder": [dielsAlder, "chromium"],
  frequencies: [frequencies, "xtb"],
  kernels: [kernels],
  workers: [workers, "data"],
  shots: [shots, "lmp"],
  geometry: [geometry, "data", "simtk", "pymatgen"],
  formats: [formats, "data", "gemmi"],
  files: [trajectoryFiles, "ase"],
  drive: [drive, "ase"],
  browser: [browser, "data", "chromium"],
  processes: [processes, "data", "ase", "lammps"],
};
const TABLES = {
  calls: [calls, "data"],
  jobs: [jobs, "data", "lmp"],
  scaling: [scaling],
  barriers: [barriers, "data", "ase", "lammps"],
  reactions: [reactions, "data", "ase", "xtb"],
  smiles: [smiles, "data", "ase", "rdkit"],
  named: [named, "ase", "rdkit"],
  conformers: [conformers, "ase", "rdkit"],
  textbook: [textbook, "ase", "rdkit"],
  screen: [screen, "data"],
  basins: [basins, "data", "numpy", "xtb"],
  energies: [energies, "data"],
  lowest: [lowest],
  endurance: [endurance],
  plot: [plot],
};

const suites = { ...RATIOS, ...TABLES };
const asked = process.argv.slice(2);
if (asked.some((name) => !Object.hasOwn(suites, name)))
  throw new Error(`The suites are: ${Object.keys(suites).join(", ")}.`);
const ready = Object.entries(suites).filter(([name, [, ...needs]]) => {
  if (asked.length > 0 && !asked.includes(name)) return false;
  const missing = lacking(needs);
  if (missing.length > 0) console.error(`The suite ${name} is not run: it needs ${missing.join(" and ")}.`);
  return missing.length === 0;
});
if (ready.length < asked.length) process.exitCode = 1;
if (ready.some(([name]) => name in RATIOS)) heading("Job", "birkhoff", "Peer", "Peer's time", "Speed-up");
for (const [, [suite]] of ready) await suite();
