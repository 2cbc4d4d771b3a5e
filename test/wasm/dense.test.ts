import fc from "fast-check";
import { expect, test } from "vitest";
import { symmetricEigen } from "../../src/wasm/dense.js";
import { expectNear } from "../support/checks.js";
import { random } from "../support/structures.js";

test("eigenvectors are orthonormal and rebuild their matrix, also a sparse or degenerate one", () => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 1, max: 14 }),
    fc.boolean(),
    (seed, size, sparse) => {
      const next = random(seed);
      const raw = Array.from({ length: size * size }, () => (sparse ? Number(next() < 0.1) : next() - 0.5));
      const table = (entry) => raw.map((_, k) => entry(Math.floor(k / size), k % size));
      const matrix = table((i, j) => raw[i * size + j] + raw[j * size + i]);
      const { values, vectors } = symmetricEigen(matrix);
      const rebuilt = (weights) =>
        table((i, j) =>
          weights.reduce((sum, weight, k) => sum + weight * vectors[k * size + i] * vectors[k * size + j], 0),
        );
      expectNear(rebuilt(values), matrix, 1e-13);
      expectNear(
        rebuilt(values.map(() => 1)),
        table((i, j) => Number(i === j)),
        1e-13,
      );
      expect(values).toEqual(values.toSorted((a, b) => a - b));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});
