import { expect, test } from "vitest";
import { IDENTITY } from "../../src/math/mat3.js";
import { withArena } from "../../src/wasm/arena.js";
import { symmetricEigen } from "../../src/wasm/dense.js";
import { LindhSystem, LindhMatrix } from "../../src/wasm/model-hessian.js";
import { expectNear } from "../support/checks.js";
import { chain, fcc, random, rattled } from "../support/structures.js";

function withSprings({ positions, cell }, radius, softest, work) {
  const size = positions.length;
  const field = new LindhSystem(
    new Float64Array(size / 3).fill(radius),
    new Uint8Array(size / 3),
    cell ? 7 : 0,
  );
  return withArena((arena) => {
    const matrix = new LindhMatrix(arena);
    matrix.set(field.build(Float64Array.from(positions), cell ?? IDENTITY).terms, softest);
    const dense = arena.zeros(size * size);
    matrix.addTo(
      dense,
      new Int32Array(size).map((_, k) => k),
    );
    const lower = dense.toList();
    const mirrored = lower.map((value, k) =>
      k % size > k / size ? lower[(k % size) * size + Math.floor(k / size)] : value,
    );
    return work({ arena, matrix, dense: mirrored });
  });
}

test("a bond of 1.3 Å, at its covalent length, is one spring of 40 eV/Å²", () => {
  const along = [0.6, 0, 0.8, -0.6, 0, -0.8];
  withSprings({ positions: [0, 0, 0, 0.78, 0, 1.04] }, 0.65, 0, ({ dense }) =>
    expectNear(
      dense,
      along.flatMap((a) => along.map((b) => 40 * a * b)),
      1e-9,
    ),
  );
});

test("stretches, bends and torsions leave a chain free only to move as a whole", () => {
  withSprings(rattled(chain(7), 0.1), 0.76, 0, ({ dense }) => {
    const { values } = symmetricEigen(dense);
    expectNear(values.slice(0, 6), new Array(6).fill(0), 1e-10);
    expect(values[6]).toBeGreaterThan(1e-3);
  });
});

test.each([
  ["a chain", rattled(chain(30), 0.1), 0.76],
  ["a crystal", rattled(fcc(["Cu"], 3.6, [1, 2, 3]), 0.1), 1.32],
])("on %s, products agree with the whole matrix, and solving undoes them", (_, molecule, radius) => {
  const next = random(4);
  const free = Array.from(molecule.positions, () => Number(next() > 0.2));
  const x = free.map((flag) => flag * (next() - 0.5));
  withSprings(molecule, radius, 0.3, ({ arena, matrix, dense }) => {
    const image = matrix.apply(arena.vector(x.length), arena.copyOf(x));
    const expected = x.map((own, i) =>
      x.reduce((sum, value, j) => sum + dense[i * x.length + j] * value, 0.3 * own),
    );
    expectNear(image.toList(), expected, 1e-11);
    const mask = arena.copyOf(free);
    expectNear(matrix.solve(image.multiply(mask), mask, 1e-13).toList(), x, 1e-9);
  });
});
