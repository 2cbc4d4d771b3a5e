import type { Command } from "commander";
import { wholeNumber } from "../../checks.js";
import type { Thermochemistry } from "../../methods/vibrations/thermochemistry.js";
import type { Vibrations } from "../../methods/vibrations/vibrations.js";
import { Molecule } from "../../molecule/molecule.js";
import { THERMOCHEMISTRY } from "../../options/jobs.js";
import { checkOptions, pick } from "../../options/option.js";
import { JOB, RATES } from "../../options/shared.js";
import { frequencyText } from "../../report/figures.js";
import { EnergyFormat } from "../../text/energy.js";
import { readOne } from "../files.js";
import { type FlagsOf, addCommand, number, withOptions, withOutput, withReport } from "../flags.js";
import { type Row, costRow, electronsRow, headline, table } from "../output.js";
import { runJob } from "../potential.js";
import { checkOutputs, deliver } from "../results.js";

/** The command gives the free energy at several temperatures. */
const FREE_ENERGIES = {
  ...THERMOCHEMISTRY,
  temperature: {
    ...RATES.temperature,
    help: THERMOCHEMISTRY.temperature.help,
    default: THERMOCHEMISTRY.temperature.default,
  },
};

type Flags = FlagsOf<typeof JOB & typeof FREE_ENERGIES> & { mode?: number };

const EXAMPLES = [
  "frequencies saddle.xyz --potential gfn2 --report modes.html",
  "frequencies slab.xyz --potential emt --temperature 300,600 --workers 2 --json",
];
const PER_LINE = 8;

function summary(result: Vibrations, states: Thermochemistry[], flags: Flags): string {
  const format = new EnergyFormat(flags.units);
  const texts = Array.from(result.frequencies, (frequency) => frequencyText(frequency).padStart(9));
  const lines = texts.flatMap((_, k) =>
    k % PER_LINE ? [] : `${String(k).padStart(6)}:${texts.slice(k, k + PER_LINE).join("")}`,
  );
  const [first] = states;
  const figures = table([
    ["energy", format.fixed(result.energy, 6)],
    first && ["zero-point energy", format.fixed(result.zeroPointEnergy)],
    first && [
      "model",
      first.symmetryNumber
        ? `ideal gas at 101,325 Pa, symmetry number ${first.symmetryNumber}`
        : "harmonic solid",
    ],
    ...states.map(({ temperature, enthalpy, entropy, freeEnergy }): Row => [
      `at ${temperature} K`,
      `enthalpy ${format.fixed(enthalpy)}, entropy ${format.significant(entropy, 5)}/K, free energy ${format.fixed(freeEnergy)}`,
    ]),
    electronsRow(result),
    costRow(result),
  ]);
  return [`${headline(result, `${texts.length} frequencies, in cm⁻¹`)}`, ...lines, "", figures].join("\n");
}

/** The most modes that a structure can have: its free coordinates, less the rigid motions that every free molecule or crystal has. */
function modeCount({ frozen, pbc, atomCount }: Molecule): number {
  const free = frozen.filter((flag) => !flag).length;
  return free < frozen.length || atomCount === 1 ? free : free - (pbc.includes(true) ? 3 : 5);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { vibrations } = await import("../../methods/vibrations/vibrations.js");
  const { thermochemistry } = await import("../../methods/vibrations/thermochemistry.js");
  const { mode } = flags;
  const { temperature: temperatures, ...model } = checkOptions(
    FREE_ENERGIES,
    pick(FREE_ENERGIES, flags),
    "frequencies",
  );
  const molecule = await readOne(file, flags);
  wholeNumber(mode ?? 0, "--mode", 0, Math.max(0, modeCount(molecule) - 1));
  await checkOutputs(flags, molecule);
  const result = await runJob(JOB, flags, molecule, (options) => vibrations(molecule, options));
  const states = result.converged
    ? [temperatures].flat().map((temperature) => thermochemistry(result, { ...model, temperature }))
    : [];
  result.warnings.push(...(states[0]?.warnings ?? []));
  const { molecule: _molecule, modes, history, ...figures } = result;
  const byTemperature = states.map(({ warnings, ...state }) => state);
  const frames =
    flags.output === undefined ? [] : (await import("../../report/data.js")).framesOf(result, mode);
  const json = { ...figures, ...byTemperature[0], byTemperature };
  await deliver(result, flags, { frames, mode, json, summary: () => summary(result, states, flags) });
}

export function addFrequencies(program: Command): void {
  const command = addCommand(
    program,
    "frequencies <FILE>",
    "normal modes, and the free energy that they give",
    EXAMPLES,
  );
  withReport(withOutput(withOptions(command, { ...FREE_ENERGIES, ...JOB }), "write one period of a mode"))
    .option("--mode <K>", "the mode that -o and --report animate, counted from 0 (default: 0)", number)
    .action(run);
}
