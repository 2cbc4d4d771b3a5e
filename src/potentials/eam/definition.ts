import type { Definition } from "../definition.js";
import { FORCE_FIELD_TRAITS, openForceField } from "../force-field.js";

export const EAM: Definition = {
  name: "eam",
  usage: "eam:FILE",
  summary: "a .eam, .eam.alloy or .eam.fs file",
  traits: FORCE_FIELD_TRAITS,
  open: openForceField,
  argument: "file",
  create: async ({ file }: { file: string }, { readFile }) =>
    (await import("./eam.js")).eam(await readFile(file), { name: file }),
};
