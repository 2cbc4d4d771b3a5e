// Everything here but the playground runs from the packed tarball.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { emt, findTrajectory, gfn2, readXyz, vibrations, writeXyz } from "birkhoff";
import { build } from "esbuild";
import { build as vite } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { butane } from "../../examples/butane.js";
import { launch, serve } from "../support/browser.js";
import { ROOT, expectNear } from "../support/checks.js";
import { blocksOf } from "../support/manual.js";
import { run } from "../support/peers.js";
import { adatomHop } from "../support/structures.js";

const folder = mkdtempSync(join(tmpdir(), "birkhoff-"));
const path = (name) => join(folder, name);
const install = (cwd, tarball) =>
  run(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", tarball);
const ENDS = writeXyz([butane(180), butane(100)]);
const JOB = `globalThis.job = async (workers, cancel) => {
  const controller = new AbortController();
  const options = { potential: emt(), energy: 2000, nodes: 12, workers, signal: controller.signal, onProgress: () => cancel && controller.abort() };
  const { frames } = await findTrajectory(...readXyz(${JSON.stringify(ENDS)}), options);
  return [writeXyz(frames), curve_shorten.norm([3, 4], [1, 1]), crossOriginIsolated];
};
globalThis.modes = async (workers, checkpoint) => [...(await vibrations(readXyz(${JSON.stringify(ENDS)})[0], { potential: gfn2(), workers, checkpoint })).frequencies];`;
const pageOf = (body) => `<!doctype html><link rel="icon" href="data:,">${body}`;
let browser, site, tarball;

beforeAll(async () => {
  tarball = path(JSON.parse(run(ROOT, "npm", "pack", "--json", "--pack-destination", folder))[0].filename);
  writeFileSync(path("package.json"), '{ "type": "module" }');
  install(folder, tarball);
  writeFileSync(
    path("entry.js"),
    `import { emt, findTrajectory, gfn2, readXyz, vibrations, writeXyz } from "birkhoff";\nimport { curve_shorten } from "birkhoff/geometricmd";\n${JOB}`,
  );
  run(ROOT, process.execPath, "scripts/playground.js", "--build");
  cpSync(`${ROOT}/build/playground`, path("playground"), { recursive: true });
  [browser, site] = [await launch(), await serve(folder)];
});

afterAll(async () => {
  await browser?.close();
  site?.close();
  rmSync(folder, { recursive: true });
});

async function open(url, options = {}) {
  const page = await browser.newPage({ reducedMotion: "reduce", ...options });
  const [problems, requests] = [[], []];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page
    .on("pageerror", (error) => problems.push(error.message))
    .on("request", (request) => requests.push(request.url()));
  onTestFinished(() => page.close());
  await page.goto(url);
  return { page, problems, requests };
}

const GLOBAL = `<script src="/node_modules/birkhoff/dist/birkhoff.global.js"></script>`;
const BUNDLERS = {
  esbuild: async () => (
    await build({ entryPoints: [path("entry.js")], bundle: true, outfile: path("esbuild.js") }),
    '<script src="/esbuild.js"></script>'
  ),
  async webpack() {
    const stats = await new Promise((done, fail) =>
      webpack(
        { context: folder, entry: "./entry.js", mode: "production", output: { path: path("webpack") } },
        (error, result) => (error ? fail(error) : done(result)),
      ),
    );
    expect(stats.toJson().errors).toEqual([]);
    return '<script src="/webpack/main.js"></script>';
  },
  async vite() {
    writeFileSync(path("index.html"), '<script type="module" src="./entry.js"></script>');
    await vite({ root: folder, configFile: false, logLevel: "error" });
    cpSync(path("dist/assets"), path("assets"), { recursive: true });
    return readFileSync(path("dist/index.html"), "utf8");
  },
  "a script tag": () =>
    `${GLOBAL}<script>const { emt, findTrajectory, gfn2, readXyz, vibrations, writeXyz, geometricmd: { curve_shorten } } = birkhoff; ${JOB}</script>`,
};

test.each(Object.keys(BUNDLERS))(
  "through %s, a page computes Node's trajectory bit for bit and its GFN2 frequencies, in Web Workers too, and can cancel",
  async (name) => {
    writeFileSync(path("page.html"), pageOf(await BUNDLERS[name]()));
    const { page, problems } = await open(`${site.url}/page.html`);
    const { frames } = await findTrajectory(...readXyz(ENDS), { potential: emt(), energy: 2000, nodes: 12 });
    for (const workers of [1, 2])
      expect(await page.evaluate(`job(${workers})`)).toEqual([writeXyz(frames), 5, false]);
    const { frequencies } = await vibrations(readXyz(ENDS)[0], { potential: gfn2() });
    const inPage = await page.evaluate("modes(1)");
    expectNear(inPage, frequencies, 1e-6);
    expect(await page.evaluate("modes(2)")).toEqual(inPage);
    expect(await page.evaluate("modes(1, 'run.chk').catch((error) => error.message)")).toMatch(
      /has no files/,
    );
    expect([await page.evaluate("job(2, true).catch((error) => error.name)"), problems]).toEqual([
      "AbortError",
      [],
    ]);
  },
);

test.each([
  [
    `<meta http-equiv="Content-Security-Policy" content="script-src 'self' 'unsafe-inline'">`,
    /wasm-unsafe-eval/,
  ],
  [
    "<script>WebAssembly.validate = () => false; WebAssembly.Module = class { constructor() { throw new WebAssembly.CompileError('0xfd'); } };</script>",
    /needs WebAssembly SIMD/,
  ],
])("a page that cannot run the kernels is told why (%#)", async (obstacle, message) => {
  writeFileSync(
    path("page.html"),
    pageOf(
      `${obstacle}${GLOBAL}<script>try { birkhoff.geometricmd.curve_shorten.norm([1], [1]); } catch (error) { document.title = error.message; }</script>`,
    ),
  );
  expect(await (await open(`${site.url}/page.html`)).page.title()).toMatch(message);
});

async function bundleSize(names) {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${names} } from "birkhoff";`, resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0].contents).length;
}

test.each([
  ["dihedral", 15_000],
  ["findTrajectory, emt", 80_000],
])("importing %s bundles to under %i bytes gzipped", async (names, limit) => {
  expect(await bundleSize(names)).toBeLessThan(limit);
});

test("gfn2 adds under 65 kB to a bundle", async () => {
  expect((await bundleSize("findBarrier, gfn2")) - (await bundleSize("findBarrier"))).toBeLessThan(65_000);
});

test("publint finds nothing", () =>
  expect(run(ROOT, "npx", "publint", "--strict", tarball)).toMatch(/All good/));

test("a report opens offline, keeps a user's text as text, says that it did not converge, and saves its frames", async () => {
  const title = "</script><img src=x onerror=alert(1)>";
  writeFileSync(path("hop.xyz"), writeXyz(adatomHop().map((end) => Object.assign(end, { title }))));
  expect(() =>
    run(
      folder,
      "node_modules/.bin/birkhoff",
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
    await page.getAttribute("circle", "cx"),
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
  const { page, problems } = await open(`${site.url}/playground/index.html`, {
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
  await page.press("#run", "Enter");
  await page.getByText(/^Step \d+/).waitFor();
  await page.press("#cancel", "Enter");
  expect(await page.textContent("#progress")).toBe("Cancelled.");
  await drop(["2\n\nH 0 0 0\nH 0 0 oops\n"]);
  await page.press("#run", "Enter");
  await page.getByText(/dropped0.xyz, line 4: a coordinate is "oops"/).waitFor();
  expect(problems).toEqual([]);
});

test("the bare module finds a hyperbolic geodesic", () => {
  cpSync(`${ROOT}/examples/bare-wasm.js`, path("bare-wasm.js"));
  expect(run(folder, process.execPath, "bare-wasm.js")).toBe(
    "norm 5\nlength 1.763, exactly 1.763\nheight 1.414, exactly 1.414\n",
  );
});

test("webpack compiles the shipped kernels through as-loader", () => {
  mkdirSync(path("as-loader"));
  cpSync(`${ROOT}/examples/as-loader`, path("as-loader"), {
    recursive: true,
    filter: (source) => !/as-loader.(node_modules|dist)/.test(source),
  });
  install(path("as-loader"), tarball);
  expect(run(path("as-loader"), "npm", "start")).toContain("norm 5, length 10.000000");
});

test("the manual's page finds the Müller–Brown saddle", async () => {
  const [{ code }] = blocksOf("docs/browsers.md");
  cpSync(path("node_modules/birkhoff/dist/birkhoff.global.js"), path("birkhoff.global.js"));
  writeFileSync(path("manual.html"), pageOf(code));
  const { page } = await open(`${site.url}/manual.html`);
  await expect.poll(() => page.title(), { timeout: 30_000 }).toBe("-40.66");
});
