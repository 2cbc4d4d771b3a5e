import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { emt, findBarrier, readXyz } from "birkhoff";
import { expect, test } from "vitest";
import { readList } from "../../src/node/screen/list.js";
import { ROOT, birkhoff, expectError, scratch, startBirkhoff, until } from "../support/checks.js";
import { mutated } from "../support/mutate.js";
import { hopList, tableOf } from "../support/screen.js";
import { random } from "../support/structures.js";

const LINE = "screen list.csv -o out --potential emt --relax-ends --json";

test("each row has its barrier, a second run does what is missing or has changed, and other settings are refused", async () => {
  const path = scratch();
  hopList(path, 4);
  expect(birkhoff(path(), LINE)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/1 of 4 reactions; about \d+ s left/),
  });
  const [table, ends] = [
    tableOf(path("out")),
    [0, 1].map((side) => readXyz(readFileSync(path(`2-${side}.xyz`)))[0]),
  ];
  expect(Number(table[2].barrier)).toBe(
    (await findBarrier(...ends, { potential: emt(), relaxEnds: true })).barrier,
  );
  rmSync(path(`out/${table[0].path}`));
  cpSync(path("3-0.xyz"), path("1-0.xyz"));
  cpSync(path("3-1.xyz"), path("1-1.xyz"));
  expect([birkhoff(path(), LINE).json.solved, tableOf(path("out"))[1].barrier]).toEqual([
    2,
    table[3].barrier,
  ]);
  expect(birkhoff(path(), `${LINE} --job mechanism`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/job barrier, not mechanism/),
  });
});

test("shards share a folder, and a last run gathers the table of a whole one", async () => {
  const path = scratch();
  hopList(path, 5);
  await Promise.all([0, 2].map((k) => startBirkhoff(path(), `${LINE} --shard ${k}/3`).done));
  expect(birkhoff(path(), `${LINE} --gather`).json.counts).toEqual({
    converged: 3,
    "not-converged": 0,
    failed: 0,
    pending: 2,
  });
  expect(birkhoff(path(), LINE).json.solved).toBe(2);
  birkhoff(path(), LINE.replace("out", "whole"));
  expect(tableOf(path("out"))).toEqual(tableOf(path("whole")));
});

