// A limit on the size of files makes a write fail part of the way through, as a full disk does.
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { ROOT, scratch } from "../support/checks.js";

const SPY = `
import { writeFileSync } from "node:fs";
export default {
  evaluate({ positions }) {
    writeFileSync("called", "");
    return { energy: 0, forces: positions.map(() => 0) };
  },
};`;

test.each([
  ["before any force call, if there is no room at all", 100, []],
  ["at the end, if there is too little room", 6000, ["called"]],
])("an output is refused %s, and the old file stays", (_, room, traces) => {
  const path = scratch();
  const files = { "ends.xyz": writeXyz([butane(180), butane(170)]), "out.xyz": "old", "spy.mjs": SPY };
  for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text);
  const words = "trajectory ends.xyz --potential ./spy.mjs --energy 1 --nodes 20 -o out.xyz".split(" ");
  const { status, stderr } = spawnSync(
    "prlimit",
    [`--fsize=${room}`, process.execPath, `${ROOT}/dist/packed/cli.js`, ...words],
    { cwd: path(), encoding: "utf8" },
  );
  expect(stderr).toMatch(/out\.xyz: cannot write it: the file would pass the size limit/);
  expect(status).toBe(2);
  expect(readFileSync(path("out.xyz"), "utf8")).toBe("old");
  expect(readdirSync(path()).sort()).toEqual([...traces, ...Object.keys(files)]);
});
