import { readFileSync, writeFileSync } from "node:fs";
import { writeXyz } from "birkhoff";
import { parse } from "csv-parse/sync";
import { adatomHop } from "./structures.js";

/** Writes a list of hops on metals, all different, and their files. */
export function hopList(path, count) {
  const rows = Array.from({ length: count }, (_, k) => {
    adatomHop("Cu", ["Cu", "Ag", "Au"][k % 3], 3.55 + 0.1 * (k / count), 2).forEach((end, side) =>
      writeFileSync(path(`${k}-${side}.xyz`), writeXyz(end)),
    );
    return `hop${k},${k}-0.xyz,${k}-1.xyz\n`;
  });
  writeFileSync(path("list.csv"), `name,start,end\n${rows.join("")}`);
}

export const tableOf = (folder) => parse(readFileSync(`${folder}/results.csv`), { columns: true });
