// Everything here runs from the packed tarball.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { emt, findTrajectory, gfn2, readXyz, vibrations, writeXyz } from "birkhoff";
import { build } from "esbuild";
import { build as vite } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import webpack from "webpack";
import { butane } from "../../examples/butane.js";
import { launch, serve } from "../support/browser.js";
import { openPage } from "../support/page.js";
import { ROOT, expectNear } from "../support/checks.js";
import { blocksOf } from "../support/manual.js";
import { run } from "../support/peers.js";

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
  [browser, site] = [await launch(), await serve(folder)];
});

afterAll(async () => {
  await browser?.close();
  site?.close();
  rmSync(folder, { recursive: true });
});

const open = (url) => openPage(browser, url);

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
  ["findTrajectory, emt", 120_000],
])("importing %s bundles to under %i bytes gzipped", async (names, limit) => {
  expect(await bundleSize(names)).toBeLessThan(limit);
});

test("gfn2 adds under 75 kB to a bundle", async () => {
  expect((await bundleSize("findBarrier, gfn2")) - (await bundleSize("findBarrier"))).toBeLessThan(75_000);
});

test("publint finds nothing", () =>
  expect(run(ROOT, "npx", "publint", "--strict", tarball)).toMatch(/All good/));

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
