import * as utils from "birkhoff/utils";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectError } from "../support/checks.js";

const { SortedCollection, signatureOf, withSignature } = utils;
const sink = () => ({
  text: "",
  write(more) {
    this.text += more;
  },
});

test("dictionaries take any key, and the ordered one keeps its order", () => {
  const entries = [
    ["2", 1],
    ["__proto__", 2],
    ["1", 3],
    ["constructor", 4],
  ];
  for (const Kind of [utils.DictLike, utils.OrderedDotDict]) expect([...new Kind(entries)]).toEqual(entries);
  const dict = new utils.DotDict({ a: 1 });
  dict.__proto__ = 5;
  expect([dict.a, dict.__proto__, dict.toString, dict.constructor, JSON.stringify(dict)]).toEqual([
    1,
    5,
    undefined,
    undefined,
    '{"a":1,"__proto__":5}',
  ]);
  expect([...new utils.Categorizer((word) => word.length, ["a", "bc", "d"])]).toEqual([
    [1, ["a", "d"]],
    [2, ["bc"]],
  ]);
});

test("an exclusive list refuses a duplicate key, and is then unchanged", async () => {
  const list = new utils.ExclusiveList(["a", "B"], { key: (text) => text.toLowerCase() });
  await expectError(() => list.extend(["c", "A"]), "InputError", /key "a"/);
  list.set(0, "A");
  list.remove("b");
  list.insert(0, "b");
  expect([[...list], list.pop(), list.includes("a")]).toEqual([["b", "A"], "A", false]);
});

test("a sorted collection finds people by age, and sorts again by name", () => {
  const people = new SortedCollection([], { key: (person) => person[2] });
  for (const person of [
    ["roger", "young", 30],
    ["angela", "jones", 28],
    ["bill", "smith", 22],
    ["david", "thomas", 32],
  ])
    people.insert(person);
  const first = (list) => list.map(([name]) => name).join();
  expect(first([...people, people.findLe(29), people.findLt(28), people.findGt(28), people.at(3)])).toBe(
    "bill,angela,roger,david,angela,bill,roger,david",
  );
  expect(people.index(people.findGe(32))).toBe(3);
  people.key = (person) => person[0];
  expect(first([...people])).toBe("angela,bill,david,roger");
});

test("a sorted collection agrees with a sorted array, and finds in O(log n)", () => {
  const orNone = (find) => {
    try {
      return find();
    } catch {
      return undefined;
    }
  };
  const property = fc.property(fc.array(fc.nat(20)), fc.nat(20), (values, key) => {
    const collection = new SortedCollection([key]);
    values.forEach((value, k) => collection[k % 2 ? "insert" : "insertRight"](value));
    collection.remove(key);
    const sorted = values.toSorted((a, b) => a - b);
    expect([[...collection], collection.count(key)]).toEqual([
      sorted,
      sorted.filter((v) => v === key).length,
    ]);
    expect(
      ["find", "findGe", "findGt", "findLe", "findLt"].map((name) => orNone(() => collection[name](key))),
    ).toEqual([
      sorted.find((v) => v === key),
      sorted.find((v) => v >= key),
      sorted.find((v) => v > key),
      sorted.findLast((v) => v <= key),
      sorted.findLast((v) => v < key),
    ]);
  });
  fc.assert(property, { seed: 1 });
  let looks = 0;
  const large = new SortedCollection(Array.from({ length: 4096 }, (_, k) => [k]));
  large.findGe(new Proxy([77], { get: (target, name) => ((looks += Number(name === "0")), target[name]) }));
  expect(looks).toBeLessThanOrEqual(13);
});

test("the property helpers forward, rename and override", () => {
  class Base {
    get size() {
      return 1;
    }
  }
  class A extends Base {
    child = new Map();
  }
  Object.defineProperties(A.prototype, {
    childkeys: new utils.Alias("child.keys"),
    kid: new utils.Synonym("child"),
    size: new utils.Attribute("size"),
  });
  const a = new A();
  a.kid.set("key", "value");
  a.size = 7;
  expect([[...a.childkeys()], a.size, new A().size]).toEqual([["key"], 7, undefined]);
});

const DOC = `Moves.

    Args:
        atom (Atom): what moves
        step (float): how far,
            in Å

    Returns:
        nothing
    `;
const move = withSignature(function move() {}, {
  parameters: ["atom", { name: "step", default: 1 }],
  doc: DOC,
});

test("a docstring's arguments are read, and written again", () => {
  expect(utils.prepareDocstring("One.\n\n\ttwo\n\t  three")).toEqual(["One.", "", "two", "  three", ""]);
  const injector = new utils.GoogleDocArgumentInjector(DOC);
  expect([injector.args.get("step"), injector.lines()]).toEqual([
    "step (float): how far,\n    in Å",
    utils.prepareDocstring(DOC),
  ]);
});

