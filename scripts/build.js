// assembly/ → wasm → src/generated/ → dist/. With --if-stale, it does nothing when dist/ matches the sources.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";

function fingerprint(folders, files) {
  const found = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => /\.\w+$/.test(name) && !name.startsWith("generated"))
      .map((name) => join(folder, name)),
  );
  const hash = createHash("sha256");
  for (const file of [...found.sort(), ...files]) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

/** Runs `step` unless its stamp shows that it ran on the same sources. */
async function whenChanged(stamp, sources, canSkip, step) {
  if (canSkip && existsSync(stamp) && readFileSync(stamp, "utf8") === sources) return;
  rmSync(stamp, { force: true });
  await step();
  writeFileSync(stamp, sources);
}

function run(script, ...args) {
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function generate(name, text) {
  writeFileSync(`src/generated/${name}.ts`, `// Written by scripts/build.js.\n${text}\n`);
}

/** Compiles one entry, and embeds it with the types of its exports. */
function compileKernels(entry, name) {
  run(
    "node_modules/assemblyscript/bin/asc.js",
    entry,
    "--outFile",
    `build/${name}.wasm`,
    "--bindings",
    "raw",
  );
  const declarations = readFileSync(`build/${name}.d.ts`, "utf8").replaceAll(/__Record\d+<\w+>/g, "number");
  const members = [...declarations.matchAll(/^ {2}export function (.*)$/gm)].map((match) => `  ${match[1]}`);
  generate(
    `${name}-exports`,
    `export interface Exports {\n  memory: WebAssembly.Memory;\n${members.join("\n")}\n}`,
  );
  generate(
    `${name}-binary`,
    `export const binary: string = "${readFileSync(`build/${name}.wasm`).toString("hex")}";`,
  );
}

/** One minified classic script for browsers and threads. */
async function bundle(entry, options = {}) {
  const { build } = await import("esbuild");
  const alias = { "#platform": "./src/platform/browser.ts" };
  return (await build({ entryPoints: [entry], bundle: true, minify: true, write: false, alias, ...options }))
    .outputFiles[0].text;
}

/** Embeds the workers' program and a report's as text, so that no bundler has to find a second entry point. */
async function embedScripts() {
  // A worker is sent the compiled module.
  const setup = (plugin) =>
    plugin.onLoad({ filter: /kernels-binary/ }, () => ({ contents: 'export const binary = "";' }));
  const scripts = {
    worker: await bundle("src/paths/worker.ts", {
      globalName: "birkhoffWorker",
      plugins: [{ name: "no-binary", setup }],
    }),
    report: await bundle("src/report/views/page.ts"),
  };
  for (const [name, text] of Object.entries(scripts))
    generate(`${name}-script`, `export const script: string = ${JSON.stringify(text)};`);
}

/**
 * Node takes about a millisecond to load each module, so it gets the library in a few files, which the command and
 * the entries share. Bundlers get the modules themselves, which they can drop one by one.
 */
async function packForNode() {
  // Not by esbuild, which turns each top-level const into a var: V8 then reads a PDB file at half the speed.
  const { build } = await import("vite");
  const input = {
    index: "dist/index.js",
    node: "dist/node/index.js",
    geometricmd: "dist/geometricmd/index.js",
    cli: "dist/cli/main.js",
  };
  await build({
    configFile: false,
    logLevel: "error",
    resolve: { alias: { fflate: "fflate/browser" } },
    ssr: { noExternal: true },
    esbuild: { minifyIdentifiers: false, minifySyntax: false, charset: "ascii" },
    build: {
      ssr: true,
      target: "node20",
      outDir: "dist/packed",
      minify: "esbuild",
      rollupOptions: { input, output: { chunkFileNames: "part-[hash].js", hoistTransitiveImports: false } },
    },
  });
}

/** The bundles hold copies of these packages. */
function copyLicences() {
  const notices = ["commander", "fflate", "d3-scale-chromatic", "d3-interpolate", "d3-color"].map(
    (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`,
  );
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n\n"));
}

const haveGenerated = existsSync("src/generated");
for (const folder of ["build", "src/generated"]) mkdirSync(folder, { recursive: true });

await whenChanged(
  "build/kernels.stamp",
  fingerprint(["assembly", "scripts"], ["asconfig.json"]),
  haveGenerated,
  () => {
    compileKernels("assembly/index.ts", "kernels");
    compileKernels("assembly/measure.ts", "measure");
  },
);

const sources = fingerprint(["assembly", "scripts", "src"], ["package.json", "tsconfig.json"]);
await whenChanged(
  "build/dist.stamp",
  sources,
  process.argv.includes("--if-stale") && haveGenerated && existsSync("dist"),
  async () => {
    await embedScripts();
    rmSync("dist", { recursive: true, force: true });
    run("node_modules/typescript/bin/tsc");
    writeFileSync("dist/birkhoff.global.js", await bundle("src/global.ts", { globalName: "birkhoff" }));
    copyFileSync("build/kernels.wasm", "dist/kernels.wasm");
    await packForNode();
    copyLicences();
    chmodSync("dist/packed/cli.js", 0o755);
  },
);
