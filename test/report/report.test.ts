import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { emt, findBarrier, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { viewDataOf } from "../../src/report/data.js";
import { withoutFolders } from "../../src/report/folders.js";
import { Spline } from "../../src/report/views/spline.js";
import { positionsAt } from "../../src/report/views/tween.js";
import { CLI, expectNear, scratch } from "../support/checks.js";
import { adatomHop } from "../support/structures.js";

test("a spline follows a smooth curve from few points and their slopes, and never overshoots them", () => {
  const x = [0, 0.8, Math.PI / 2, 2.5, Math.PI];
  const spline = new Spline(x, x.map(Math.sin), x.map(Math.cos));
  const points = Array.from({ length: 40 }, (_, k) => spline.at(k / 10));
  expectNear(
    points.map(([, y]) => y),
    points.map(([at]) => Math.sin(at)),
    3e-3,
  );
  const wild = new Spline([0, 1, 2], [0, 1, 0.5], [90, 7, -90]);
  expect(Math.max(...points.slice(0, 20).map((_, k) => wild.at(k / 10)[1]))).toBe(1);
});

test("a profile's slopes, from the forces, are those of its energies", async () => {
  const result = await findBarrier(...adatomHop("Cu", "Cu", 3.6, 2), {
    potential: emt(),
    fullPath: true,
    nodes: 25,
    relaxEnds: true,
  });
  const [
    {
      profile: { x, energies, slopes },
    },
  ] = viewDataOf(result).takes;
  const rises = x.slice(1).map((to, k) => ((to - x[k]) * (slopes[k] + slopes[k + 1])) / 2);
  expectNear(
    rises,
    energies.slice(1).map((energy, k) => energy - energies[k]),
    2e-3,
  );
});

test("a bond keeps its length while it turns between two frames", () => {
  const [x1, y1, , x2, y2] = positionsAt(
    {
      radii: [0.7, 0.3],
      frames: [{ positions: [0, 0, 0, 1, 0, 0] }, { positions: [0, 0, 0, -0.6, 0.8, 0] }],
    },
    0.5,
  );
  expectNear(Math.hypot(x2 - x1, y2 - y1), 1, 1e-9);
});

test("folders are taken out of text, and units and ratios stay", () => {
  expect(
    withoutFolders(
      "/home/a/x.xyz, runs/2/POSCAR and C:\\Users\\b\\y.pdb have 0.3 eV/Å, 2 kcal/mol or 1/2.5",
      [],
    ),
  ).toBe("x.xyz, POSCAR and y.pdb have 0.3 eV/Å, 2 kcal/mol or 1/2.5");
});

test("a report names no folder of the machine that made it", () => {
  const path = scratch();
  mkdirSync(path("secret plans"));
  adatomHop().forEach((end, k) => {
    end.positions[end.positions.length - 1] += 0.3;
    writeFileSync(
      path(`secret plans/${k}.xyz`),
      writeXyz(Object.assign(end, { title: "Coordinates from job /scratch/secret/run" })),
    );
  });
  spawnSync(
    process.execPath,
    [
      CLI,
      "barrier",
      path("secret plans/0.xyz"),
      "secret plans/1.xyz",
      "--potential",
      "emt",
      "--report",
      "a.html",
    ],
    { cwd: path() },
  );
  const page = readFileSync(path("a.html"), "utf8");
  expect([/1\.xyz is far from a minimum/.test(page), /secret|plans|birkhoff-\w{6}\//.test(page)]).toEqual([
    true,
    false,
  ]);
});
