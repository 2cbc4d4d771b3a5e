// Long files go through a scanner in wasm. Without it, every line is read as text, which is the reference here.
import { execFileSync } from "node:child_process";
import { expect, test, vi } from "vitest";
import { parseStructures } from "../../src/formats/registry.js";
import { Lines } from "../../src/text/lines.js";
import { readTable } from "../../src/text/table.js";
import { TextScanner } from "../../src/wasm/text.js";
import { ROOT } from "../support/checks.js";
import { mutated } from "../support/mutate.js";
import { random } from "../support/structures.js";

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error.name !== "InputError") throw error;
    return error.message;
  }
}

/** What `work` gives where the scanner declines everything, and where it works. */
function bothWays(work) {
  const declining = [
    vi.spyOn(TextScanner.prototype, "rows").mockReturnValue(new Float64Array()),
    vi.spyOn(TextScanner.prototype, "lineStarts").mockReturnValue(undefined),
  ];
  try {
    const slow = attempt(work);
    for (const spy of declining) spy.mockRestore();
    return [slow, attempt(work)];
  } finally {
    vi.restoreAllMocks();
  }
}

const next = random(2);
const pick = (...choices) => choices[Math.floor(next() * choices.length)];
const rows = (count, row) => Array.from({ length: count }, (_, k) => `${row(k)}\n`).join("");
function number() {
  const value = 40 * next() - 10;
  if (next() < 0.01)
    return pick("1.5D0", ".5", "+2", "3.", "-0", "1e-30", "0.123456789012345678901234", "1234567890123456");
  return pick(
    value.toFixed(3),
    value.toFixed(8).padStart(17),
    value.toFixed(16),
    value.toExponential(6),
    `${value}`,
  );
}
const vector = () => [0, 1, 2].map(number).join(pick(" ", "\t"));
const BOX = `ITEM: BOX BOUNDS pp pp pp\n${"0 30\n".repeat(3)}`;
const FILES = {
  "plain.xyz": rows(
    2,
    () =>
      `70\n\n${rows(70, () => `${pick("C", "Cu", "29", "H1", "Fe_pv")} ${vector()}${pick("", " ", " # a")}`)}`,
  ),
  "extended.xyz": `120\nProperties=pos:R:3:species:S:1:on:L:2:name:S:2:tag:I:1\n${rows(120, (k) => `${vector()} ${pick("O", "N")} T ${pick("T", "F", "F", "F", "True", "0")} a${k} ${pick("b", "c", "d", "longer-name")} ${k}`)}`,
  XDATCAR: `Cu\n1\n9 0 0\n1 9 0\n0 2 9\nCu\n60\n${rows(2, (k) => `Direct configuration= ${k}\n${rows(60, vector)}`)}`,
  "run.lammpstrj": `ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n120\n${BOX}ITEM: ATOMS id element x y z\n${rows(120, (k) => `${120 - k} ${pick("Cu", "Al")} ${vector()}`)}`,
};

test.each(Object.keys(FILES))("%s reads the same with the scanner, whole or damaged", (name) => {
  const whole = new TextEncoder().encode(FILES[name]);
  const outcomes = Array.from({ length: 150 }, (_, round) => {
    const bytes = round === 0 ? whole : mutated(whole, next);
    const [slow, fast] = bothWays(() => {
      const warnings = [];
      const frames = parseStructures(bytes, { name, onWarning: (message) => warnings.push(message) });
      return JSON.stringify([
        warnings,
        frames.map((one) => [one.symbols, [...one.positions], [...one.columns]]),
      ]);
    });
    expect(fast).toBe(slow);
    return slow.startsWith("[");
  });
  expect(outcomes[0]).toBe(true);
  expect(outcomes).toContain(false);
});

test.each([["\n"], ["\r\n"], ["\r"], ["\r\r\n"]])(
  "lines that end in %j are found across windows",
  (ending) => {
    const texts = Array.from({ length: 40_000 }, (_, k) => "x".repeat(1 + (k % 13)));
    for (const found of bothWays(() => new Lines(texts.join(ending), "lines")))
      expect(Array.from({ length: found.remaining }, () => found.next()).join()).toBe(texts.join());
  },
);

test("a line that is longer than a window, or lacks its break, is read", () => {
  const text = `201\n\n${rows(200, (k) => `H ${k} 0${" ".repeat(k === 77 ? 50_000 : 1)}0`)}H 200 0 12`;
  const [slow, fast] = bothWays(() => [...parseStructures(text, { name: "a.xyz" })[0].positions]);
  expect(fast).toEqual(slow);
  expect(fast.slice(-3)).toEqual([200, 0, 12]);
});

test("a host without WebAssembly reads a long file too", () => {
  const script = `import { readXyz } from "birkhoff";
    delete globalThis.WebAssembly;
    console.log(typeof WebAssembly, readXyz("9000\\n\\n" + "H 0 0 1.5\\n".repeat(9000))[0].positions.at(-1));`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT });
  expect(`${printed}`).toBe("undefined 1.5\n");
});

test("the fast reader of rows gives the nearest double, or declines", () => {
  const next = random(1);
  const texts = Array.from({ length: 30_000 }, (_, k) => {
    const value = (next() - 0.5 + next() * 2 ** -31) * 10 ** Math.floor(8 * next() - 4);
    return [String(value), value.toFixed(k % 19), value.toExponential(k % 17)][k % 3];
  });
  const lines = new Lines(`${texts.join("\n")}\n`, "numbers");
  const taken = [];
  readTable(
    lines,
    texts.length,
    { width: 1 },
    {
      plain: (values, first) => values.forEach((value, k) => taken.push([value, Number(texts[first + k])])),
      other: () => lines.skip(1),
    },
  );
  expect(taken.filter(([fast, exact]) => !Object.is(fast, exact))).toEqual([]);
  expect(taken.length).toBeGreaterThan(0.9 * texts.length);
});
