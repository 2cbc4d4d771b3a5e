// The files that a solver's command writes: refused before the work if they cannot be written, and each tried after it.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError, messageOf } from "../errors.js";
import { formatToWrite } from "../formats/identify.js";
import type { Molecule } from "../molecule/molecule.js";
import { checkWritable, descriptorOf, replaceFile } from "../node/files.js";
import { isFolder, refuseStaleImages } from "../node/image-folders.js";
import { checkFormatHolds } from "../node/structures.js";
import type { PathResult } from "../report/specifics.js";
import { save } from "./files.js";
import type { FrontFlags } from "./flags.js";
import type { Verdict } from "./monitor.js";
import { type Row, conclude, print, warn } from "./output.js";
import { inFlags } from "./wording.js";

/**
 * Refuses, before a long run, an output that could not be written after it.
 * @param sample A structure like those of the result.
 * @param frames How many the result has, or "several" if only the run can tell.
 */
export async function checkOutputs(
  { output, report, checkpoint }: FrontFlags & { checkpoint?: string },
  sample: Molecule,
  frames: number | "several" = "several",
): Promise<void> {
  const named = [output, report, checkpoint].flatMap((path) =>
    path && descriptorOf(path) === undefined && resolve(path) !== "/dev/null" ? resolve(path) : [],
  );
  const twice = named.find((path, k) => named.indexOf(path) < k);
  if (twice)
    throw new InputError(
      `${twice} is named for two outputs, and one would replace the other. Give each its own file.`,
    );
  if (report !== undefined) await checkWritable(report);
  if (output === undefined) return;
  const { label, written } = formatToWrite(isFolder(output) ? "POSCAR" : output);
  if (isFolder(output)) {
    if (frames !== "several") refuseStaleImages(output, frames);
  } else if (frames !== 1 && !written.manyFrames) {
    throw new InputError(
      `${output}: a ${label} file holds one structure, not a path. Name an .xyz file, or a folder such as neb/ for a POSCAR of each frame.`,
    );
  }
  await checkFormatHolds(output, sample);
  await checkWritable(
    !isFolder(output) ? output : existsSync(output) ? join(output, "POSCAR") : resolve(output),
  );
}

async function writeReport(
  path: string,
  result: PathResult,
  { units }: FrontFlags,
  mode?: number,
): Promise<void> {
  const [{ pageOf }, { viewDataOf }] = [
    await import("../report/write.js"),
    await import("../report/data.js"),
  ];
  const smiles = "smiles" in result && result.smiles;
  const drawing = smiles
    ? await (await import("../workflows/smiles/draw.js")).drawReaction(smiles)
    : undefined;
  const paths = process.argv.slice(2).filter((argument) => existsSync(argument));
  const worded = {
    message: result.message && inFlags(result.message),
    warnings: result.warnings.map(inFlags),
  };
  await replaceFile(path, [pageOf(viewDataOf({ ...result, ...worded }, { units, mode, drawing, paths }))]);
}

interface Delivery {
  /** What `-o` gets. */
  frames: Molecule[];
  /** Further structures, by the file that takes them. */
  more?: Record<string, Molecule[]>;
  /** The mode that a report of vibrations plays first. */
  mode?: number;
  json: object;
  /** @param saved The row that says where the frames went. */
  summary(saved: Row): string;
}

/** Writes a result's files, prints it, and sets the exit status. A file that fails keeps nothing else from appearing, and is thrown last. */
export async function deliver(
  result: Verdict,
  flags: FrontFlags,
  { frames, more = {}, mode, json, summary }: Delivery,
): Promise<void> {
  const { output, report } = flags;
  const failures: unknown[] = [];
  const succeeds = (write: Promise<void>) =>
    write.then(
      () => true,
      (error) => (failures.push(error), false),
    );
  let saved = output ?? "no file; name one with -o";
  if (output !== undefined && frames.length > 0 && !(await succeeds(save(output, frames)))) {
    // Extended XYZ holds whatever another format cannot.
    const spare = `${output.replace(/[\\/]+$/, "")}.xyz`;
    const rescued =
      !existsSync(spare) &&
      descriptorOf(output) === undefined &&
      !output.startsWith("/dev/") &&
      (await save(spare, frames).then(
        () => true,
        () => false,
      ));
    saved = rescued
      ? `${spare}, since ${output} could not be written`
      : `no file, since ${output} could not be written`;
    if (rescued) warn(`The structures are in ${spare} instead of ${output}.`);
  }
  for (const [path, structures] of Object.entries(more)) await succeeds(save(path, structures));
  if (report !== undefined) await succeeds(writeReport(report, result as PathResult, flags, mode));
  print(flags.json, json, () => summary(["written to", saved]));
  for (const failure of failures.slice(1)) warn(messageOf(failure));
  try {
    conclude(result);
  } catch (interruption) {
    failures.push(interruption);
  }
  if (failures.length > 0) throw failures[0];
}
