// What a user has after Ctrl-C, a full disk, or a screen that the machine let down.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { readXyz, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { withDecimals, powerOfTen } from "../../src/text/numbers.js";
import { ROOT, birkhoff, expectNear, scratch, startBirkhoff, until } from "../support/checks.js";

/** A folder with two ends, and a module that does `act` at its call number $AT and is EMT otherwise. */
function folderWith(act) {
  const path = scratch();
  for (const [name, angle] of [
    ["a.xyz", 180],
    ["b.xyz", 100],
  ])
    writeFileSync(path(name), writeXyz(butane(angle)));
  writeFileSync(
    path("own.mjs"),
    `import { emt } from "${ROOT}/dist/packed/index.js"; import * as fs from "node:fs"; import * as child from "node:child_process";
    let calls = 0;
    export default { async evaluate(molecule) { if (++calls === Number(process.env.AT)) { ${act} } return emt().evaluate(molecule); } };`,
  );
  return path;
}

test.each([
  ["relax b.xyz", 9, 1],
  ["barrier a.xyz b.xyz", 25, 9],
  ["trajectory a.xyz b.xyz --energy 2000 --method birkhoff --nodes 5 --local-nodes 2", 200, 5],
])("%s writes its best when interrupted, and resumes", (command, at, frames) => {
  const path = folderWith(
    'process.kill(process.pid, "SIGINT"); await new Promise((done) => setTimeout(done, 200));',
  );
  const line = `${command} --potential ./own.mjs --json -o out.xyz`;
  const stopped = birkhoff(path(), `${line} --checkpoint run.chk`, { AT: at });
  expect([stopped.status, stopped.json.converged, readXyz(readFileSync(path("out.xyz"))).length]).toEqual([
    130,
    false,
    frames,
  ]);
  expect(stopped.stderr).toMatch(/saved in run.chk; add --resume/);
  const [resumed, whole] = [
    birkhoff(path(), `${line} --checkpoint run.chk --resume`),
    birkhoff(path(), line),
  ];
  expect({ ...resumed.json, seconds: 0 }).toEqual({ ...whole.json, seconds: 0 });
});

test.each([
  ["barrier a.xyz b.xyz -o out.cif", /out.cif: .*not periodic/],
  ["barrier a.xyz b.xyz -o neb/", /has no cell/],
  ["relax a.xyz -o CONTCAR", /has no cell/],
  ["mechanism CC=O>>C=CO -o out.cif", /not periodic/],
  ["irc a.xyz -o same --report same", /named for two outputs/],
])("%s is refused before any force call", (command, message) => {
  const { status, stderr } = birkhoff(folderWith("process.exit(99);")(), `${command} --potential ./own.mjs`, {
    AT: 1,
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("an output or a checkpoint that fails late costs neither the summary nor the other outputs", () => {
  const path = folderWith(
    'fs.mkdirSync("out.pdb/POSCAR", { recursive: true }); fs.rmSync("gone", { recursive: true });',
  );
  mkdirSync(path("gone"));
  const line =
    "barrier a.xyz b.xyz --potential ./own.mjs -o out.pdb --report out.html --checkpoint gone/run.chk";
  const { status, stdout, stderr } = birkhoff(path(), line, { AT: 5 });
  expect([status, existsSync(path("out.html")), readXyz(readFileSync(path("out.pdb.xyz"))).length]).toEqual([
    2,
    true,
    9,
  ]);
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/barrier .*written to +out.pdb.xyz/s),
    expect.stringMatching(/without saving its checkpoint/),
  ]);
});

test("a rate past the range of a double is given by its logarithm, and in words", () => {
  const line = "mechanism C=O>>[CH]O --potential gfn2 --attempts 1 --temperature 15,400";
  const [{ json }, { stdout }] = [birkhoff(".", `${line} --json`), birkhoff(".", line)];
  const kT = 8.617333e-5 * 15;
  expectNear(json.log10Rate, Math.log10(kT / 4.135668e-15) - json.freeEnergyBarrier / kT / Math.LN10, 1e-3);
  expectNear(Math.log10(json.byTemperature[1].tunnelling), json.byTemperature[1].log10Tunnelling, 1e-12);
  expect([json.log10Tunnelling > 308, json.warnings]).toEqual([
    true,
    [expect.stringMatching(/At 15 K .* out of the range/)],
  ]);
  expect(stdout).toMatch(/at 15 K .*e-1\d{3} s⁻¹ \(out of range.*which makes/);
  expect([powerOfTen(-400.00001), powerOfTen(2.5), withDecimals(-1e-5, 3), withDecimals(-0.01, 2)]).toEqual([
    "1.00e-400",
    "3.16e+2",
    "0.000",
    "-0.01",
  ]);
});

test("a mechanism without a step has no barrier", () => {
  const line = "mechanism CC=O>>C=CO --potential gfn2 --max-force-calls 25";
  expect(birkhoff(".", line).stdout).toMatch(/barrier +none, since no step was found/);
  expect(birkhoff(".", `${line} --json`).json).toMatchObject({ barrier: null, steps: [] });
});

const screen = (path, flags = "", env = {}, potential = "gfn2") =>
  birkhoff(path(), `screen list.csv -o out --potential ${potential} --workers 1 --json ${flags}`.trim(), env);

function listed(rows, path = scratch()) {
  writeFileSync(path("list.csv"), `${rows.join("\n")}\n`);
  return path;
}

test.each([
  [["name,smiles", "a,C#N>>[C-]#[NH+]", '"b,C=O>>[CH]O', "c,C=O>>[CH]O"], 3],
  [["name,smiles,notes", 'a,C#N>>[C-]#[NH+],"5 ft', 'b,C=O>>[CH]O,6 ft"'], 2],
])("an open quote is refused with its line (%#)", (rows, line) => {
  expect(screen(listed(rows))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`line ${line}: this row has a quote left open`),
  });
});

