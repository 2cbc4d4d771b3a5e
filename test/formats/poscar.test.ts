import { emt, parseStructures, readPoscar, readXyz, relax, writePoscar, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { expectError, expectNear } from "../support/checks.js";
import { adatomHop, particle } from "../support/structures.js";

const poscar = (scale, body, title = "any") => `${title}\n${scale}\n1 0 0\n0 2 0\n0 0 4\n${body}\n`;
const DIRECT = "Cu Au\n1 1\nDirect\n0 0 0\n0.5 0.5 0.25";

test.each([
  poscar(2, DIRECT),
  poscar(-64, DIRECT),
  poscar("2 2 2", DIRECT),
  poscar(2, "Cu Au\n1 1\ncartesian\n0 0 0\n0.5 1 1"),
  poscar("2 ! scale", "Cu_pv/1a2b\nAu\n1\n1\nd\n0 0 0\n0.5 0.5 0.25"),
  poscar(2, "1 1\nDirect\n0 0 0 Cu\n0.5 0.5 0.25 ! Au"),
  poscar(2, "1 1\nDirect\n0 0 0\n0.5 0.5 0.25", "Cu Au"),
  poscar(2, DIRECT, ""),
  `\n${poscar(2, DIRECT)}`,
])("spelling %# gives the same crystal", (text) => {
  const [crystal] = readPoscar(text);
  expect(crystal.symbols).toEqual(["Cu", "Au"]);
  expectNear([crystal.cell, crystal.positions], [2, 0, 0, 0, 4, 0, 0, 0, 8, 0, 0, 0, 1, 2, 2], 1e-14);
});

test.each([false, true])("flags, order and momenta survive a round trip, with direct = %s", (direct) => {
  const [slab] = adatomHop("Cu", "Au");
  slab.frozen[3 * 27] = 1;
  slab.columns.set("momenta", { type: "R", width: 3, values: slab.positions.map(Math.sin) });
  const [back] = parseStructures(writePoscar(slab, { direct }));
  expect([back.symbols, back.frozen]).toEqual([slab.symbols, slab.frozen]);
  expectNear(
    [back.positions, back.columns.get("momenta").values],
    [slab.positions, slab.positions.map(Math.sin)],
    1e-13,
  );
});

test("flags along oblique vectors are kept, and a solver says that it cannot honour them", async () => {
  const hexagonal = (flags) =>
    readPoscar(`x\n3\n1 0 0\n-0.5 0.87 0\n0 0 1\nCu\n1\nSelective\nDirect\n0 0 0 ${flags}\n`)[0];
  expect([...hexagonal("F F T").frozen]).toEqual([1, 1, 0]);
  expect(writePoscar(readXyz(writeXyz(hexagonal("F T T"))))).toMatch(/ F T T\n$/);
  await expectError(() => relax(hexagonal("F T T"), { potential: emt() }), "InputError", /oblique/);
});

test.each([
  [() => readPoscar(poscar(0, DIRECT)), /line 2: the scale/],
  [() => readPoscar(poscar(1, DIRECT).replace("0 2 0", "2 0 0")), /singular/],
  [() => readPoscar(poscar(1, DIRECT.replace("1 1", "1 5"))), /truncated/],
  [() => readPoscar(poscar(1, DIRECT.replace("Cu Au\n", ""))), /names no elements/],
  [
    () => readPoscar(poscar(1, DIRECT.replace("Direct", "Selective\nDirect"))),
    /line 10: selective dynamics needs three flags/,
  ],
  [() => writePoscar(particle([0, 0, 0])), /has no cell/],
  [() => writePoscar(adatomHop()), /holds one structure/],
])("bad input %#", (call, message) => expectError(call, "InputError", message));
