// Reports and the playground, in Chromium.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { emt, findBarrier, findMechanism, gfn2, shootTrajectories, writeReport, writeXyz } from "birkhoff";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launch, serve } from "../support/browser.js";
import { CLI, ROOT, scratch } from "../support/checks.js";
import { openPage } from "../support/page.js";
import { run } from "../support/peers.js";
import { adatomHop } from "../support/structures.js";

let browser, site;
const open = (url, options) => openPage(browser, url, options);

beforeAll(async () => {
  run(ROOT, process.execPath, "scripts/playground.js", "--build");
  [browser, site] = [await launch(), await serve(`${ROOT}/build/playground`)];
});

afterAll(async () => {
  await browser?.close();
  site?.close();
});

function openReport(result, options) {
  const file = scratch()("report.html");
  writeFileSync(file, writeReport(result));
  return open(pathToFileURL(file).href, options);
}

async function saved(page, control) {
  const [file] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return readFileSync(await file.path(), "utf8");
}

test("a report opens offline, keeps a user's text as text, says that it did not converge, and saves its frames", async () => {
  const path = scratch();
  const title = "</script><img src=x onerror=alert(1)>";
  writeFileSync(path("hop.xyz"), writeXyz(adatomHop().map((end) => Object.assign(end, { title }))));
  expect(() =>
    run(
      path(),
      process.execPath,
      CLI,
      ..."barrier hop.xyz --potential emt --max-force-calls 20 --report report.html -o path.xyz".split(" "),
    ),
  ).toThrow(/not converged/);
  const { page, problems, requests } = await open(pathToFileURL(path("report.html")).href, {
    viewport: { width: 360, height: 700 },
  });
  expect([await page.textContent("h1"), await page.textContent(".bad")]).toEqual([
    `Barrier: ${title}`,
    expect.stringMatching(/^Not converged/),
  ]);
  const state = async () => [
    await page.getAttribute(".marker", "cx"),
    await page.locator("canvas").evaluate((canvas) => canvas.toDataURL()),
  ];
  const before = await state();
  await page.getByLabel("Frame").press("ArrowRight");
  (await state()).forEach((now, k) => expect(now).not.toBe(before[k]));
  const [saved] = await Promise.all([page.waitForEvent("download"), page.getByText("Save frames").click()]);
  expect(readFileSync(await saved.path(), "utf8")).toBe(readFileSync(path("path.xyz"), "utf8"));
  expect([problems, requests.length, await page.evaluate("document.documentElement.scrollWidth")]).toEqual([
    [],
    1,
    360,
  ]);
});

