// One row of a screen, from its cells to its files.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { show } from "../../checks.js";
import { InputError, messageOf } from "../../errors.js";
import { plainFrames } from "../../formats/frames.js";
import { isStateKey } from "../../molecule/electrons.js";
import { BARRIER, MECHANISM, SMILES_MECHANISM } from "../../options/jobs.js";
import { pick } from "../../options/option.js";
import type { Potential } from "../../potentials/potential.js";
import { viewDataOf } from "../../report/data.js";
import { hasBarrier } from "../../report/figures.js";
import { withoutFolders } from "../../report/folders.js";
import { pageOf } from "../../report/write.js";
import { parseReal } from "../../text/values.js";
import { findMechanism } from "../../workflows/mechanism/find.js";
import type { Mechanism } from "../../workflows/mechanism/result.js";
import { type Barrier, findBarrier } from "../../workflows/rates/barrier.js";
import { drawReaction } from "../../workflows/smiles/draw.js";
import { replaceFile } from "../files.js";
import { isMachineFailure } from "../machine.js";
import { parsePotential } from "../named-potential.js";
import { readStructures } from "../structures.js";
import { type RowRecord, type Settings, stemOf } from "./folder.js";
import type { Entry } from "./list.js";

const MULTIPLICITIES = ["singlet", "doublet", "triplet", "quartet", "quintet", "sextet", "septet"];

const potentials = new Map<string, Promise<Potential | string>>();

function wholeCell(entry: Entry, key: "charge" | "spin" | "multiplicity"): number | undefined {
  if (entry[key] === "") return undefined;
  const value = parseReal(
    entry[key]
      .normalize("NFKC")
      .replace(/^'/, "")
      .replace(/^\((.*)\)$/, "-$1")
      .replace(/^–/, "-")
      .replace(/,0+$/, ""),
  );
  const named = key === "multiplicity" ? MULTIPLICITIES.indexOf(entry[key].toLowerCase()) + 1 : 0;
  if (named || (Number.isInteger(value) && (key !== "multiplicity" || value > 0))) return named || value;
  throw new InputError(
    `The ${key} is ${show(entry[key])}, and must be a whole number${key === "multiplicity" ? " from 1 on" : ""}.`,
  );
}

function statedElectrons(entry: Entry): [key: string, value: number][] {
  const [charge, given, multiplicity] = (["charge", "spin", "multiplicity"] as const).map((key) =>
    wholeCell(entry, key),
  );
  const spin = multiplicity === undefined ? given : multiplicity - 1;
  if (given !== undefined && given !== spin)
    throw new InputError(
      `The spin ${given} counts unpaired electrons, which makes the multiplicity ${given + 1}, not ${multiplicity}. Keep one.`,
    );
  return Object.entries({ charge, spin }).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, value]],
  );
}

/** A row's charge and spin replace the potential's own. */
function potentialFor(text: string, electrons: [string, number][]): Promise<Potential | string> {
  const key = `${electrons} ${text}`;
  if (!potentials.has(key))
    potentials.set(key, parsePotential(text, { workers: 1 }, Object.fromEntries(electrons)));
  return potentials.get(key) as Promise<Potential | string>;
}

async function search(
  entry: Entry,
  settings: Settings,
  onWarning: (message: string) => void,
  onPotentialFailure: (cause: unknown) => void,
): Promise<Barrier | Mechanism> {
  const { job, elements } = settings;
  const { smiles, start, end } = entry;
  if (smiles ? start || end : !start)
    throw new InputError("A row needs either its smiles, or its start and end.");
  const electrons = statedElectrons(entry);
  const options = {
    ...settings,
    potential: await potentialFor(settings.potential, electrons),
    onPotentialFailure,
  };
  if (smiles)
    return findMechanism(smiles, {
      ...pick(SMILES_MECHANISM, options),
      electrons: Object.fromEntries(electrons),
    });
  const read = async (path: string) =>
    plainFrames(await readStructures(path, { onWarning, elements }), onWarning);
  const frames = end ? [...(await read(start)).slice(-1), ...(await read(end)).slice(-1)] : await read(start);
  if (frames.length < 2)
    throw new InputError(`${start} holds one structure, and a path needs two ends. Name the end's file.`);
  for (const { info } of electrons.length > 0 ? frames : []) {
    for (const key of info.keys())
      if (isStateKey(key) && electrons.some(([stated]) => (stated === "charge") === /ch/i.test(key)))
        info.delete(key);
    for (const [key, value] of electrons) info.set(key, value);
  }
  const ends = [frames[0], frames[frames.length - 1]] as const;
  if (job === "mechanism") return findMechanism(...ends, pick(MECHANISM, options));
  return findBarrier(...ends, { ...pick(BARRIER, options), guess: frames.slice(1, -1) });
}

/** A failure of the search is the row's own. One of writing is thrown, since it would befall every row. */
export async function solveRow(entry: Entry, settings: Settings, folder: string): Promise<RowRecord> {
  const [paths, warnings] = [[entry.start, entry.end, settings.potential], [] as string[]];
  const plain = (notes: (string | undefined)[]) => {
    const text = notes.filter(Boolean).join(" ").replaceAll("`", "");
    return (entry.smiles ? text : withoutFolders(text, paths)) || undefined;
  };
  let result: Barrier | Mechanism;
  let machineFailed = false;
  const noteFailure = (cause: unknown) => void (machineFailed ||= isMachineFailure(cause));
  try {
    result = await search(entry, settings, (message) => warnings.push(message), noteFailure);
  } catch (error) {
    // A missing input is the row's own fault, and is tried again once it is there.
    if ([entry.start, entry.end].every((file) => file === "" || existsSync(file))) noteFailure(error);
    return { status: "failed", message: plain([messageOf(error)]), machineFailed };
  }
  warnings.push(...result.warnings);
  const drawing = entry.smiles ? await drawReaction(entry.smiles).catch(() => undefined) : undefined;
  const view = viewDataOf({ ...result, warnings }, { title: entry.name, drawing, paths });
  const [path, report] = [`paths/${stemOf(entry.name)}.xyz`, `reports/${stemOf(entry.name)}.html`];
  const texts = [view.xyz, pageOf(view)];
  await replaceFile(join(folder, path), [texts[0]]);
  await replaceFile(join(folder, report), [texts[1]]);
  const {
    converged,
    barrier,
    reverseBarrier,
    saddleEnergy,
    freeEnergyBarrier,
    rate,
    charge,
    spin,
    forceCalls,
  } = result;
  const own =
    "steps" in result
      ? { steps: result.steps.length, joinsEnds: !result.gaps, separatedBarrier: result.separatedBarrier }
      : { joinsEnds: result.joinsEnds };
  return {
    ...{
      status: converged ? "converged" : "not-converged",
      ...(hasBarrier(result) && { barrier, reverseBarrier, saddleEnergy }),
      reactionEnergy: barrier - reverseBarrier,
      ...own,
    },
    ...{
      freeEnergyBarrier,
      rate,
      charge,
      spin,
      forceCalls,
      path,
      report,
      message: plain([result.message, ...warnings]),
      machineFailed: machineFailed && !converged,
      sizes: texts.map((text) => Buffer.byteLength(text)),
    },
  };
}
