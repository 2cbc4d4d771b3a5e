import { emt, findBarrier, findTrajectory, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { aseResidual } from "../support/ase.js";
import { elementary, halfOf } from "../support/barrier-sets.js";
import { newtonResidual } from "../support/checks.js";
import { libxtb } from "../support/libxtb.js";
import { data } from "../support/peers.js";
import { tumbled } from "../support/structures.js";

test.each(["ag-on-cu100", "ni-vacancy", "pd-on-pd110"])(
  "%s has trajectories between basins, whose residual ASE confirms",
  async (name) => {
    const [ends, potential] = [data(`hops/${name}.xyz`), emt()];
    const { forceCalls } = await findBarrier(...ends, { potential });
    for (const [options, most] of [
      [{ above: 0.02 }, 250],
      [{ above: 0.5 }, 250],
      [{ endTolerance: 0.1 }, 250],
      [{ endTolerance: 0.06 }, 10_000],
    ]) {
      const path = await findTrajectory(...ends, { potential, ends: "basins", ...options });
      expect([path.converged, path.forceCalls - forceCalls < most]).toEqual([true, true]);
      expect(aseResidual(writeXyz(path.frames))).toBeLessThan(1e-4);
    }
  },
  300_000,
);

test("a trajectory between basins looks on where the first saddle does not join the ends", async () => {
  const { start, end, potential } = elementary()[68];
  const path = await findTrajectory(tumbled(start, 1), end, { potential, ends: "basins" });
  expect(path.converged).toBe(true);
}, 60_000);

test("elementary steps have trajectories between basins, which obey libxtb's forces", async () => {
  const paths = [];
  for (const { start, end, potential } of halfOf(elementary(), "regression"))
    paths.push(await findTrajectory(tumbled(start, 1), end, { potential, ends: "basins" }));
  const converged = paths.filter((path) => path.converged);
  expect(converged.length).toBeGreaterThanOrEqual(56);
  for (const { frames } of converged.filter((_, k) => k % 10 === 0))
    expect(
      newtonResidual(
        frames,
        libxtb(frames).map(({ forces }) => forces),
      ),
    ).toBeLessThan(1e-4);
}, 600_000);
