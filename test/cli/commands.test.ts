import { existsSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { emt, writeXyz } from "birkhoff";
import { readStructures } from "birkhoff/node";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import {
  ROOT,
  birkhoff,
  expectNear,
  newtonResidual,
  scratch,
  startBirkhoff,
  until,
} from "../support/checks.js";
import { bainEnds } from "../support/structures.js";

const JOB = "trajectory a.xyz b.xyz --potential emt --energy 2000 --nodes 12";

function folderWithEnds([a, b] = [butane(180), butane(100)]) {
  const path = scratch();
  writeFileSync(path("a.xyz"), writeXyz(a));
  writeFileSync(path("b.xyz"), writeXyz(b));
  writeFileSync(path("both.xyz"), writeXyz([a, b]));
  return path;
}

test("trajectory writes frames that obey Newton's law, and one JSON object", async () => {
  const path = folderWithEnds();
  const { status, json, stderr } = birkhoff(path(), `${JOB} -o path.xyz --json`);
  expect([status, stderr]).toEqual([0, ""]);
  expect(json).toMatchObject({ converged: true, energy: 2000, nodes: 12 });
  const frames = await readStructures(path("path.xyz"));
  expect(frames[11].info.get("time_fs")).toBe(json.timeFs);
  expectNear(
    newtonResidual(
      frames,
      frames.map((frame) => emt().evaluate(frame).forces),
    ),
    json.residual,
    1e-8,
  );
  expect(birkhoff(path(), `${JOB.replace("a.xyz b.xyz", "both.xyz")} --json`).json.action).toBe(json.action);
  expect(birkhoff(path(), JOB).stdout).toMatch(/^Converged.*residual.*\*\*\*.* fs\n$/s);
});

test("a run that does not converge exits with 3, and writes its best curve", () => {
  const path = folderWithEnds();
  const { status, json, stderr } = birkhoff(path(), `${JOB} --max-force-calls 25 -o path.xyz --json`);
  expect([status, json.converged, existsSync(path("path.xyz"))]).toEqual([3, false, true]);
  expect(stderr).toMatch(/not converged/);
});

test("a module's potential works, and what it prints stays off standard output", () => {
  const path = folderWithEnds();
  writeFileSync(
    path("flat.mjs"),
    "setInterval(() => {}, 1e3); export default { async evaluate(m) { console.log('hello'); return { energy: 1, forces: m.positions.map(() => 0) }; } };",
  );
  expect(birkhoff(path(), "energy a.xyz --potential ./flat.mjs --json")).toMatchObject({
    status: 0,
    json: { energy: 1 },
    stderr: "hello\n",
  });
  writeFileSync(
    path("nan.mjs"),
    "export default { evaluate: (m) => ({ energy: NaN, forces: m.positions }) };",
  );
  expect(birkhoff(path(), JOB.replace("emt", "nan.mjs"))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/node 0.*NaN/),
  });
});

test("convert, relax and energy go through gzipped POSCAR files and links", () => {
  const path = folderWithEnds(bainEnds(3.7));
  expect(birkhoff(path(), "convert both.xyz POSCAR.gz --frame 0").status).toBe(0);
  writeFileSync(path("target"), "old");
  symlinkSync("target", path("CONTCAR"));
  expect(
    birkhoff(path(), "relax POSCAR.gz --potential emt --pressure 3 --tolerance 1e-6 -o CONTCAR --json").json
      .converged,
  ).toBe(true);
  const { json } = birkhoff(path(), "energy target --potential emt --json");
  expect(json.forces).toHaveLength(4);
  expectNear(
    json.stress,
    [1, 0, 0, 0, 1, 0, 0, 0, 1].map((value) => (-3 * value) / 160.21766208),
    1e-6,
  );
});

test.each([
  [JOB.replace("b.xyz", "missing.xyz"), /missing.xyz: cannot read it: there is no such file/],
  [JOB.replace("b.xyz", "a.xyz"), /ends are equal/],
  [JOB.replace(" b.xyz", ""), /needs two ends/],
  [JOB.replace("2000", "1"), /below or at the potential energy/],
  [JOB.replace("2000", "much"), /must be a finite number/],
  [JOB.replace("12", "2"), /at least 3/],
  [JOB.replace("emt", "dft"), /no such potential/],
  [JOB.replace("emt", "lj:sigma"), /must be a name, "=" and a number/],
  [JOB.replace("emt", "morse:depth=1"), /alpha must be a positive/],
  [`${JOB} --resume`, /--checkpoint/],
  [`${JOB} --checkpoint nowhere/run.chk`, /cannot write it/],
  [`${JOB} --fast`, /unknown option/],
])("%s exits with 2, and the old output survives", (line, message) => {
  const path = folderWithEnds();
  writeFileSync(path("path.xyz"), "precious");
  expect(birkhoff(path(), `${line} -o path.xyz --json`)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
  expect([readFileSync(path("path.xyz"), "utf8"), readdirSync(path()).length]).toEqual(["precious", 4]);
});

test("every command's help shows examples", () => {
  const commands = [...birkhoff(ROOT, "--help").stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map(
    (match) => match[1],
  );
  expect(commands).toContain("trajectory");
  for (const command of commands)
    expect(birkhoff(ROOT, `${command} --help`).stdout).toContain(`Examples:\n  birkhoff ${command}`);
});

const LONG = `${JOB} --method birkhoff --tolerance 1e-6 --json`;

test("Ctrl-C saves and exits", async () => {
  const path = folderWithEnds();
  const { child, done } = startBirkhoff(path(), `${LONG} --checkpoint run.chk`);
  await until(() => existsSync(path("run.chk")));
  child.kill("SIGINT");
  expect(await done).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(/saved in run.chk; add --resume/),
  });
});

test("measure prints a column, and symmetry a group", () => {
  const path = folderWithEnds();
  expect(birkhoff(path(), "measure both.xyz 0 1 2 3").stdout).toBe("180.000000\n100.000000\n");
  expect(birkhoff(path(), "measure a.xyz 1 2 --json").json).toEqual({
    kind: "distance",
    atoms: [1, 2],
    unit: "Å",
    values: [1.53],
  });
  expect(birkhoff(path(), "measure a.xyz 1 14")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/at most 13/),
  });
  expect(birkhoff(path(), "symmetry a.xyz --json").json).toMatchObject({
    pointGroup: "C2h",
    rms: expect.closeTo(0, 10),
  });
  expect(birkhoff(path(), "symmetry both.xyz").stdout).toMatch(/^C2h .*\nC2 /);
});
