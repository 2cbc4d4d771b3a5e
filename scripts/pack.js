// Node takes about a millisecond to load each module, so it gets the library in a few files, which the command and
// the entries share. Bundlers get the modules themselves, which they can drop one by one.

const ENTRIES = {
  index: "dist/index.js",
  node: "dist/node/index.js",
  geometricmd: "dist/geometricmd/index.js",
  cli: "dist/cli/main.js",
};

/** What goes into each shared file, by the first pattern that its path matches. A command loads only those it needs. */
const PARTS = {
  worker: /worker-script/,
  report: /dist\/report\/|report-script/,
  engines: /dist\/node\/(ipi|xtb|batch)/,
  trajectory: /dist\/paths\/(trajectory|anderson|verlet)|wasm\/(block-system|geodesic)/,
  geometry:
    /dist\/(symmetry|constraints|geometry\/(?!superpose|vectors)|paths\/(relax\.|manifold)|wasm\/(measure|constraints|point-set))|measure-binary/,
  solvers: /dist\/paths\/(?!options|single-point|dynamics)|wasm\/(springs|scaled-distance|lbfgs|motion)/,
  core: /dist\/(?!(index|node\/(index|checkpoints)|paths\/dynamics)\.js|cli|geometricmd|helpers)|fflate/,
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

export async function packForNode() {
  // Not by esbuild, which turns each top-level const into a var: V8 then reads a PDB file at half the speed.
  const { build } = await import("vite");
  await build({
    configFile: false,
    logLevel: "warn",
    plugins: [lightCommander],
    resolve: { alias: { fflate: "fflate/browser" } },
    ssr: { noExternal: true },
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
            Object.keys(PARTS).find((name) => PARTS[name].test(id.replace(process.cwd(), ""))),
        },
      },
    },
  });
}
