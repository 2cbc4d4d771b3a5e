// The playground's form: its fields, its examples and files, the drawing of its SMILES, and the link that holds it.
import { html } from "../report/views/dom.js";
import { drawingView } from "../report/views/drawing.js";
import { type Example, FIELDS, type Fields, type Order, type Sketch } from "./messages.js";

/** scripts/playground.js builds them. */
declare const EXAMPLES: Example[];

/** Each potential's label and its usual parameters. */
const POTENTIALS = new Map([
  ["gfn2", ["GFN2-xTB (molecules)", ""]],
  ["auto", ["Whichever suits the atoms", ""]],
  ["emt", ["EMT (Al, Ni, Cu, Pd, Ag, Pt, Au)", ""]],
  ["lj", ["Lennard-Jones", "epsilon=1,sigma=1"]],
  ["morse", ["Morse", "depth=0.7102,alpha=1.6047,r0=2.897,cutoff=9.5"]],
  ["mueller-brown", ["Müller–Brown", ""]],
]);
const DEFAULTS: Fields = {
  smiles: "",
  job: "mechanism",
  potential: "gfn2",
  parameters: "",
  charge: "",
  spin: "",
  temperature: "",
  energy: "",
};
const FOR_FILES = ["barrier", "interpolate"];

export const byId = (id: string) => document.getElementById(id) as HTMLInputElement;
export const startWorker = () => new Worker(new URL("worker.js", import.meta.url), { type: "module" });

const [smiles, job, potential, example, picker] = ["smiles", "job", "potential", "example", "files"].map(
  byId,
);
let files: Order["files"] = [];
/** One SMILES is drawn at a time, and then the latest. */
let drawing = false;
const artist = startWorker();

export function orderOf(): Order {
  return { ...(Object.fromEntries(FIELDS.map((field) => [field, byId(field).value])) as Fields), files };
}

function draw(): void {
  if (smiles.value.trim() === "") byId("drawing").replaceChildren((byId("problem").textContent = ""));
  else if (!drawing) artist.postMessage(((drawing = true), smiles.value));
}

artist.onmessage = ({ data }: MessageEvent<Sketch>) => {
  drawing = false;
  if (data.smiles !== smiles.value) return draw();
  byId("problem").textContent = data.problem ?? "";
  // The last drawing stays, faded, while an atom or a ring is half typed.
  byId("drawing").classList.toggle("stale", !data.drawing);
  if (data.drawing) byId("drawing").replaceChildren(drawingView(data.drawing));
};

function refresh(): void {
  const typed = files.length === 0;
  for (const option of job.querySelectorAll("option"))
    option.disabled = typed && FOR_FILES.includes(option.value);
  if (typed && FOR_FILES.includes(job.value)) job.value = DEFAULTS.job;
  const forces = job.value !== "interpolate";
  const electrons = forces && ["gfn2", "auto"].includes(potential.value);
  const shown = {
    ...{
      potential: forces && !typed,
      parameters: forces && !!POTENTIALS.get(potential.value)?.[1],
      charge: electrons,
      spin: electrons,
    },
    ...{ temperature: job.value === "mechanism", energy: job.value === "trajectory" && !typed },
  };
  for (const [field, visible] of Object.entries(shown))
    (byId(field).parentElement as HTMLElement).hidden = !visible;
  byId("loaded").textContent = files.map(({ name }) => name).join(" → ");
  byId("link").disabled = !typed;
  // What follows # never leaves the browser.
  const order = orderOf();
  const link = new URLSearchParams(
    FIELDS.flatMap((field) => (typed && order[field] !== DEFAULTS[field] ? [[field, order[field]]] : [])),
  );
  history.replaceState(null, "", `#${link}`);
}

function fill({ files: given = [], ...fields }: Partial<Order>): void {
  files = given;
  for (const field of FIELDS) {
    byId(field).value = fields[field] ?? DEFAULTS[field];
    byId(field).value ||= DEFAULTS[field];
  }
  if (files.length === 0) potential.value = DEFAULTS.potential;
  refresh();
  draw();
}

function openLink(): void {
  const linked = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const fields = linked.smiles
    ? Object.fromEntries(FIELDS.map((field) => [field, linked[field]]))
    : EXAMPLES[0];
  example.value = String(EXAMPLES.findIndex((one) => one.smiles === fields.smiles)).replace("-1", "");
  fill(fields);
}

/** One file after another makes a pair; two at once replace it. */
async function take(list: FileList | null | undefined): Promise<void> {
  try {
    const added = await Promise.all(
      Array.from(list ?? [], async (file) => ({ name: file.name, content: await file.arrayBuffer() })),
    );
    const own = example.value === "" && files.length > 0;
    example.value = byId("error").textContent = "";
    fill({
      ...(own ? orderOf() : { job: "barrier", potential: "auto" }),
      files: own && files.length + added.length === 2 ? [...files, ...added] : added,
    });
  } catch {
    byId("error").textContent = "That could not be read. Drop files, not folders.";
  }
}

export function setUpForm(): void {
  example.append(
    ...EXAMPLES.map(({ label }, k) => html("option", { value: k }, label)),
    html("option", { value: "" }, "Your own"),
  );
  potential.append(...[...POTENTIALS].map(([value, [label]]) => html("option", { value }, label)));
  example.onchange = () => fill(EXAMPLES[Number(example.value || NaN)] ?? {});
  smiles.oninput = () => {
    [files, example.value, potential.value] = [[], "", DEFAULTS.potential];
    draw();
  };
  potential.oninput = () => (byId("parameters").value = POTENTIALS.get(potential.value)?.[1] ?? "");
  document.addEventListener(
    "input",
    ({ target }) => FIELDS.includes((target as HTMLElement).id as "job") && refresh(),
  );
  picker.onchange = () => take(picker.files);
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => (event.preventDefault(), take(event.dataTransfer?.files));
  byId("link").onclick = async () => {
    const copied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    byId("progress").textContent = copied ? "The link is copied." : "Copy the link from the address bar.";
  };
  onhashchange = openLink;
  openLink();
}