test("a multiplicity is read, and a column that is not is warned of before the first row and on the index", () => {
  const path = listed([
    "name,smiles,Spin_Multiplicity,spin,pressure",
    'a,C=O>>[CH]O,3,,"two\nlines"',
    "b,C=O>>[CH]O,triplet,0,",
  ]);
  expect(screen(path).stderr).toMatch(/^warning: .*"pressure" are not read[^]*1 of 2/);
  const [a, b] = ["a", "b"].map((name) => JSON.parse(readFileSync(path(`out/rows/${name}.json`), "utf8")));
  expect([a.spin, b.message]).toEqual([2, expect.stringMatching(/multiplicity 1, not 3/)]);
  expect(readFileSync(path("out/index.html"), "utf8")).toMatch(/pressure.* are not read/);
});

test("a file is opened as the list spells it, or with its accents in the other form", () => {
  const [path, name] = [folderWith(""), "départ.xyz".normalize("NFD")];
  writeFileSync(path(name), readFileSync(path("a.xyz")));
  listed(["name,start,end", `a,${name},b.xyz`, `b,${name.normalize("NFC")},b.xyz`], path);
  expect(screen(path, "", {}, "emt").json.counts.failed).toBe(0);
});

test("a missing program is tried again by the same command, and a reaction's own failure only when asked", () => {
  const path = folderWith(
    'if (process.env.OWN) throw new Error("no SCF"); child.execFileSync("no-such-program");',
  );
  listed(["name,start,end", "a,a.xyz,b.xyz"], path);
  const run = (flags, env) => screen(path, flags, env, "./own.mjs").json;
  expect([run("", { AT: 1 }).counts.failed, run().solved, run().solved]).toEqual([1, 1, 0]);
  rmSync(path("out"), { recursive: true });
  expect([
    run("", { AT: 1, OWN: 1 }).counts.failed,
    run().solved,
    run("--retry-failed").counts.failed,
  ]).toEqual([1, 0, 0]);
});

test("a higher budget solves again just the rows that ran out, and cut files are made anew", () => {
  const path = listed(["name,smiles", "small,C#N>>[C-]#[NH+]", "large,CC=O>>C=CO", "bad,C>>N"]);
  const solved = (budget) => screen(path, `--max-force-calls ${budget}`).json.solved;
  expect([solved(150), solved(150), solved(5000), solved(9000)]).toEqual([3, 0, 1, 0]);
  for (const [file, again] of [
    ["paths/small.xyz", 1],
    ["reports/small.html", 1],
    ["rows/small.json", 1],
    ["screen.json", 0],
  ]) {
    const whole = readFileSync(path(`out/${file}`)).length;
    truncateSync(path(`out/${file}`), 40);
    expect([solved(9000), readFileSync(path(`out/${file}`)).length > whole / 2]).toEqual([again, true]);
  }
});

test("the time that a screen is suspended does not count against a row", async () => {
  const path = listed(["name,start,end", "a,a.xyz,b.xyz"], folderWith(""));
  const source = readFileSync(path("own.mjs"), "utf8");
  writeFileSync(
    path("own.mjs"),
    source.replace(
      "return emt",
      'fs.writeFileSync("begun", ""); while (!fs.existsSync("resumed")); return emt',
    ),
  );
  const { child, done } = startBirkhoff(
    path(),
    "screen list.csv -o out --potential ./own.mjs --timeout 6 --json",
  );
  await until(() => existsSync(path("begun")));
  child.kill("SIGSTOP");
  await new Promise((wake) => setTimeout(wake, 6500));
  child.kill("SIGCONT");
  writeFileSync(path("resumed"), "");
  expect(JSON.parse((await done).stdout).counts.failed).toBe(0);
});

test("array indices that are submitted again run their own shards", () => {
  const path = scratch();
  const shardOf = (id, indices, folder = "my results") => {
    const env = {
      ...{
        PATH: process.env.PATH,
        BIRKHOFF: "echo",
        SLURM_ARRAY_TASK_ID: id,
        SLURM_ARRAY_TASK_COUNT: indices.length,
      },
      ...{ SLURM_ARRAY_TASK_MIN: indices[0], SLURM_ARRAY_TASK_MAX: indices.at(-1) },
    };
    const { stdout, status } = spawnSync(
      "bash",
      [`${ROOT}/examples/screen.sbatch`, "list.csv", "-o", folder],
      { cwd: path(), env, encoding: "utf8" },
    );
    return /--shard (\S+)/.exec(stdout)?.[1] ?? status;
  };
  const upTo = (last) => Array.from({ length: last }, (_, k) => k + 1);
  expect([
    shardOf(2, upTo(10)),
    shardOf(7, [3, 7]),
    shardOf(7, [7]),
    shardOf(4, [3, 4]),
    shardOf(12, upTo(20)),
  ]).toEqual(["1/10", "6/10", "6/10", "3/10", "11/20"]);
  expect(shardOf(7, [3, 7], "unknown")).toBe(2);
});
