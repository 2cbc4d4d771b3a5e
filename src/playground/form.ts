// The playground's form: its fields, its examples and files, the drawing of its SMILES, and the link that holds it.
import { html } from "../report/views/dom.js";
import { drawingView } from "../report/views/drawing.js";
import {
  type Example,
  FIELDS,
  type Fields,
  JOB_OPTIONS,
  OFFERED,
  type Order,
  type Sketch,
} from "./messages.js";

/** scripts/playground.js gives these two, so that the page need not load the library. */
declare const EXAMPLES: Example[];
declare const POTENTIALS: { name: string; label: string; settings?: string; electrons?: boolean }[];

const DEFAULTS: Fields = {
  ...Object.fromEntries(FIELDS.map((field) => [field, ""])),
  job: "mechanism",
  potential: POTENTIALS[0].name,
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
  return { fields: Object.fromEntries(FIELDS.map((field) => [field, byId(field).value])), files };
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

const chosenPotential = () => POTENTIALS.find(({ name }) => name === potential.value);

function refresh(): void {
  const typed = files.length === 0;
  for (const option of job.querySelectorAll("option"))
    option.disabled = typed && FOR_FILES.includes(option.value);
  if (typed && FOR_FILES.includes(job.value)) job.value = DEFAULTS.job;
  const forces = job.value !== "interpolate";
  const electrons = forces && !!chosenPotential()?.electrons;
  const shown = {
    ...{
      potential: forces && !typed,
      parameters: forces && !!chosenPotential()?.settings,
      charge: electrons,
      spin: electrons,
    },
    // A SMILES is always solved as a mechanism first, and then takes the options of that alone.
    ...Object.fromEntries(
      OFFERED.map(([key]) => [
        key,
        key in (JOB_OPTIONS[job.value] ?? {}) && (!typed || job.value === "mechanism"),
      ]),
    ),
  };
  for (const [field, visible] of Object.entries(shown))
    (byId(field).parentElement as HTMLElement).hidden = !visible;
  byId("loaded").textContent = files.map(({ name }) => name).join(" → ");
  byId("link").disabled = !typed;
  // What follows # never leaves the browser.
  const { fields } = orderOf();
  const link = new URLSearchParams(
    FIELDS.flatMap((field) => (typed && fields[field] !== DEFAULTS[field] ? [[field, fields[field]]] : [])),
  );
  history.replaceState(null, "", `#${link}`);
}

function fill({ files: given = [], fields = {} }: Partial<Order>): void {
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
  const order = linked.smiles ? { fields: linked } : EXAMPLES[0];
  example.value = String(EXAMPLES.findIndex((one) => one.fields?.smiles === order.fields?.smiles)).replace(
    "-1",
    "",
  );
  fill(order);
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
      ...(own ? orderOf() : { fields: { job: "barrier", potential: "auto" } }),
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
  potential.append(...POTENTIALS.map(({ name, label }) => html("option", { value: name }, label)));
  for (const [id, { field, unit, otherwise = "none" }] of OFFERED) {
    const input = html("input", { id, type: "number", step: "any", placeholder: otherwise });
    byId("run").parentElement?.before(html("label", {}, `${field} (${unit}) `, input));
  }
  example.onchange = () => fill(EXAMPLES[Number(example.value || NaN)] ?? {});
  smiles.oninput = () => {
    [files, example.value, potential.value] = [[], "", DEFAULTS.potential];
    draw();
  };
  potential.oninput = () => (byId("parameters").value = chosenPotential()?.settings ?? "");
  document.addEventListener(
    "input",
    ({ target }) => FIELDS.includes((target as HTMLElement).id) && refresh(),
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
