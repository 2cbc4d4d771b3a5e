import { expect, test } from "vitest";
import { Arena } from "../../src/wasm/arena.js";
import { longestVector } from "../../src/wasm/points.js";

test.each([3, 8, 20])("%i zeros are all zero where 8 other numbers stood before", (length) => {
  const arena = new Arena();
  const { top } = arena;
  arena.copyOf(Array(8).fill(7));
  arena.top = top;
  expect([...arena.zeros(length).data]).toEqual(Array(length).fill(0));
});

test("the longest vector is NaN if any is, so that it passes no tolerance", () => {
  const arena = new Arena();
  expect(longestVector(arena.copyOf([1, 0, 0, 2, 3, 6]))).toBe(7);
  expect(longestVector(arena.copyOf([NaN, 0, 0, 2, 3, 6]))).toBeNaN();
  expect(longestVector(arena.copyOf([2, 3, 6, 0, NaN, 0]))).toBeNaN();
});
