import { type Command } from "commander";
import { rounded } from "../../checks.js";
import type { Shooting } from "../../methods/shooting/shoot.js";
import { hasChemicalBonds } from "../../molecule/bonding.js";
import { SHOOT } from "../../options/jobs.js";
import { EnergyFormat } from "../../text/energy.js";
import { withDecimals } from "../../text/numbers.js";
import { readOne } from "../files.js";
import { type FlagsOf, addCommand, withOptions, withOutput, withReport } from "../flags.js";
import { type Row, costRow, electronsRow, headline, table } from "../output.js";
import { runJob } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";
import type { changeBetween } from "../../workflows/mechanism/describe.js";

type Flags = FlagsOf<typeof SHOOT>;

const EXAMPLES = [
  "shoot saddle.xyz --potential gfn2 --temperature 300 --count 100 --sampling quasi-classical -o basins.xyz",
  "shoot saddle.xyz --potential emt --temperature 500 --count 400 --time 1000 --seed 7 --workers 2",
];
/** The summary lists this many basins, and as many outcomes. */
const MAX_ROWS = 12;

function summary(result: Shooting, flags: Flags, saved: Row, describe: typeof changeBetween): string {
  const format = new EnergyFormat(flags.units);
  const { basins, outcomes, trajectories, transmission, transmissionError } = result;
  const basinRows = basins.slice(0, MAX_ROWS).map((basin, k): Row => {
    const change = k > 0 && hasChemicalBonds(basins[0]) && describe(basins[0], undefined, basin).description;
    return [
      `basin ${k}`,
      [format.fixed(basin.info.get("energy") as number), change].filter(Boolean).join("; "),
    ];
  });
  const figures = table([
    trajectories.length > 0 && [
      "transmission",
      `${withDecimals(transmission, 3)} ± ${transmissionError.toFixed(3)}`,
    ],
    ...outcomes
      .slice(0, MAX_ROWS)
      .map(({ from, to, count }): Row => [`from ${from} to ${to}`, String(count)]),
    ...basinRows,
    Math.max(basins.length, outcomes.length) > MAX_ROWS && ["and more", "--json gives them all"],
    electronsRow(result),
    costRow(result),
    saved,
  ]);
  return `${headline(result, `${trajectories.length} trajectories, ${rounded(result.timeFs, 4)} fs each way`)}\n${figures}`;
}

async function run(file: string, flags: Flags): Promise<void> {
  const { shootTrajectories } = await import("../../methods/shooting/shoot.js");
  const { changeBetween: describe } = await import("../../workflows/mechanism/describe.js");
  const saddle = await readOne(file, flags);
  await checkOutputs(flags, saddle);
  const result = await runJob(SHOOT, flags, saddle, (options) => shootTrajectories(saddle, options));
  const { basins, samples, history, ...figures } = result;
  const json = { ...figures, basinEnergies: basins.map(({ info }) => info.get("energy")) };
  await deliver(result, flags, {
    frames: basins,
    json,
    summary: (saved) => summary(result, flags, saved, describe),
  });
}

export function addShoot(program: Command): void {
  const command = addCommand(
    program,
    "shoot <SADDLE>",
    "where thermal trajectories through a saddle come from and go",
    EXAMPLES,
  );
  withReport(withOutput(withOptions(command, SHOOT), "write the minimum of each basin")).action(run);
}