test("the playground runs dropped files by keyboard, cancels a job, and explains a bad file", async () => {
  const { page, problems } = await open(`${site.url}/index.html`, {
    viewport: { width: 360, height: 700 },
  });
  const drop = async (texts) => {
    await page.evaluate((all) => {
      const dataTransfer = new DataTransfer();
      all.forEach((text, k) => dataTransfer.items.add(new File([text], `dropped${k}.xyz`)));
      document.getElementById("drop").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, texts);
    await page.getByText(texts.map((_, k) => `dropped${k}.xyz`).join(" → "), { exact: true }).waitFor();
  };
  await drop(adatomHop().map(writeXyz));
  await page.press("#run", "Enter");
  expect(await page.textContent("main .good")).toBe("Converged.");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  await page.selectOption("#job", "trajectory");
  await page.fill("#energy", "30");
  await page.press("#run", "Enter");
  await page.getByText(/^Step \d+/).waitFor();
  await page.press("#cancel", "Enter");
  expect(await page.textContent("#progress")).toBe("Cancelled.");
  await drop(["2\n\nH 0 0 0\nH 0 0 oops\n"]);
  await page.press("#run", "Enter");
  await page.getByText(/dropped0.xyz, line 4: a coordinate is "oops"/).waitFor();
  expect(problems).toEqual([]);
});

test("three frames give a curve that plays smoothly, with its bonds, in any unit, and as an SVG file", async () => {
  const { frames } = await findMechanism("CC=O>>C=CO", { potential: gfn2() });
  const result = await findBarrier(frames[0], frames.at(-1), { potential: gfn2(), guess: [frames.at(-2)] });
  const { page, problems } = await openReport(result, { reducedMotion: "no-preference" });
  const places = new Set();
  await expect
    .poll(async () => places.add(await page.getAttribute(".marker", "cx")).size, {
      interval: 20,
      timeout: 20_000,
    })
    .toBeGreaterThan(12);
  expect([result.frames.length, (await page.getAttribute(".profile", "d")).match(/C/g).length]).toEqual([
    3, 2,
  ]);
  await page.getByText(/O2–H\d forms/).waitFor();
  await page.getByLabel("Units").selectOption("kcal/mol");
  expect(await page.textContent("dd")).toBe(`${(result.barrier * 23.0605).toFixed(1)} kcal/mol`);
  const text = await saved(page, page.getByLabel("Save energy profile as SVG"));
  expect([
    text.match(/class="point"/g).length,
    /^<svg xmlns=.*kcal\/mol/.test(text),
    text.includes("marker"),
  ]).toEqual([3, true, false]);
  expect([await page.locator(".stage").count(), problems]).toEqual([
    new Set(result.history.map(({ stage }) => stage)).size,
    [],
  ]);
});

test("an ensemble's report plays each of its trajectories", async () => {
  const { saddle } = await findBarrier(...adatomHop("Cu", "Cu", 3.6, 2), {
    potential: emt(),
    relaxEnds: true,
  });
  const { page, problems } = await openReport(
    await shootTrajectories(saddle, { potential: emt(), temperature: 400, count: 5 }),
  );
  const before = await page.getAttribute(".profile", "d");
  await page.getByLabel("Trajectory").selectOption({ index: 4 });
  expect([(await page.getAttribute(".profile", "d")) === before, problems]).toEqual([false, []]);
});

test("the playground opens on a reaction, runs each job on what is typed, and asks for nothing but its own files", async () => {
  const { page, problems, requests } = await open(`${site.url}/index.html`);
  await expect.poll(() => page.locator("#drawing img").count(), { timeout: 30_000 }).toBe(3);
  await page.fill("#smiles", "CC=O>>C=C(O");
  await page.getByText(/character 10 .*never closed/).waitFor();
  await page.fill("#smiles", "CC=O>>C=CO");
  await expect.poll(() => page.locator("#drawing:not(.stale) img").count()).toBe(2);
  await page.fill("#temperature", "500");
  const { barrier } = await findMechanism("CC=O>>C=CO", { potential: gfn2() });
  for (const [job, shown] of [
    ["mechanism", `${barrier.toFixed(3)} eV, from frame 0 to frame 1`],
    ["frequencies", /^\d+\.\di cm⁻¹$/],
    ["trajectory", /^[\d.]+ fs$/],
  ]) {
    await page.selectOption("#job", job);
    await page.click("#run");
    await page.locator("dd").getByText(shown, { exact: true }).waitFor();
    expect(await page.textContent("main .good")).toBe("Converged.");
  }
  expect(await saved(page, page.locator("#report"))).toMatch(/"drawing"/);
  const linked = (await open(page.url())).page;
  expect([await linked.inputValue("#smiles"), await linked.inputValue("#job")]).toEqual([
    "CC=O>>C=CO",
    "trajectory",
  ]);
  expect([
    problems,
    requests.filter((url) => !url.startsWith(site.url) && !/^(blob|data):/.test(url)),
  ]).toEqual([[], []]);
});

test("a running mechanism shows its progress and can be cancelled, and a link's text stays text", async () => {
  const { page, problems } = await open(
    `${site.url}/index.html#smiles=${encodeURIComponent("C=CCOc1ccccc1>>C=CCC1C=CC=CC1=O")}`,
  );
  await page.click("#run");
  await page.getByText(/^Step \d+/).waitFor();
  await page.click("#cancel");
  expect(await page.textContent("#progress")).toBe("Cancelled.");
  await page.goto(`${site.url}/index.html#smiles=${encodeURIComponent("<b>C</b>>>C")}&job=<i>`);
  await page.locator("#problem:not(:empty)").waitFor();
  expect([await page.locator("b, i").count(), await page.inputValue("#job"), problems]).toEqual([
    0,
    "mechanism",
    [],
  ]);
});
