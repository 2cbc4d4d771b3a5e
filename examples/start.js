// What `npm start` runs. The files that it makes stay in build/example, to try other commands on.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { writeStructures } from "birkhoff/node";
import { exampleStructures } from "./structures.js";

const folder = "build/example";

function birkhoff(line) {
  console.log(`\n$ npx birkhoff ${line.replace(/\S*>>\S*/, '"$&"')}\n`);
  const { status } = spawnSync(process.execPath, ["dist/packed/cli.js", ...line.split(" ")], {
    stdio: "inherit",
  });
  if (status !== 0) process.exit(status ?? 1);
}

mkdirSync(folder, { recursive: true });
for (const [name, molecule] of Object.entries(await exampleStructures()))
  await writeStructures(`${folder}/${name}.xyz`, molecule);

console.log("A Diels–Alder reaction, from its SMILES, with GFN2-xTB.");
birkhoff(
  `mechanism C=CC=C.C=C>>C1=CCCCC1 --potential gfn2 --units kcal/mol --report ${folder}/diels-alder.html`,
);
console.log("\nAllyl vinyl ether rearranges to 4-pentenal: Claisen's reaction, from two files.");
birkhoff(
  `barrier ${folder}/reactant.xyz ${folder}/product.xyz --potential gfn2 --verify --temperature 450 -o ${folder}/claisen.xyz`,
);
console.log("\nThe motion of its atoms, with 0.1 eV to spare at the top.");
birkhoff(
  `trajectory ${folder}/reactant.xyz ${folder}/product.xyz --potential gfn2 --ends basins -o ${folder}/motion.xyz`,
);

console.log(
  "\nA copper atom hops between two hollow sites of Cu(100): first its barrier, and then a trajectory over it.",
);
birkhoff(`barrier ${folder}/start.xyz ${folder}/end.xyz --potential emt --verify -o ${folder}/barrier.xyz`);
birkhoff(
  `trajectory ${folder}/start.xyz ${folder}/end.xyz --potential emt --time 380 --verify -o ${folder}/hop.xyz`,
);
