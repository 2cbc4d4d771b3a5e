import { type Command, Option } from "commander";
import { rounded } from "../../checks.js";
import type { Shooting, ShootingOptions } from "../../methods/shooting/shoot.js";
import { bondsGained, hasChemicalBonds, neighboursOf } from "../../molecule/bonding.js";
import { bondList } from "../../report/figures.js";
import { EnergyFormat } from "../../text/energy.js";
import { withDecimals } from "../../text/numbers.js";
import { readOne } from "../files.js";
import { type PathFlags, addCommand, number, withJob, withPotential, withReport } from "../flags.js";
import { monitored } from "../monitor.js";
import { type Row, costRow, electronsRow, headline, table } from "../output.js";
import { usingPotential } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

type Flags = PathFlags &
  Pick<ShootingOptions, "temperature" | "count" | "seed" | "sampling"> & { time?: number };

const EXAMPLES = [
  "shoot saddle.xyz --potential gfn2 --temperature 300 --count 100 --sampling quasi-classical -o basins.xyz",
  "shoot saddle.xyz --potential emt --temperature 500 --count 400 --time 1000 --seed 7 --workers 2",
];
/** The summary lists this many basins, and as many outcomes. */
const MAX_ROWS = 12;

function summary(result: Shooting, flags: Flags, saved: Row): string {
  const format = new EnergyFormat(flags.units);
  const { basins, outcomes, trajectories, transmission, transmissionError } = result;
  const basinRows = basins.slice(0, MAX_ROWS).map((basin, k): Row => {
    const [before, after] = [basins[0], basin].map((one) =>
      hasChemicalBonds(basins[0]) ? neighboursOf(one) : undefined,
    );
    const changes =
      before && after
        ? [
            bondList(basin, "forms", bondsGained(before, after)),
            bondList(basin, "breaks", bondsGained(after, before)),
          ]
        : [];
    return [
      `basin ${k}`,
      [format.fixed(basin.info.get("energy") as number), ...changes].filter(Boolean).join("; "),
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
  const { temperature, count, seed, sampling, time: timeFs, maxForceCalls, checkpoint, resume } = flags;
  const saddle = await readOne(file, flags);
  await checkOutputs(flags, saddle);
  const options = { temperature, count, seed, sampling, timeFs, maxForceCalls, checkpoint, resume };
  const result = await usingPotential(flags, saddle, (engine) =>
    monitored(checkpoint, (watch) => shootTrajectories(saddle, { ...options, ...watch, ...engine })),
  );
  const { basins, samples, history, ...figures } = result;
  const json = { ...figures, basinEnergies: basins.map(({ info }) => info.get("energy")) };
  await deliver(result, flags, { frames: basins, json, summary: (saved) => summary(result, flags, saved) });
}

export function addShoot(program: Command): void {
  const command = addCommand(
    program,
    "shoot <SADDLE>",
    "where thermal trajectories through a saddle come from and go",
    EXAMPLES,
  );
  withJob(withReport(withPotential(command)))
    .requiredOption("--temperature <K>", "of the ensemble", number)
    .option("--count <N>", "of trajectories (default: 100)", number)
    .option("--time <FS>", "how long each runs both ways (default: from the imaginary frequency)", number)
    .option("--seed <S>", "of the random numbers (default: 0)", number)
    .addOption(
      new Option("--sampling <KIND>", "quasi-classical adds zero-point energy")
        .choices(["classical", "quasi-classical"])
        .default("classical"),
    )
    .option("--max-force-calls <N>", "stop within this many force calls", number)
    .option("-o, --output <FILE>", "write the minimum of each basin")
    .action(run);
}
