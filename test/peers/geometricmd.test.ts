import { readFileSync } from "node:fs";
import { emt } from "birkhoff";
import { curve_shorten, geometry } from "birkhoff/geometricmd";
import { expect, test } from "vitest";
import { expectNear } from "../support/checks.js";
import { dataEnds, dataPath } from "../support/peers.js";

// What GeometricMD itself computes.
const values = JSON.parse(readFileSync(dataPath("../upstream/geometricmd-values.json"), "utf8"));
const [start, end] = dataEnds("butane");
start.potential = emt();

test.each(values.norm)("norm, $kind", ({ x, matrix, norm, norm_gradient }) => {
  expectNear(
    [curve_shorten.norm(x, matrix), curve_shorten.norm_gradient(x, matrix)],
    [norm, norm_gradient],
    1e-10,
  );
});

test.each(values.length)("length, co-dimension $co_dimension", (given) => {
  const {
    x,
    start_point,
    end_point,
    rotation_matrix,
    total_number_of_points,
    co_dimension,
    spring_constants: k,
  } = given;
  const metric = (q) => {
    const a = Math.sqrt(2 * given.energy - q.reduce((sum, value, i) => sum + k[i] * value * value, 0));
    return [a, q.map((value, i) => (-k[i] * value) / a)];
  };
  const mass = given.masses.map((value, i, all) => all.map((_, j) => (i === j ? value : 0)));
  expectNear(
    curve_shorten.generate_points(
      x,
      start_point,
      end_point,
      rotation_matrix,
      total_number_of_points,
      co_dimension,
    ),
    given.points,
    1e-10,
  );
  expectNear(
    curve_shorten.length(
      x,
      start_point,
      end_point,
      mass,
      rotation_matrix,
      total_number_of_points,
      co_dimension,
      metric,
    ),
    [given.length, given.gradient],
    1e-10,
  );
  const firstColumn = (rows) => rows.map((row) => row[0]);
  expectNear(
    firstColumn(curve_shorten.get_rotation(start_point, end_point, co_dimension + 1)),
    firstColumn(rotation_matrix),
    1e-10,
  );
});

test.each(values.curve)("a curve of $number_of_nodes nodes", (given) => {
  const curve = new geometry.Curve(start, end, given.number_of_nodes, 1000);
  const order = [];
  for (let node = curve.next(); node !== null; node = curve.next()) {
    order.push(node);
    curve.set_node_position(
      node,
      curve.points[node].map((value) => value + 0.01 * node),
    );
  }
  expect([curve.default_initial_state, order, curve.all_nodes_moved()]).toEqual([
    given.default_initial_state,
    given.order,
    given.all_nodes_moved,
  ]);
  expectNear(curve.movement, given.movement, 1e-10);
});

test.each(values.midpoint)("the midpoint with $number_of_inner_points inner points", async (given) => {
  const masses = start.positions.map((_, k) => start.masses[Math.floor(k / 3)]);
  const [, midpoint] = await curve_shorten.find_geodesic_midpoint(
    start.positions,
    end.positions,
    given.number_of_inner_points,
    42,
    masses,
    start,
    given.energy,
    1,
    curve_shorten.length,
  );
  expectNear(midpoint, given.midpoint, 1e-3);
});
