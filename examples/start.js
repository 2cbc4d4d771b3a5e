// What `npm start` runs. The files that it makes stay in build/example, to try other commands on.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { writeStructures } from "birkhoff/node";
import { adatomHop } from "./adatom.js";
import { butane } from "./butane.js";

const folder = "build/example";

function birkhoff(line) {
  console.log(`\n$ npx birkhoff ${line}\n`);
  const { status } = spawnSync(process.execPath, ["dist/packed/cli.js", ...line.split(" ")], {
    stdio: "inherit",
  });
  if (status !== 0) process.exit(status ?? 1);
}

mkdirSync(folder, { recursive: true });
const [start, end] = await adatomHop();
const files = { start, end, anti: butane(180), skew: butane(100) };
for (const [name, molecule] of Object.entries(files))
  await writeStructures(`${folder}/${name}.xyz`, molecule);

console.log(
  "A copper atom hops between two hollow sites of Cu(100): first its barrier, and then a trajectory over it.",
);
birkhoff(`barrier ${folder}/start.xyz ${folder}/end.xyz --potential emt --verify -o ${folder}/barrier.xyz`);
birkhoff(
  `trajectory ${folder}/start.xyz ${folder}/end.xyz --potential emt --time 380 --verify -o ${folder}/hop.xyz`,
);

console.log("\nButane turns about its middle bond at a high energy. For hydrocarbons EMT is only a toy.");
birkhoff(
  `trajectory ${folder}/anti.xyz ${folder}/skew.xyz --potential emt --energy 2000 -o ${folder}/butane.xyz`,
);
