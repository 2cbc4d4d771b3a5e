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
import { packForNode } from "./pack.js";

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

function compile(entry, name, ...flags) {
  run(
    "node_modules/assemblyscript/bin/asc.js",
    entry,
    "--outFile",
    `build/${name}.wasm`,
    "--bindings",
    "raw",
    ...flags,
  );
}

/** Compiles one entry, and embeds it with the types of its exports. */
function embedKernels(entry, name, ...flags) {
  compile(entry, name, ...flags);
  const declarations = readFileSync(`build/${name}.d.ts`, "utf8").replaceAll(
    /__Record\d+<\w+>|__Internref\d+/g,
    "number",
  );
  const members = [...declarations.matchAll(/^ {2}export function (.*)$/gm)].map((match) => `  ${match[1]}`);
  for (const [, constant] of declarations.matchAll(/^ {2}export const (\w+): \{/gm))
    members.push(`  ${constant}: { readonly value: number };`);
  generate(
    `${name}-exports`,
    `export interface Exports {\n  memory: WebAssembly.Memory;\n${members.join("\n")}\n}`,
  );
  generate(
    `${name}-binary`,
    `export const binary: string = ${JSON.stringify(readFileSync(`build/${name}.wasm`, "base64"))};`,
  );
}

/** One minified classic script for browsers and threads. */
async function bundle(entry, options = {}) {
  const { build } = await import("esbuild");
  const alias = { "#platform": "./src/platform/browser.ts", "#saver": "./src/runtime/checkpoint/browser.ts" };
  return (await build({ entryPoints: [entry], bundle: true, minify: true, write: false, alias, ...options }))
    .outputFiles[0].text;
}

/** Embeds the workers' program and a report's as text, so that no bundler has to find a second entry point. */
async function embedScripts() {
  // A worker is sent the compiled module, and starts no workers of its own.
  const setup = (plugin) => {
    plugin.onResolve({ filter: /worker-script/ }, () => ({ path: "worker-script", namespace: "none" }));
    // Nor does it make a potential from its settings, which is what a definition imports lazily for.
    plugin.onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === "dynamic-import" ? { path, external: true } : undefined,
    );
    plugin.onLoad({ filter: /kernels-binary|worker-script/ }, () => ({
      contents: 'export const binary = "", script = "";',
    }));
  };
  const forThreads = { plugins: [{ name: "no-binary", setup }] };
  const scripts = {
    worker: await bundle("src/worker.ts", forThreads),
    attempt: await bundle("src/workflows/smiles/worker.ts", forThreads),
    shooting: await bundle("src/methods/shooting/worker.ts", forThreads),
    report: await bundle("src/report/views/page.ts"),
  };
  for (const [name, text] of Object.entries(scripts))
    generate(`${name}-script`, `export const script: string = ${JSON.stringify(text)};`);
}

/** The bundles hold copies of these packages. */
function copyLicences() {
  const notices = [
    "commander",
    "csv-parse",
    "fflate",
    "d3-scale-chromatic",
    "d3-interpolate",
    "d3-color",
  ].map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n\n"));
}

const haveGenerated = existsSync("src/generated");
for (const folder of ["build", "src/generated"]) mkdirSync(folder, { recursive: true });

await whenChanged(
  "build/kernels.stamp",
  fingerprint(["assembly"], ["asconfig.json", "scripts/build.js"]),
  haveGenerated,
  () => {
    rmSync("src/generated", { recursive: true });
    mkdirSync("src/generated");
    embedKernels("assembly/index.ts", "kernels", "--converge");
    embedKernels("assembly/measure.ts", "measure");
    embedKernels("assembly/text.ts", "text");
    embedKernels("assembly/gfn2.ts", "gfn2");
    compile("assembly/stable.ts", "stable");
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
    writeFileSync(
      "dist/birkhoff.global.js",
      await bundle("src/global.ts", { globalName: "birkhoff", external: ["openchemlib"] }),
    );
    copyFileSync("build/stable.wasm", "dist/kernels.wasm");
    await packForNode();
    copyLicences();
    chmodSync("dist/packed/cli.js", 0o755);
  },
);
