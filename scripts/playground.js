// Builds the playground as static files in build/playground and, without --build, serves them on this machine alone.
import { copyFileSync } from "node:fs";
import { Molecule, writeXyz } from "birkhoff";
import { context } from "esbuild";
import { builtInDefinitions } from "../dist/potentials/specs.js";
import { adatomHop } from "../examples/adatom.js";
import { butane } from "../examples/butane.js";
import { TEXTBOOK } from "../examples/textbook.js";

const outdir = "build/playground";
const point = (x, y) => new Molecule({ symbols: ["X"], positions: [x, y, 0] });

function example(label, ends, job, potential, energy = "") {
  const files = ends.map((end, k) => ({ name: k ? "end.xyz" : "start.xyz", content: writeXyz(end) }));
  return { label, files, fields: { job, potential, energy } };
}

const examples = [
  ...Object.entries(TEXTBOOK).map(([label, smiles]) => ({ label, fields: { smiles } })),
  example("A copper adatom's hop", await adatomHop(), "barrier", "emt"),
  example(
    "Müller–Brown",
    [point(-0.558224, 1.441726), point(0.623499, 0.028038)],
    "barrier",
    "mueller-brown",
  ),
  example("Butane at 2000 eV", [butane(180), butane(100)], "trajectory", "emt", "2000"),
];

const offered = builtInDefinitions()
  .filter(({ offer }) => offer)
  .map(({ name, offer, traits }) => ({ name, ...offer, electrons: traits.electrons }));
// The first is the form's default, which must suit a SMILES.
const potentials = [
  ...offered.filter(({ electrons }) => electrons),
  { name: "auto", label: "Whichever suits the atoms", electrons: true },
  ...offered.filter(({ electrons }) => !electrons),
];

const bundler = await context({
  entryPoints: ["src/playground/main.ts", "src/playground/worker.ts"],
  bundle: true,
  minify: true,
  format: "esm",
  define: { EXAMPLES: JSON.stringify(examples), POTENTIALS: JSON.stringify(potentials) },
  alias: { "#platform": "./src/platform/browser.ts", "#saver": "./src/runtime/checkpoint/browser.ts" },
  outdir,
});
await bundler.rebuild();
copyFileSync("src/playground/index.html", `${outdir}/index.html`);

if (process.argv.includes("--build")) {
  await bundler.dispose();
  console.log(`The playground is in ${outdir}.`);
} else {
  const { port } = await bundler.serve({ host: "127.0.0.1", servedir: outdir });
  console.log(`The playground is at http://127.0.0.1:${port}/ until you press Ctrl-C.`);
}
