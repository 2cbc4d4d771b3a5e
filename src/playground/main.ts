import type { Iteration } from "../runtime/options.js";
import { card, download, html } from "../report/views/dom.js";
import { historyCards, resultView } from "../report/views/result.js";
import { structureView } from "../report/views/structure.js";
import { addStyle } from "../report/views/style.js";
import { contourView } from "./contours.js";
import type { Example, Order, Update } from "./messages.js";

/** scripts/playground.js builds them. */
declare const EXAMPLES: Example[];

/** Each potential's label and its usual parameters. */
const POTENTIALS = new Map([
  ["emt", ["EMT (Al, Ni, Cu, Pd, Ag, Pt, Au)", ""]],
  ["gfn2", ["GFN2-xTB (molecules)", ""]],
  ["lj", ["Lennard-Jones", "epsilon=1,sigma=1"]],
  ["morse", ["Morse", "depth=0.7102,alpha=1.6047,r0=2.897,cutoff=9.5"]],
  ["mueller-brown", ["Müller–Brown", ""]],
]);
/** The first steps of a run are shown this many milliseconds apart, or a quick one would be over unseen. */
const PACE_MS = 25;

const byId = (id: string) => document.getElementById(id) as HTMLInputElement;
const [picker, example, job, potential, parameters, energy] = [
  "files",
  "example",
  "job",
  "potential",
  "parameters",
  "energy",
].map(byId);
const [cancel, saveReport, error, status, loaded] = ["cancel", "report", "error", "progress", "loaded"].map(
  byId,
);
const main = document.querySelector("main") as HTMLElement;
let files: Order["files"] = [];
let running: { worker: Worker; timer: ReturnType<typeof setInterval> } | undefined;

function refresh(): void {
  const needed = job.value !== "interpolate";
  for (const [field, shown] of [
    [potential, needed],
    [parameters, needed && !!POTENTIALS.get(potential.value)?.[1]],
    [energy, job.value === "trajectory"],
  ] as const) {
    (field.parentElement as HTMLElement).hidden = !shown;
  }
  loaded.textContent = files.map(({ name }) => name).join(" → ");
}

function stop(note = ""): void {
  running?.worker.terminate();
  clearInterval(running?.timer);
  running = undefined;
  cancel.disabled = true;
  status.textContent = note;
}

function run(): void {
  stop("Starting…");
  error.textContent = "";
  [cancel.disabled, saveReport.disabled] = [false, true];
  const picture =
    potential.value === "mueller-brown" && job.value !== "interpolate" ? contourView() : structureView();
  const history: Iteration[] = [];
  const side = html("div");
  const queue: Update[] = [];
  const handle = (update: Update) => {
    if ("progress" in update) {
      const { iteration, stage, forceCalls } = update.progress;
      if (history.push(update.progress) === 1)
        main.replaceChildren(
          html("div", { class: "columns" }, card("The path so far", picture.element), side),
        );
      status.textContent = `Step ${iteration} (${stage}), ${forceCalls} force calls`;
      picture.show(update.scene, update.scene.frames.length >> 1);
      return side.replaceChildren(...historyCards(history));
    }
    stop();
    if ("error" in update) return void (error.textContent = update.error);
    main.replaceChildren(resultView(update.result, "h2", picture));
    saveReport.disabled = false;
    saveReport.onclick = () => download("report.html", update.report);
  };
  main.replaceChildren();
  const worker = new Worker(new URL("worker.js", import.meta.url));
  worker.onmessage = ({ data }) => queue.push(data);
  worker.onerror = ({ message }) =>
    queue.push({ error: message || "The solver could not start. Serve this page over HTTP." });
  running = { worker, timer: setInterval(() => queue.splice(0, 1).forEach(handle), PACE_MS) };
  worker.postMessage({
    files,
    job: job.value,
    potential: potential.value,
    parameters: parameters.value,
    energy: energy.value,
  } satisfies Order);
}

/** One file after another makes a pair; two at once replace it. */
async function take(list: FileList | null | undefined): Promise<void> {
  try {
    const added = await Promise.all(
      Array.from(list ?? [], async (file) => ({ name: file.name, content: await file.arrayBuffer() })),
    );
    files = example.value === "" && files.length === 1 && added.length === 1 ? [...files, ...added] : added;
    example.value = error.textContent = "";
  } catch {
    error.textContent = "That could not be read. Drop files, not folders.";
  }
  refresh();
}

function loadExample(): void {
  const chosen = EXAMPLES[Number(example.value || NaN)];
  if (chosen)
    [files, job.value, potential.value, parameters.value, energy.value] = [
      chosen.files,
      chosen.job,
      chosen.potential,
      chosen.parameters,
      chosen.energy,
    ];
  refresh();
}

addStyle();
example.append(
  ...EXAMPLES.map(({ label }, k) => html("option", { value: k }, label)),
  html("option", { value: "" }, "Your own files"),
);
potential.append(...[...POTENTIALS].map(([value, [label]]) => html("option", { value }, label)));
example.onchange = loadExample;
job.onchange = refresh;
potential.onchange = () => ((parameters.value = POTENTIALS.get(potential.value)?.[1] ?? ""), refresh());
picker.onchange = () => take(picker.files);
cancel.onclick = () => (stop("Cancelled."), byId("run").focus());
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => (event.preventDefault(), take(event.dataTransfer?.files));
document.onsubmit = (event) => (event.preventDefault(), run());
loadExample();
