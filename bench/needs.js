import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { PYTHON } from "../test/support/peers.ts";

const PROGRAMS = ["lmp", "xtb", "chromium"];

/** Those of some needs that this machine does not meet. A need is "data", a program, or a Python module. */
export function lacking(needs) {
  return needs.flatMap((need) => {
    if (need === "data") return process.env.BIRKHOFF_DATA ? [] : "the reference structures at $BIRKHOFF_DATA";
    if (PROGRAMS.includes(need))
      return process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, need)))
        ? []
        : `the program ${need}`;
    return spawnSync(PYTHON, ["-c", `import ${need}`]).status === 0 ? [] : `Python's ${need}`;
  });
}