test("a row that fails, hangs, exits or runs out of calls costs only itself", () => {
  const path = scratch();
  hopList(path, 3);
  const module = `import { emt } from "${ROOT}/dist/packed/index.js";
    const inner = emt();
    export default { evaluate(molecule) {
      if (molecule.symbols.includes("Ag")) process.exit(7);
      while (molecule.symbols.includes("Au"));
      return inner.evaluate(molecule);
    } };`;
  writeFileSync(path("odd.mjs"), module);
  writeFileSync(
    path("list.csv"),
    `${readFileSync(path("list.csv"))}lost,none.xyz,0-1.xyz\nagain,0-0.xyz,0-1.xyz\n`,
  );
  const { status, json } = birkhoff(
    path(),
    "screen list.csv -o out --potential ./odd.mjs --timeout 3 --max-force-calls 12 --workers 2 --json",
  );
  const table = tableOf(path("out"));
  expect([status, json.counts.failed, table.map((row) => row.status).join()]).toEqual([
    3,
    3,
    "not-converged,failed,failed,failed,not-converged",
  ]);
  expect(table.slice(1, 4).map(({ message }) => message)).toEqual(
    [/status 7/, /over 3 s/, /^none.xyz: cannot read/].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("SMILES rows take their charge and spin, and names stay text and inside the folder", () => {
  const path = scratch();
  const names = ["../../escape", "=1+1", "<img src=x>", "a", "A"];
  const rows = names.map(
    (name, k) =>
      `${name},${k === 0 ? "[Cl-].CBr>>ClC.[Br-],-1" : k === 1 ? "C#N>>[C-]#[NH+],1" : "C#N>>[C-]#[NH+],"}\n`,
  );
  writeFileSync(path("list.csv"), `name,smiles,charge\n${rows.join("")}`);
  birkhoff(path(), "screen list.csv -o deep/out --potential gfn2");
  const table = tableOf(path("deep/out"));
  expect(table.map(({ name, status, charge }) => [name, status, charge].join())).toEqual([
    "../../escape,converged,-1",
    "'=1+1,failed,",
    "<img src=x>,converged,0",
    "a,converged,0",
    "A,converged,0",
  ]);
  expect([
    readdirSync(path("deep")),
    new Set(readdirSync(path("deep/out/reports")).map((name) => name.toLowerCase())).size,
  ]).toEqual([["out"], 4]);
  expect(readFileSync(path("deep/out/index.html"), "utf8")).not.toMatch(/<img/);
});

test("Ctrl-C keeps what is finished, and the table shows the rest as pending", async () => {
  const path = scratch();
  hopList(path, 200);
  const { child, done } = startBirkhoff(path(), `${LINE} --workers 1`);
  await until(() => existsSync(path("out/rows/hop0.json")));
  child.kill("SIGINT");
  expect([(await done).status, ...[0, 199].map((row) => tableOf(path("out"))[row].status)]).toEqual([
    130,
    "converged",
    "pending",
  ]);
});

test("a folder of version 1 opens whole, and a later version or a foreign folder is refused", () => {
  const path = scratch();
  cpSync(`${ROOT}/test/samples/screen-v1`, path(), { recursive: true });
  const line = "screen list.csv -o out --potential gfn2 --json";
  const stored = readFileSync(path("out/results.csv"), "utf8");
  expect([birkhoff(path(), line).json.solved, readFileSync(path("out/results.csv"), "utf8")]).toEqual([
    0,
    stored,
  ]);
  writeFileSync(path("out/screen.json"), '{ "version": 2 }');
  expect(birkhoff(path(), line).stderr).toMatch(/has version 2/);
  mkdirSync(path("mine"));
  writeFileSync(path("mine/results.csv"), "my own");
  expect(birkhoff(path(), line.replace("out", "mine")).stderr).toMatch(/no screen's folder/);
});

async function listOf(content) {
  const file = scratch()("list.csv");
  writeFileSync(file, content);
  return (await readList(file, () => {})).map(({ name, smiles, charge }) => [name, smiles, charge]);
}
const CLEAN = 'name,smiles,charge\n"Löw, 1",C#N>>[C-]#[NH+],0\n';

test.each([
  `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`,
  Buffer.from(`\ufeffName\tSMILES\tCharge\r\nLöw, 1\tC#N>>[C-]#[NH+]\t0\r\n`, "utf16le"),
  Buffer.from(
    "sep=;\nMy reactions;;\n\n Name ; smiles ;charge;;\n;;;;\nLöw, 1; C#N>>[C-]#[NH+] ;0;;\n",
    "latin1",
  ),
  'id,note,smiles,charge\n# a remark\n"Löw, 1","two\nlines",C#N>>[C-]#[NH+],0',
])("list %# reads like a clean one", async (content) =>
  expect(await listOf(content)).toEqual([["Löw, 1", "C#N>>[C-]#[NH+]", "0"]]),
);

test.each([
  ["name,start\na,b\n", /no header names the columns/],
  ["name,smiles\n", /no reactions/],
  ["name,smiles\na,C\n\na,N\n", /line 4: the name "a" is in line 2 too/],
  ["name,smiles\n1,3-shift,C\n", /line 2: the row has more cells/],
  ['name,smiles\n"a,C\nb,C\n', /quote left open/],
  [Buffer.from("PK\x03\x04"), /spreadsheet/],
])("bad list %# names its cause", (content, message) =>
  expectError(() => listOf(content), "InputError", message),
);

test("a mutated list is read, or gets an InputError", async () => {
  for (let seed = 1; seed <= 150; seed++)
    await listOf(mutated(Buffer.from(CLEAN), random(seed))).catch((error) =>
      expect(error.name).toBe("InputError"),
    );
});
