import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { ROOT, scratch } from "../support/checks.js";
import { run } from "../support/peers.js";

const SCRIPT = `
import { emt, findTrajectory, type Trajectory } from "birkhoff";
import { curve_shorten } from "birkhoff/geometricmd";
import { readStructures } from "birkhoff/node";
import "birkhoff/utils";
import "birkhoff/utils/node";
const [start, end] = await readStructures("ends.xyz");
const path: Trajectory = await findTrajectory(start, end, { potential: emt(), energy: 2000, workers: 2 });
console.log(JSON.stringify([path.action, curve_shorten.norm([3, 4], [1, 1])]));`;

function tarball(path) {
  return path(JSON.parse(run(ROOT, "npm", "pack", "--json", "--pack-destination", path()))[0].filename);
}

/** A repository of the working tree, which holds no built file. */
function gitUrl(path) {
  const files = run(ROOT, "git", "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n");
  for (const file of files) cpSync(`${ROOT}/${file}`, path(`repository/${file}`));
  for (const command of ["init", "add .", "-c user.name=test -c user.email=test@example.org commit -m test"])
    run(path("repository"), "git", ...command.split(" "));
  return `git+${pathToFileURL(path("repository"))}`;
}

test.each([tarball, gitUrl])("installed from a %O, the command, the library and its types work", (source) => {
  const path = scratch();
  const user = path("user");
  mkdirSync(user);
  writeFileSync(`${user}/package.json`, '{ "type": "module" }');
  writeFileSync(`${user}/ends.xyz`, writeXyz([butane(180), butane(100)]));
  writeFileSync(`${user}/script.ts`, SCRIPT);
  run(user, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source(path));
  const result = JSON.parse(
    run(
      user,
      "node_modules/.bin/birkhoff",
      ..."trajectory ends.xyz --potential emt --energy 2000 --json".split(" "),
    ),
  );
  run(
    user,
    process.execPath,
    `${ROOT}/node_modules/typescript/bin/tsc`,
    "--strict",
    "--module",
    "nodenext",
    "script.ts",
  );
  expect(result.converged).toBe(true);
  expect(JSON.parse(run(user, process.execPath, "script.js"))).toEqual([result.action, 5]);
});

test("under a limit on addresses, the command names a setting that makes it work", () => {
  const path = scratch();
  writeFileSync(path("a.xyz"), writeXyz(butane(180)));
  const command = [
    "--as=4000000000",
    process.execPath,
    `${ROOT}/dist/packed/cli.js`,
    "energy",
    path("a.xyz"),
    "--potential",
    "emt",
  ];
  const refused = spawnSync("prlimit", command, { encoding: "utf8" });
  expect(refused.status).toBe(1);
  const [, setting] = /^birkhoff: .*NODE_OPTIONS=([\w-]+)/.exec(refused.stderr);
  expect(spawnSync("prlimit", command, { env: { ...process.env, NODE_OPTIONS: setting } }).status).toBe(0);
});
