import { expect, test } from "vitest";
import { Arena } from "../../src/wasm/arena.js";
import { Lbfgs } from "../../src/wasm/lbfgs.js";
import { expectError, expectNear } from "../support/checks.js";

function minimise(objective, start, settings = {}) {
  const arena = new Arena();
  const solver = new Lbfgs(arena, arena.copyOf(start));
  solver.start({ tolerance: 1e-9, maxStep: 10, ...settings });
  const accepted = [];
  let [status, calls] = ["evaluate", 0];
  for (; status === "evaluate" && calls < 2000; calls++) {
    const x = solver.x.toArray();
    const [value, gradient] = objective(x);
    solver.gradient.set(gradient);
    status = solver.step(value);
    if (solver.value === value) accepted.push({ x, value, gradient });
  }
  return { status, calls, accepted, x: solver.x.toArray() };
}

function rosenbrock(x) {
  const gradient = x.map(() => 0);
  let value = 0;
  for (let i = 0; i < x.length - 1; i++) {
    const bend = x[i + 1] - x[i] ** 2;
    value += 100 * bend ** 2 + (1 - x[i]) ** 2;
    gradient[i] += -400 * x[i] * bend - 2 * (1 - x[i]);
    gradient[i + 1] += 200 * bend;
  }
  return [value, gradient];
}

test.each([2, 3, 11])("finds Rosenbrock's minimum in %i dimensions", (size) => {
  const { status, x } = minimise(rosenbrock, new Array(size).fill(0));
  expect(status).toBe("converged");
  expectNear(x, new Array(size).fill(1), 1e-7);
});

test("every accepted step meets the strong Wolfe conditions", () => {
  const { accepted } = minimise(rosenbrock, [-1.2, 1], { tolerance: 1e-4, maxStep: 1e6 });
  expect(accepted.length).toBeGreaterThan(10);
  accepted.slice(1).forEach((after, k) => {
    const before = accepted[k];
    const slope = ({ gradient }) => gradient.reduce((sum, g, i) => sum + g * (after.x[i] - before.x[i]), 0);
    expect(after.value).toBeLessThanOrEqual(before.value + 1e-4 * slope(before));
    expect(Math.abs(slope(after))).toBeLessThanOrEqual(0.9 * Math.abs(slope(before)));
  });
});

test("backs away from a region where the objective is infinite", () => {
  const { status, x } = minimise(
    ([x]) => (x > 1.2 ? [Infinity, [0]] : [(x - 1) ** 2, [2 * (x - 1)]]),
    [-0.1],
  );
  expect(status).toBe("converged");
  expectNear(x, [1], 1e-8);
});

test("an exact preconditioner solves a quadratic in one step", () => {
  const k = [1, 100, 1e4];
  const precondition = (direction) => direction.set(direction.data.map((value, i) => value / k[i]));
  const quadratic = (x) => [
    x.reduce((sum, value, i) => sum + (k[i] * value ** 2) / 2, 0),
    x.map((value, i) => k[i] * value),
  ];
  expect(minimise(quadratic, [1, 2, 3], { precondition })).toMatchObject({ status: "converged", calls: 2 });
});

test("stalls at its start if the gradient lies", () => {
  const { status, x } = minimise(([x]) => [x * x, [-2 * x]], [1]);
  expect(status).toBe("stalled");
  expectNear(x, [1], 0);
});

test("a vector outlives the growth of its arena, which refuses to pass its limit", async () => {
  const arena = new Arena();
  const small = arena.copyOf([1, 2, 3]);
  arena.zeros(1e6);
  expectNear(small.data, [1, 2, 3], 0);
  await expectError(() => arena.vector(1e9), "InputError", /limit is 3.75 GB/);
});
