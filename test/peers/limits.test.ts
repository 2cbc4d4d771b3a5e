// Files past each reader's limit, in a process whose heap is capped.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT, birkhoff, scratch } from "../support/checks.js";
import { SAMPLES } from "../support/format-samples.js";

const rows = (count, row) => Array.from({ length: count }, (_, k) => `${row(k)}\n`).join("");
const changed = (name, ...edits) => [
  name,
  () => edits.reduce((text, [from, to]) => text.replace(from, to), SAMPLES[name]),
];

/** A trajectory whose frames all point at the first one's bytes. */
function aliased() {
  const sound = readFileSync(`${ROOT}/test/samples/ase.traj`);
  const bytes = Buffer.concat([sound, Buffer.alloc(8 * 200_000)]);
  for (let k = 0; k < 200_000; k++)
    sound.copy(
      bytes,
      sound.length + 8 * k,
      Number(sound.readBigInt64LE(40)),
      Number(sound.readBigInt64LE(40)) + 8,
    );
  bytes.writeBigInt64LE(200_000n, 32);
  bytes.writeBigInt64LE(BigInt(sound.length), 40);
  return bytes;
}

test.each([
  [...changed("a.mol", ["COUNTS 4", "COUNTS 999999999"]), /from 1 to 1000000/],
  [
    ...changed(
      "a.mol",
      ["COUNTS 4 3", "COUNTS 4 300003"],
      ["M  V30 END BOND", `${rows(300_000, () => "M  V30 1 1 7 2")}M  V30 END BOND`],
    ),
    /limit of 200 bonds/,
  ],
  [...changed("a.data", ["3 atoms", "9999999 atoms"]), /should have 9999999 rows/],
  [...changed("a.data", ["2 atom types", "999999999 atom types"]), /from 1 to 100000/],
  [...changed("a.lammpstrj", ["ATOMS\n2", "ATOMS\n10000001"]), /from 1 to 10000000/],
  [...changed("a.con", ["2 1\n", "9999999 1\n"]), /should be 10000000 atoms/],
  [...changed("crystal.cif", ["'x, y, z'\n", rows(100_000, (k) => `'x+0.${k}, y, z'`)]), /limit/],
  ["a.gjf", () => `# hf\n\nt\n\n0 1\n${rows(1_000_001, (k) => `H ${k}. 0. 0.`)}\n`, /limit of 250000 atoms/],
  ["a.inp", () => `* xyz 0 1\n${rows(1_000_001, (k) => `H ${k} 0 0`)}*\n`, /limit of 250000 atoms/],
  ["a.traj", aliased, /truncated or damaged/],
])("%s past limit %# is refused within 512 MB", (name, content, message) => {
  const path = scratch();
  writeFileSync(path(name), content());
  const { status, stderr } = birkhoff(path(), `convert ${name} out.xyz`, {
    NODE_OPTIONS: "--max-old-space-size=512",
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
