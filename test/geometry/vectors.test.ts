import { improperAxisFromMatrix, normalized, safeArccos, subAngles } from "birkhoff";
import { expect, test } from "vitest";
import { expectError, expectNear } from "../support/checks.js";

test("rows are normalised one by one, and lists of cosines and angles are taken element by element", () => {
  expect(
    normalized([
      [2, 0, 0],
      [0, 3, 0],
      [0, 0, 0],
    ]),
  ).toEqual([
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 0],
  ]);
  expectNear(safeArccos([1 + 1e-9, 0]), [0, Math.PI / 2], 1e-15);
  expectNear(
    [subAngles([7, 1], [0, 2]), subAngles(0, [1]), subAngles([1], 0)],
    [7 - 2 * Math.PI, -1, -1, 1],
    1e-15,
  );
});

test("an improper axis is read from a 4×4 transform as from its 3×3 part", async () => {
  const s4 = [
    [0, -1, 0, 5],
    [1, 0, 0, 6],
    [0, 0, -1, 7],
    [0, 0, 0, 1],
  ];
  expectNear(improperAxisFromMatrix(s4), [Math.PI / 2, 0, 0, 1], 1e-12);
  await expectError(() => improperAxisFromMatrix([1, 0, 0, -1]), "InputError", /3×3 or 4×4/);
});
