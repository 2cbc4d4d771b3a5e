import { curve_shorten } from "birkhoff/geometricmd";
import fc from "fast-check";
import { expect, test } from "vitest";
import { centralDifferences, expectError, expectNear, flat } from "../support/checks.js";
import * as plain from "../support/plain-kernels.js";
import { random } from "../support/structures.js";

const { compute_metric, generate_points, get_rotation, length, norm, norm_gradient } = curve_shorten;

function metric(q) {
  const a = Math.sqrt(400 - q.reduce((sum, x) => sum + x * x, 0));
  return [a, q.map((x) => -x / a)];
}

/** Runs a check on seeded problems of odd and even sizes, with diagonal and with unsymmetric masses. */
function forAllProblems(check) {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 1, max: 12 }),
    fc.integer({ min: 2, max: 7 }),
    fc.boolean(),
    (seed, size, total, dense) => {
      const next = random(seed);
      const vector = (count) => Float64Array.from({ length: count }, () => 2 * next() - 1);
      const mass = dense
        ? vector(size * size).map((value, k) => value + (k % (size + 1) ? 0 : 20))
        : vector(size).map((value) => value + 2);
      check({
        size,
        total,
        mass,
        start: vector(size),
        end: vector(size),
        x: vector((total - 2) * (size - 1)),
      });
    },
  );
  fc.assert(property, { seed: 1 });
}

test("the norm and its gradient equal the plain ones", () =>
  forAllProblems(({ start, mass }) => {
    expectNear(norm(start, mass), plain.norm(start, mass), 1e-12);
    expectNear(norm_gradient(start, mass), plain.normGradient(start, mass), 1e-12);
  }));

test("points and length equal the plain ones, with the rotation as a matrix or not", () =>
  forAllProblems(({ size, total, mass, start, end, x }) => {
    expectNear(get_rotation(start, end, size), plain.rotation(start, end), 1e-13);
    for (const rotation of [null, get_rotation(start, end, size)]) {
      expectNear(
        generate_points(x, start, end, rotation, total, size - 1),
        plain.generatePoints(x, start, end, total),
        1e-13,
      );
      expectNear(
        length(x, start, end, mass, rotation, total, size - 1, metric),
        plain.length(x, start, end, mass, total, metric),
        1e-10,
      );
    }
  }));

test("the length's gradient equals finite differences", () =>
  forAllProblems(({ size, total, mass, start, end, x }) => {
    const at = (shifts) => length(shifts, start, end, mass, null, total, size - 1, metric);
    expectNear(
      at(x)[1],
      centralDifferences((shifts) => at(shifts)[0], x, 1e-6),
      1e-5,
    );
  }));

test.each([[[0, 0, 2]], [[0, -3, 4]], [[5, 0, 0]], [[-5, 0, 0]], [[1e-20, 1, 0, 0]]])(
  "the rotation to %j is orthonormal, with the tangent first",
  (end) => {
    const rows = get_rotation(
      end.map(() => 0),
      end,
      end.length,
    );
    expectNear(
      rows.map((row) => row[0]),
      end.map((value) => value / Math.hypot(...end)),
      1e-15,
    );
    rows.forEach((a, i) =>
      expectNear(
        rows.map((b) => a.reduce((sum, value, k) => sum + value * b[k], 0)),
        end.map((_, j) => Number(i === j)),
        1e-15,
      ),
    );
  },
);

test("an asynchronous metric gives promises of the same values", async () => {
  const args = [[0.1], [0, 0], [1, 2], [1, 2], null, 3, 1];
  expect(await length(...args, async (q) => metric(q))).toEqual(length(...args, metric));
  expect(flat(await compute_metric([[0, 0]], async (q) => metric(q)))).toEqual([20, -0, -0]);
});

test.each([
  [() => get_rotation([1, 2], [1, 2], 2), /equal/],
  [() => get_rotation([1, 2], [1, 2, 3], 2), /end_point must hold 2 numbers/],
  [() => norm([1, 2], [[1, 0, 0]]), /must be 2 × 2/],
  [() => norm([1, NaN], [1, 1]), /Element 1 of x/],
  [() => norm([1], [[-1]]), /positive definite/],
  [() => length([0], [0, 0], [1, 1], [1, 1], null, 3, 1, () => [NaN, [0, 0]]), /at point 0 must be a finite/],
])("bad input %#", (call, message) => expectError(call, "InputError", message));
