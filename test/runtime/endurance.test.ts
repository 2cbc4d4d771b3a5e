import { existsSync, writeFileSync } from "node:fs";
import { emt, findBarrier, findTrajectory, interpolate, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { birkhoff, scratch } from "../support/checks.js";
import { adatomHop } from "../support/structures.js";

test("solves that interleave on one potential give the bits of solves run alone", async () => {
  const shared = emt();
  const order = [];
  const potentialOf = (job) => ({
    async evaluate(molecule) {
      order.push(job);
      return shared.evaluate(molecule);
    },
  });
  const jobs = [
    () => findTrajectory(butane(180), butane(100), { potential: potentialOf(0), energy: 2000, nodes: 12 }),
    () => findBarrier(...adatomHop(), { potential: potentialOf(1), relaxEnds: true }),
    () => findBarrier(...adatomHop(), { potential: shared, relaxEnds: true }),
    () => interpolate(butane(180), butane(60)),
  ];
  const together = await Promise.all(jobs.map((job) => job()));
  expect(order.filter((job, k) => job !== order[k - 1]).length).toBeGreaterThan(2);
  for (const [k, job] of jobs.entries())
    expect(writeXyz(together[k].frames)).toBe(writeXyz((await job()).frames));
});

test.each(["-o", "--report", "--checkpoint"])(
  "an unwritable %s is reported before any force call",
  (flag) => {
    const path = scratch();
    writeFileSync(path("ends.xyz"), writeXyz([butane(180), butane(100)]));
    writeFileSync(
      path("spy.mjs"),
      'import { writeFileSync } from "node:fs"; export default { evaluate: () => writeFileSync("called", "") };',
    );
    const name = flag === "--report" ? "out.html" : "out.xyz";
    const { status, stderr } = birkhoff(
      path(),
      `barrier ends.xyz --potential ./spy.mjs ${flag} ends.xyz/${name}`,
    );
    expect([status, existsSync(path("called"))]).toEqual([2, false]);
    expect(stderr).toMatch(/cannot write it/);
  },
);