test("signatures and their docs pass from one function to another", () => {
  const wrapper = utils.argsFrom(move)(() => 3);
  expect([wrapper(), wrapper.name, signatureOf(wrapper)]).toEqual([3, move.name, signatureOf(move)]);
  const options = {
    allexcept: ["step"],
    injectKwargs: { fast: false },
    injectDocs: { fast: "(bool): hurry" },
    updateDocstringArgs: true,
  };
  expect(signatureOf(utils.argsFrom(move, options)(withSignature(() => {}, { doc: "Hops." })))).toEqual({
    parameters: [{ name: "atom" }, { name: "fast", default: false }],
    doc: "Hops.\n\nArgs:\n    atom (Atom): what moves\n    fast (bool): hurry\n",
  });
  const { parameters, doc } = signatureOf(
    utils.kwargsFrom(move)(withSignature(() => {}, { parameters: ["all", "**kwargs"] })),
  );
  expect([parameters.map(({ name }) => name), doc]).toEqual([
    ["all", "step"],
    expect.stringContaining("how far"),
  ]);
  class Parent {
    go() {}
  }
  class Child extends Parent {
    go() {
      return this;
    }
  }
  withSignature(Parent.prototype.go, { doc: "Goes." });
  const child = new Child();
  const bound = new utils.DocInherit(Child.prototype.go).getWithInst(child);
  expect([signatureOf(utils.docInherit(Child, "go")).doc, signatureOf(bound).doc, bound()]).toEqual([
    "Goes.",
    "Goes.",
    child,
  ]);
});

test("iterators peek and modify", async () => {
  const words = [
    "     A list    ",
    "   of strings  ",
    "      with     ",
    "      extra    ",
    "   whitespace. ",
  ];
  expect([...new utils.ModifyIter(words, { modifier: (s) => s.trim().replace("with", "without") })]).toEqual([
    "A list",
    "of strings",
    "without",
    "extra",
    "whitespace.",
  ]);
  let count = 0;
  const iterator = new utils.PeekIter(() => ++count, { sentinel: 3 });
  expect([iterator.peek(4), iterator.next(0), iterator.next(2), iterator.hasNext(), iterator.peek()]).toEqual(
    [[1, 2, 3, 3], [], [1, 2], false, 3],
  );
  await expectError(() => iterator.next(0), "InputError", /exhausted/);
});

test("tables keep a bar or a line break as text", () => {
  const [markdown, stream] = [new utils.MarkdownTable("a", "b"), sink()];
  markdown.addLine({ a: "x|y", b: "1\n<2" });
  expect(String(markdown)).toBe("| a | b |\n| --- | --- |\n| x\\|y | 1<br>\\<2 |");
  new utils.PrintTable("{name:6} {energy:8.2f}", { stream }).addLine(["a\nb", 1.5]);
  expect(stream.text).toBe("name     energy\na\\nb       1.50\n");
});

test("notices and progress bars end their line whatever happens", async () => {
  const stream = sink();
  expect(await utils.textnotify("starting to sleep", async () => 4, { stream })).toBe(4);
  expect(() => utils.textnotify("raising an exception...", () => JSON.parse("{"), { stream })).toThrow(
    SyntaxError,
  );
  utils.printflush("x", { stream, newline: false });
  utils.progressbar(
    "count to 100",
    (setProgress) => {
      for (let i = 0; i < 100; i++) setProgress(i + 1);
    },
    { stream },
  );
  expect(stream.text).toMatch(
    /^starting to sleep...done\nraising an exception...ERROR\nx\rcount to 100 \[ {30}\] 0%.*\[#{30}\] 100%\n$/s,
  );
});

test("the small helpers", () => {
  expect(
    [
      [5, 2],
      [5, 7],
      [5, -1],
      [100, 50],
    ].map(([n, k]) => utils.binomialCoefficient(n, k)),
  ).toEqual([10, 0, 0, 100891344545564193334812497256n]);
  expect(
    ["Red", "ff00aa", "#ff00aa", "0xFF00AA", 0xffffff, "constructor", "#ff00a", 2 ** 24, 1.5].map(
      utils.isColor,
    ),
  ).toEqual([true, true, true, true, true, false, false, false, false]);
  expect([utils.ifNotNone(0, 1), utils.ifNotNone(null, 1), utils.methodcaller("slice", 1)("abc")]).toEqual([
    0,
    1,
    "bc",
  ]);
  expect(utils.removeDirectories(["a", "a/b/", "a/b/c", "ab", "/", "/x"])).toEqual(["a/b/c", "ab", "/x"]);
});

test("a SortedCollection reverses into a copy", () => {
  const sorted = new SortedCollection([2, 3, 1]);
  expect([sorted.reversed(), [...sorted]]).toEqual([
    [3, 2, 1],
    [1, 2, 3],
  ]);
});
