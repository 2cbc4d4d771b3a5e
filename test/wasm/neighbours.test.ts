import fc from "fast-check";
import { expect, test } from "vitest";
import { boxOf, nearestImageShift } from "../../src/molecule/cell.js";
import { rowTimes } from "../../src/math/mat3.js";
import { length, minus, plus, pointAt } from "../../src/math/vec3.js";
import { findPairs } from "../../src/wasm/neighbours.js";
import { random } from "../support/structures.js";

const flags = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());

function skewedCell(next, size) {
  return Float64Array.from(
    [1, 0.2, 0, 1.5, 1, 0, -0.7, 0.9, 1],
    (value, k) => size * (k % 4 ? value * next() : 1 + next()),
  );
}

function* images(pbc, most) {
  const [x, y, z] = pbc.map((periodic) => (periodic ? most : 0));
  for (let a = 0 - x; a <= x; a++)
    for (let b = 0 - y; b <= y; b++) for (let c = 0 - z; c <= z; c++) yield [a, b, c];
}

test("the binned search finds just the pairs that trying every image finds", () => {
  const property = fc.property(fc.nat(), flags, fc.constantFrom(2, 8), (seed, pbc, size) => {
    const next = random(seed);
    const cell = skewedCell(next, size);
    const atoms = 1 + (seed % 7);
    const positions = Float64Array.from(
      Array.from({ length: atoms }, () =>
        rowTimes(
          [0, 0, 0].map(() => 3 * next() - 1),
          cell,
        ),
      ).flat(),
    );
    const reach = Float64Array.from({ length: atoms }, () => 0.3 * size + 1.5 * next());
    const expected = [];
    for (let i = 0; i < atoms; i++)
      for (let j = i; j < atoms; j++)
        for (const image of images(pbc, 9)) {
          const distance = length(
            plus(minus(pointAt(positions, j), pointAt(positions, i)), rowTimes(image, cell)),
          );
          if (distance < reach[i] + reach[j] && (j > i || image.find(Boolean) > 0))
            expected.push([i, j, ...image].join());
        }
    const pairs = findPairs(positions, reach, boxOf({ cell, pbc }));
    expect(
      Array.from({ length: pairs.length / 5 }, (_, k) => pairs.slice(5 * k, 5 * k + 5).join()).sort(),
    ).toEqual(expected.sort());
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("no image is nearer than the nearest image, in any skewed cell", () => {
  const property = fc.property(fc.nat(), flags, (seed, pbc) => {
    const next = random(seed);
    const cell = skewedCell(next, 3);
    const separation = rowTimes(
      [0, 0, 0].map(() => 4 * next() - 2),
      cell,
    );
    const found = length(plus(separation, nearestImageShift(boxOf({ cell, pbc }))(separation)));
    expect(found).toBeCloseTo(
      Math.min(...Array.from(images(pbc, 7), (image) => length(plus(separation, rowTimes(image, cell))))),
      10,
    );
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});
