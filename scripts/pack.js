// Node takes about a millisecond to load each module, so it gets the library in a few files, which the command and
// the entries share. Bundlers get the modules themselves, which they can drop one by one.
import { relative } from "node:path";

const ENTRIES = {
  index: "dist/index.js",
  node: "dist/node/index.js",
  geometricmd: "dist/geometricmd/index.js",
  cli: "dist/cli/main.js",
  "screen-worker": "dist/node/screen/screen-worker.js",
};

/** What goes into each shared file, by the first pattern that its path matches. A command loads only those it needs. */
const PARTS = {
  attempt: /attempt-script/,
  shooting: /shooting-script/,
  gfn2: /gfn2-binary|potentials\/(d4|gfn2\/(?!definition|calculator))/,
  report: /dist\/report\/(?!figures)|report-script|vibrations\/animate/,
  formats:
    /dist\/(biopolymers|potentials\/eam\/(?!definition)|formats\/(registry|model-builder|cif|con\/|inputs|lammps\/(?!box)|pdb|sdf\/(?!table)|traj)|node\/long-pdb)/,
  screen: /dist\/node\/screen\/(folder|lane|list|table|run)\.js/,
  engines: /dist\/node\/(ipi|xtb|batch|screen\/screen\.js)/,
  trajectory: /dist\/(methods\/(trajectory|dynamics\/verlet)|math\/anderson)|wasm\/(block-system|geodesic)/,
  geometry:
    /colour-maps|dist\/(helpers|constraints|potentials\/restraints|geometry\/(?!superpose|vectors|torsions)|methods\/relax|coordinates\/manifold|wasm\/(measure|constraints))|measure-binary/,
  rates:
    /dist\/(symmetry|workflows\/rates\/(rates|eckart|barrier|vibrating)|methods\/vibrations\/thermochemistry|wasm\/point-set)/,
  mechanism:
    /dist\/(workflows\/(mechanism|smiles)|wasm\/bounds|methods\/shooting|methods\/irc\/follow|ends\/like-atoms)/,
  solvers:
    /worker-script|dist\/(coordinates\/curve|optimize|ends|workflows|math\/small|runtime\/(?!inputs|single-point|evaluator|guess-store|pacer|workers\/batch)|methods\/(?!dynamics))|wasm\/(model-hessian|scaled-distance|lbfgs|motion)/,
  core: /dist\/(?!(index|node\/(index|checkpoints)|methods\/dynamics\/run)\.js|node\/screen|cli|geometricmd)|fflate/,
};

/** Spares commander two slow imports: `process` is a global, and it starts programs only for external subcommands. */
const lightCommander = {
  name: "light-commander",
  enforce: "pre",
  transform: (code, id) =>
    id.includes("commander")
      ? code
          .replace("require('node:process')", "globalThis.process")
          .replace("require('node:child_process')", "undefined")
      : undefined,
};

/**
 * A package that fills its tables as it loads is wrapped to load on first use.
 * @param wrappers The module's exports, which reach the package through `load()`.
 */
function lazy(name, entry, wrappers) {
  return {
    name: `lazy-${name}`,
    enforce: "pre",
    resolveId: (id) => (id === name ? `\0${name}` : undefined),
    async load(id) {
      if (id !== `\0${name}`) return undefined;
      const { build } = await import("esbuild");
      const stdin = { contents: entry, resolveDir: "." };
      const [{ text }] = (
        await build({ stdin, bundle: true, minify: true, globalName: "held", write: false })
      ).outputFiles;
      return `let loaded; function run() { ${text}; return held; } const load = () => (loaded ??= run()); ${wrappers}`;
    },
  };
}

const lazyGunzip = lazy(
  "fflate",
  'export { Gunzip } from "fflate/browser"',
  "export function Gunzip(onData) { return new (load().Gunzip)(onData); }",
);

const lazyColours = lazy(
  "./colour-maps.js",
  'export * from "./dist/helpers/colour-maps.js"',
  "export const maps = () => load().maps();",
);

/** To import one of Node's modules is to load all that it offers lazily, such as the streams of node:fs. To require it is not. */
const requireBuiltins = {
  name: "require-builtins",
  renderChunk(code) {
    const required = code.replace(
      /^import (\{[^}]*\}) from ["'](node:(?:fs|path|url|os|worker_threads))["'];/gm,
      (_, names, module) => `const ${names.replaceAll(" as ", ": ")} = builtin("${module}");`,
    );
    if (required === code) return undefined;
    const prelude =
      'import { createRequire } from "node:module"; const builtin = createRequire(import.meta.url);';
    return required.replace(/^(#!.*\n)?/, `$&${prelude}\n`);
  },
};

export async function packForNode() {
  // Not by esbuild, which turns each top-level const into a var: V8 then reads a PDB file at half the speed.
  const { build } = await import("vite");
  await build({
    configFile: false,
    logLevel: "warn",
    plugins: [lightCommander, lazyGunzip, lazyColours, requireBuiltins],

    ssr: { noExternal: true, external: ["openchemlib", "csv-parse"] },
    // Names are kept for stack traces. Node prints the line on which an uncaught error was thrown, so lines must stay short.
    esbuild: { minifyIdentifiers: false, minifySyntax: false, lineLimit: 120, charset: "ascii" },
    build: {
      ssr: true,
      target: "node20",
      outDir: "dist/packed",
      minify: "esbuild",
      rollupOptions: {
        input: ENTRIES,
        // Parts that import each other in a circle would fail when they are loaded.
        onwarn(warning) {
          throw new Error(warning.message);
        },
        output: {
          chunkFileNames: "part-[name].js",
          hoistTransitiveImports: false,
          manualChunks: (id) =>
            Object.keys(PARTS).find((name) => PARTS[name].test(relative(".", id).replaceAll("\\", "/"))),
        },
      },
    },
  });
}
