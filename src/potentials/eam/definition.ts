import { InputError } from "../../errors.js";
import type { Definition } from "../definition.js";
import { eam } from "./eam.js";

export const EAM: Definition = {
  name: "eam",
  usage: "eam:FILE",
  summary: "a .eam, .eam.alloy or .eam.fs file",
  async parse(name, readFile) {
    if (name === "") throw new InputError("The potential eam needs a file. Write eam:FILE.");
    return eam(await readFile(name), { name });
  },
};
