import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, userInfo } from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { launch } from "../support/browser.js";
import { CLI, ROOT, birkhoff, scratch, startBirkhoff, until } from "../support/checks.js";
import { openPage } from "../support/page.js";
import { hopList, tableOf } from "../support/screen.js";
import { random } from "../support/structures.js";

const line = (folder) => `screen list.csv -o ${folder} --potential emt --relax-ends --json`;
const textOf = (path, folder) => readFileSync(path(`${folder}/results.csv`), "utf8");

test("after SIGKILL at 20 random moments, the table and the files are those of an unbroken run", async () => {
  const [path, next] = [scratch(), random(1)];
  hopList(path, 300);
  birkhoff(path(), line("whole"));
  const finished = () =>
    existsSync(path("broken/rows"))
      ? readdirSync(path("broken/rows")).filter((name) => !name.startsWith(".")).length
      : 0;
  for (let kill = 0; kill < 20; kill++) {
    const [{ child, done }, before] = [startBirkhoff(path(), line("broken")), finished()];
    // Some fall while it starts, and the others among its reactions.
    if (kill % 4 > 0) await until(() => finished() > before);
    await pause((kill % 4 > 0 ? 40 : 200) * next());
    child.kill("SIGKILL");
    expect((await done).signal).toBe("SIGKILL");
  }
  const left = 300 - finished();
  expect([birkhoff(path(), line("broken")).json.solved, textOf(path, "broken")]).toEqual([
    left,
    textOf(path, "whole"),
  ]);
  const files = (folder) => readdirSync(path(folder), { recursive: true }).sort();
  expect(files("broken")).toEqual(files("whole"));
});

test("the index starts at the lowest barrier, sorts by any column, and links each report", async () => {
  const path = scratch();
  hopList(path, 6);
  birkhoff(path(), line("out"));
  const browser = await launch();
  onTestFinished(() => browser.close());
  const { page, problems } = await openPage(browser, pathToFileURL(path("out/index.html")).href);
  const rising = tableOf(path("out"))
    .sort((a, b) => a.barrier - b.barrier)
    .map(({ name }) => name);
  expect(await page.locator("td a").allTextContents()).toEqual(rising);
  await page.getByText("Barrier (eV)").click();
  expect(await page.locator("td a").allTextContents()).toEqual(rising.toReversed());
  await page.getByText("hop3").click();
  expect([await page.textContent("h1"), problems]).toEqual(["Barrier: hop3", []]);
});

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Starts a cluster of one node on loopback, and returns a function that runs its commands. */
async function slurm(path) {
  const [node, { username }] = [hostname().split(".")[0], userInfo()];
  for (const folder of ["state", "spool"]) mkdirSync(path(folder));
  const settings = {
    ...{
      ClusterName: "test",
      SlurmctldHost: `${node}(127.0.0.1)`,
      SlurmctldPort: await freePort(),
      SlurmdPort: await freePort(),
    },
    ...{
      AuthType: "auth/none",
      CredType: "cred/none",
      SlurmUser: username,
      SlurmdUser: username,
      MpiDefault: "none",
    },
    ...{
      ProctrackType: "proctrack/linuxproc",
      TaskPlugin: "task/none",
      CommunicationParameters: "NoCtldInAddrAny,NoInAddrAny",
    },
    ...{
      StateSaveLocation: path("state"),
      SlurmdSpoolDir: path("spool"),
      SlurmctldPidFile: path("ctld.pid"),
      SlurmdPidFile: path("d.pid"),
    },
    ...{
      SelectType: "select/cons_tres",
      SelectTypeParameters: "CR_CPU",
      SlurmdParameters: "config_overrides",
      ReturnToService: 2,
    },
    ...{
      SchedulerParameters: "batch_sched_delay=0,sched_interval=1",
      NodeName: `${node} NodeAddr=127.0.0.1 CPUs=2`,
      PartitionName: `all Nodes=${node} Default=YES`,
    },
  };
  writeFileSync(
    path("slurm.conf"),
    Object.entries(settings)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(""),
  );
  const env = {
    ...process.env,
    PATH: `${process.env.PATH}:/usr/sbin`,
    SLURM_CONF: path("slurm.conf"),
    BIRKHOFF: CLI,
  };
  for (const [daemon, ...flags] of [["slurmctld"], ["slurmd", "-N", node]]) {
    const child = spawn(daemon, ["-D", ...flags], { env, stdio: "ignore" });
    await once(child, "spawn");
    onTestFinished(() => child.kill("SIGKILL") && once(child, "exit"));
  }
  const run = (program, ...args) =>
    execFileSync(program, args, { env, cwd: path(), encoding: "utf8", stdio: "pipe" }).trim();
  await until(() => run("sinfo", "-h", "-o", "%t") === "idle");
  return run;
}

test("the shipped script screens a list as a Slurm job array", async () => {
  const path = scratch();
  hopList(path, 10);
  const run = await slurm(path);
  const submit = (flag) =>
    run(
      "sbatch",
      "--parsable",
      "--cpus-per-task=1",
      flag,
      `${ROOT}/examples/screen.sbatch`,
      ...line("out").split(" ").slice(1),
    );
  const array = submit("--array=0-2");
  const last = submit(`--dependency=afterok:${array}`);
  await expect.poll(() => run("squeue", "-h"), { interval: 250, timeout: 120_000 }).toBe("");
  const solvedBy = (job) =>
    JSON.parse(/^\{.*/m.exec(readFileSync(path(`slurm-${job}.out`), "utf8"))[0]).solved;
  expect([...[0, 1, 2].map((task) => `${array}_${task}`), last].map(solvedBy)).toEqual([4, 3, 3, 0]);
  birkhoff(path(), line("whole"));
  expect(textOf(path, "out")).toBe(textOf(path, "whole"));
});
