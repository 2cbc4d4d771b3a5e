import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { birkhoff, scratch, startBirkhoff, until } from "../support/checks.js";
import { random } from "../support/structures.js";

test("a run killed at 20 random moments resumes each time, and ends at the same result", async () => {
  const path = scratch();
  writeFileSync(path("ends.xyz"), writeXyz([butane(180), butane(100)]));
  const job =
    "trajectory ends.xyz --potential emt --energy 2000 --nodes 24 --method birkhoff --tolerance 1e-6 --json";
  const whole = startBirkhoff(path(), `${job} -o whole.xyz`).done;
  const next = random(5);
  const stored = () => existsSync(path("run.chk")) && readFileSync(path("run.chk"), "latin1").slice(0, 400);
  for (let kill = 0; kill < 20; kill++) {
    const before = stored();
    const { child, done } = startBirkhoff(path(), `${job} --checkpoint run.chk --resume`);
    // Most kills wait for the first save of this run, so that they fall among the saves and not in the start-up.
    if (kill % 4) await until(() => stored() !== before);
    await sleep(60 * next());
    child.kill("SIGKILL");
    expect(await done).toMatchObject({ signal: "SIGKILL", stderr: "" });
  }
  const { json } = birkhoff(path(), `${job} --checkpoint run.chk --resume -o resumed.xyz`);
  expect({ ...json, seconds: 0 }).toEqual({
    ...JSON.parse((await whole).stdout),
    converged: true,
    seconds: 0,
  });
  expect(readFileSync(path("resumed.xyz"))).toEqual(readFileSync(path("whole.xyz")));
});
