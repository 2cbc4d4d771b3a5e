import { CompressedJsonDbm, Hdf5Dbm } from "birkhoff/utils/node";
import { expect, test } from "vitest";
import { scratch } from "../support/checks.js";
import { python } from "../support/peers.js";

const ENTRIES = { plain: [1, 2.5, null], 'it\'s "Å"\\ \t': { text: "é".repeat(2000) } };
const BOTH = {
  ...ENTRIES,
  ...Object.fromEntries(Object.entries(ENTRIES).map(([key, value]) => [`py ${key}`, value])),
};
const contents = (store) => Object.fromEntries(store.keys().map((key) => [key, store.get(key)]));

test("Python's dbm.dumb reads our store, and we read what it adds", () => {
  const path = scratch()("db");
  const store = new CompressedJsonDbm(path, { flag: "n" });
  for (const [key, value] of [["plain", 0], ...Object.entries(ENTRIES)]) store.set(key, value);
  const program = `import dbm.dumb, zlib
with dbm.dumb.open(given, "w") as db:
    found = {key.decode(): json.loads(zlib.decompress(db[key])) for key in db.keys()}
    for key, value in found.items(): db["py " + key] = zlib.compress(json.dumps(value).encode())
answer(found)`;
  expect([python(program, path), contents(new CompressedJsonDbm(path))]).toEqual([ENTRIES, BOTH]);
});

test("h5py reads our store, and we read what it adds", async () => {
  const path = scratch()("db.h5");
  (await Hdf5Dbm.open(path, { mode: "w" })).update(Object.entries(ENTRIES));
  const program = `import h5py
with h5py.File(given, "a") as file:
    found = {key: json.loads(file[key][()]) for key in file}
    for key, value in found.items(): file["py " + key] = json.dumps(value)
answer(found)`;
  expect([python(program, path), contents(await Hdf5Dbm.open(path))]).toEqual([ENTRIES, BOTH]);
});
