import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  cpSync,
  existsSync,
  readFileSync,
  readdirSync,
  statSync,
  writeFileSync,
} from "node:fs";
import {
  CompressedJsonDbm,
  Hdf5Dbm,
  PipedFile,
  ReadOnlyDumb,
  fromFilepath,
  recursionlimitAtleast,
  redirectStderr,
  redirectStdout,
} from "birkhoff/utils/node";
import { expect, test } from "vitest";
import { ROOT, expectError, scratch } from "../support/checks.js";

test("a pipe or a temporary file passes content by path, and is gone afterwards", async () => {
  const read = (path) => [readFileSync(path, "utf8"), statSync(path).isFIFO(), path];
  const piped = new PipedFile("file contents", { filename: "contents.txt" }).use(read);
  const [plain, unread] = [
    await fromFilepath(async (path) => read(path), "text"),
    new PipedFile("x").use((path) => path),
  ];
  expect([piped, plain[0], [piped[2], plain[2], unread].some(existsSync)]).toEqual([
    ["file contents", true, expect.stringMatching(/contents.txt$/)],
    "text",
    false,
  ]);
});

test("a redirection catches what is written, and ends after a failure too", async () => {
  const [caught, { write }] = [[], process.stdout];
  const target = { write: (text) => caught.push(text) };
  await expect(
    redirectStdout(target, async () => (process.stdout.write("out"), Promise.reject(new Error("no")))),
  ).rejects.toThrow("no");
  redirectStderr(target, () => process.stderr.write(Buffer.from("err")));
  expect([caught, process.stdout.write]).toEqual([["out", "err"], write]);
});

test("a recursion too deep for this thread runs on a larger stack", async () => {
  const path = scratch()("deep.mjs");
  writeFileSync(path, "export const depth = (n) => (n ? 1 + depth(n - 1) : 0);");
  await expect(recursionlimitAtleast(10, path, "depth", 500_000)).rejects.toThrow(/call stack/);
  expect(await recursionlimitAtleast(500_000, path, "depth", 500_000)).toBe(500_000);
});

const STORES = {
  CompressedJsonDbm: (path, write) => new CompressedJsonDbm(path, { flag: write ? "c" : "r" }),
  Hdf5Dbm: (path, write) => Hdf5Dbm.open(path, { mode: write ? "a" : "r" }),
};

test.each(Object.keys(STORES))("%s keeps what it is given, and read-only changes no byte", async (kind) => {
  const path = scratch();
  const store = await STORES[kind](path("db"), true);
  for (const [key, value] of [
    ["__proto__", 1],
    ["gone", 2],
    ["it's Å\n", { a: ["é"] }],
    ["__proto__", "two"],
  ])
    store.set(key, value);
  store.delete("gone");
  const bytes = () => readdirSync(path()).map((name) => [name, readFileSync(path(name))]);
  const [before, again] = [bytes(), await STORES[kind](path("db"), false)];
  expect(
    again
      .keys()
      .sort()
      .map((key) => [key, again.get(key)]),
  ).toEqual([
    ["__proto__", "two"],
    ["it's Å\n", { a: ["é"] }],
  ]);
  await expectError(() => again.set("a", 1), "InputError", /only for reading/);
  again.close();
  expect(bytes()).toEqual(before);
});

test.each(Object.keys(STORES))("a writer of %s that is killed loses no earlier entry", async (kind) => {
  const path = scratch()("db");
  const open =
    kind === "Hdf5Dbm"
      ? 'await Hdf5Dbm.open(process.argv[1], { mode: "a" })'
      : 'new CompressedJsonDbm(process.argv[1], { flag: "c" })';
  const program = `import { ${kind} } from "birkhoff/utils/node"; const store = ${open}; for (let k = 0; k < 1e5; k++) { store.set("k" + (k % 40), k); if (k === 50) console.log("go"); }`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", program, path], { cwd: ROOT });
  await once(child.stdout, "data");
  child.kill("SIGKILL");
  await once(child, "close");
  const store = await STORES[kind](path, false);
  expect(Array.from({ length: 40 }, (_, k) => store.get(`k${k}`) % 40)).toEqual(
    Array.from({ length: 40 }, (_, k) => k),
  );
});

test("a damaged index names its line, and is never run", async () => {
  const path = scratch()("db");
  new CompressedJsonDbm(path, { flag: "n" }).set("a", 1);
  appendFileSync(`${path}.dir`, "'torn', (51");
  expect(new ReadOnlyDumb(path).keys()).toEqual(["a"]);
  writeFileSync(`${path}.dir`, "'a', (0, 9)\nprocess.exit(1), (0, 1)\n");
  await expectError(() => new ReadOnlyDumb(path), "InputError", /db.dir, line 2: this index is damaged/);
});

test.each([
  ["CompressedJsonDbm", "store-v1"],
  ["Hdf5Dbm", "store-v1.h5"],
])("the stored sample of %s opens", async (kind, name) => {
  const path = scratch();
  cpSync(`${ROOT}/test/samples`, path(), { recursive: true });
  expect((await STORES[kind](path(name), false)).get("water")).toEqual({
    atoms: ["O", "H", "H"],
    bond: "0.96 Å",
  });
});
