// What programs may rely on. surface.json only ever gains names: a release that drops one breaks its users.
import { readFileSync, writeFileSync } from "node:fs";
import { writeXyz } from "birkhoff";
import { ipi } from "birkhoff/node";
import { expect, test } from "vitest";
import { ROOT, birkhoff, scratch, startBirkhoff } from "./support/checks.js";
import { adatomHop } from "./support/structures.js";
import pinned from "./surface.json";

const ENTRIES = {
  birkhoff: () => import("birkhoff"),
  "birkhoff/node": () => import("birkhoff/node"),
  "birkhoff/geometricmd": () => import("birkhoff/geometricmd"),
  "birkhoff/utils": () => import("birkhoff/utils"),
  "birkhoff/utils/node": () => import("birkhoff/utils/node"),
};
const RUNS = {
  barrier: "ends.xyz --potential emt --relax-ends --verify",
  mechanism: "ends.xyz --potential emt --temperature 300",
  saddle: "top.xyz --potential mueller-brown",
  irc: "top.xyz --potential mueller-brown",
  frequencies: "atom.xyz --potential gfn2",
  trajectory: "ends.xyz --potential emt --time 10 --verify",
  shoot: "top.xyz --potential mueller-brown --temperature 300 --count 2",
  interpolate: "ends.xyz",
  relax: "ends.xyz --potential emt",
  energy: "ends.xyz --potential emt",
  symmetry: "atom.xyz",
  measure: "ends.xyz 0 1",
  convert: "ends.xyz copy.xyz",
  screen: "list.csv -o out --potential emt",
  drive: `ends.xyz --potential emt --unix surface-${process.pid}`,
};

test.each(Object.keys(ENTRIES))("%s exports just the pinned names", async (entry) => {
  const names = Object.entries(await ENTRIES[entry]()).flatMap(([name, value]) =>
    entry.endsWith("geometricmd") ? Object.keys(value).map((member) => `${name}.${member}`) : name,
  );
  expect(names.sort()).toEqual(pinned.exports[entry].split(" "));
});

test.each(Object.keys(RUNS))("%s has just the pinned flags and JSON keys", async (command) => {
  const path = scratch();
  writeFileSync(path("ends.xyz"), writeXyz(adatomHop("Cu", "Cu", 3.6, 2)));
  writeFileSync(path("list.csv"), "name,start,end\nhop,ends.xyz,\n");
  writeFileSync(path("atom.xyz"), "1\n\nH 0 0 0\n");
  writeFileSync(path("top.xyz"), "1\n\nH -0.82 0.62 0\n");
  const flags = birkhoff(path(), `${command} --help`).stdout.match(/(?<=^ {2}(-\w, )?)--[a-z-]+/gm);
  const server = command === "drive" ? ipi({ unix: `surface-${process.pid}` }) : undefined;
  const running = startBirkhoff(path(), `${command} ${RUNS[command]} --json`);
  await server?.evaluate(adatomHop("Cu", "Cu", 3.6, 2)[0]).finally(server.close);
  const keys = Object.keys(JSON.parse((await running.done).stdout));
  expect({ flags: flags.sort().join(" "), keys: keys.sort().join(" ") }).toEqual(pinned.commands[command]);
});

test("the bare module has just its stable exports, with their argument counts", () => {
  const { exports } = new WebAssembly.Instance(
    new WebAssembly.Module(readFileSync(`${ROOT}/dist/kernels.wasm`)),
  );
  const { memory, ...functions } = exports;
  expect(Object.fromEntries(Object.entries(functions).map(([name, { length }]) => [name, length]))).toEqual(
    pinned.kernels,
  );
});
