// What `npm start` runs. The files that it makes stay in build/example, to try other commands on.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { writeStructures } from "birkhoff/node";
import { butane } from "./butane.js";

const folder = "build/example";

function birkhoff(line) {
  console.log(`\n$ npx birkhoff ${line}\n`);
  const { status } = spawnSync(process.execPath, ["dist/cli/main.js", ...line.split(" ")], {
    stdio: "inherit",
  });
  if (status !== 0) process.exit(status ?? 1);
}

mkdirSync(folder, { recursive: true });
await writeStructures(`${folder}/anti.xyz`, butane(180));
await writeStructures(`${folder}/gauche.xyz`, butane(100));
console.log("Butane turns from anti to gauche. EMT is only a toy for hydrocarbons.");
birkhoff(
  `trajectory ${folder}/anti.xyz ${folder}/gauche.xyz --potential emt --energy 2000 -o ${folder}/butane-path.xyz`,
);
