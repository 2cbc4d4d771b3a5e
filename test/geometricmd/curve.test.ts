import { existsSync, readFileSync } from "node:fs";
import { emt, findTrajectory, readXyz } from "birkhoff";
import { curve_shorten, curve_shorten_pbc, geometry, geometry_pbc } from "birkhoff/geometricmd";
import { readCheckpoint } from "birkhoff/node";
import { beforeEach, expect, test, vi } from "vitest";
import { butane } from "../../examples/butane.js";
import { expectError, expectNear, flat, scratch } from "../support/checks.js";
import { bainEnds, harmonic, particle } from "../support/structures.js";

const withEmt = (molecule) => Object.assign(molecule, { potential: emt() });
const curveOf = (nodes) => new geometry.Curve(withEmt(butane(180)), butane(100), nodes, 2000);

beforeEach(() => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  return () => log.mockRestore();
});

test("a sweep releases each even node after its neighbours", () => {
  const curve = curveOf(8);
  const order = [];
  for (const node of curve) {
    order.push(node);
    expect(curve.all_nodes_moved()).toBe(false);
    curve.set_node_position(
      node,
      curve.points[node].map((value) => value + 0.4),
    );
  }
  expect(order).toEqual([1, 3, 2, 5, 4, 6]);
  expect([curve.next(), curve.all_nodes_moved(), curve.number_of_distinct_nodes_moved]).toEqual([
    null,
    true,
    6,
  ]);
  expectNear(curve.movement, (6 * 0.4) / 8, 1e-14);
  curve.set_node_movable();
  expect([curve.movement, [...curve]]).toEqual([0, [1, 3, 5]]);
});

test("vectors and rows convert both ways", () => {
  const rows = geometry.convert_vector_to_atoms(geometry.convert_atoms_to_vector(butane(60)));
  expect([rows.length, flat(rows)]).toEqual([14, [...butane(60).positions]]);
  expect(geometry.convert_vector_to_atoms([1, 2, 3, 4], 2).map(flat)).toEqual([
    [1, 2],
    [3, 4],
  ]);
});

test("the tutorial's calls shorten the curve in place, and write its files", async () => {
  const name = scratch()("Butane");
  const curve = curveOf(6);
  await curve_shorten.compute_trajectory(curve, 3, 2000, 0.001, name, {
    processes: 2,
    write_to_log: true,
    save_every: 3,
  });
  const same = await findTrajectory(butane(180), butane(100), {
    potential: emt(),
    energy: 2000,
    nodes: 6,
    localNodes: 3,
    method: "birkhoff",
  });
  const expected = curve.get_points();
  expectNear(
    expected,
    same.frames.map(({ positions }) => positions),
    1e-9,
  );
  expect(readXyz(readFileSync(`${name}.xyz`)).map(({ positions }) => positions)).toEqual(expected);
  expect((await readCheckpoint(`${name}.checkpoint`)).frames.map(({ positions }) => positions)).toEqual(
    expected,
  );
  expect(readFileSync(`${name}.log`, "utf8")).toMatch(/^Sweep 1: .*Converged/s);
  expect(console.log).not.toHaveBeenCalled();
});

test("save_every spaces the saves", async () => {
  const name = scratch()("run");
  const saved = [];
  console.log.mockImplementation(() => saved.push(existsSync(`${name}.checkpoint`)));
  await curve_shorten.compute_trajectory(curveOf(8), 3, 2000, 1e-4, name, { save_every: 3 });
  expect(saved.slice(0, 4)).toEqual([false, false, true, true]);
});

test.each([false, true])(
  "a custom length_function is what gets minimised (asynchronous potential: %s)",
  async (later) => {
    const { evaluate } = harmonic(1);
    const start = Object.assign(particle([1, 0, 0]), {
      potential: { evaluate: later ? async (m) => evaluate(m) : evaluate },
    });
    const solve = async (lengthFunction) => {
      const curve = new geometry.Curve(start, particle([0, 1, 0]), 3, 1.5);
      await curve_shorten.compute_trajectory(curve, 5, 1.5, 1e-6, null, {}, lengthFunction);
      return curve.points[1];
    };
    const builtIn = await solve(undefined);
    expect(builtIn[0]).toBeGreaterThan(0.55);
    expectNear(await solve((...args) => curve_shorten.length(...args)), builtIn, 1e-7);
    expectNear(
      await solve((...args) => curve_shorten.length(...args.slice(0, -1), () => [1, [0, 0, 0]])),
      [0.5, 0.5, 0],
      1e-9,
    );
  },
);

test("the midpoint of a circular orbit lies on the circle, for a diagonal or a full mass matrix", async () => {
  const molecule = Object.assign(particle([0, 0, 0]), { potential: harmonic(1) });
  const on = (angle) => [Math.cos(angle), Math.sin(angle), 0];
  for (const mass of [
    [1, 1, 1],
    [
      [1, 0.5, 0],
      [-0.5, 1, 0],
      [0, 0, 1],
    ],
  ]) {
    const [node, midpoint] = await curve_shorten.find_geodesic_midpoint(
      on(-0.4),
      on(0.4),
      15,
      3,
      mass,
      molecule,
      1,
      7,
      curve_shorten.length,
    );
    expectNear([node, midpoint], [7, on(0)], 3e-4);
  }
  await expectError(
    () => curve_shorten.find_geodesic_midpoint(on(0), on(1), 5, 3, [1, 1, 1], molecule, 0.4, 1),
    "InputError",
    /reaches the total energy/,
  );
});

test("at constant pressure the cells are interpolated, set and shortened", async () => {
  const [start, end] = bainEnds();
  const curve = new geometry_pbc.Curve(withEmt(start), end, 3, 20);
  const linear = start.cell.map((value, k) => (value + end.cell[k]) / 2);
  expectNear(curve.cells[1], linear, 1e-14);
  curve.set_node_position(1, curve.points[1], start.cell);
  expectNear(curve.cells[1], start.cell, 0);
  const result = await curve_shorten_pbc.compute_trajectory(
    curve,
    5,
    20,
    1e-6,
    null,
    {},
    curve_shorten.length,
    10,
    0.05,
  );
  expect(result.converged).toBe(true);
  const masses = new Array(12).fill(start.masses[0]);
  const [, positions, cell] = await curve_shorten_pbc.find_geodesic_midpoint(
    start.positions,
    end.positions,
    start.cell,
    end.cell,
    5,
    12,
    masses,
    start,
    20,
    1,
    curve_shorten.length,
    10,
    0.05,
  );
  expectNear([positions, cell], [curve.points[1], curve.cells[1]], 1e-6);
  expect(Math.abs(cell[0][0] - linear[0])).toBeGreaterThan(1e-3);
});

test("a curve is its own iterator, as upstream's is", () => {
  const curve = curveOf(5);
  expect(curve.__iter__()).toBe(curve);
});
