// Runs the form's order on a worker, and shows its progress and its result.
import type { Iteration } from "../options/shared.js";
import { card, download, html } from "../report/views/dom.js";
import { historyPlot } from "../report/views/plots.js";
import { resultView } from "../report/views/result.js";
import { structureView } from "../report/views/structure.js";
import { addStyle } from "../report/views/style.js";
import { contourView } from "./contours.js";
import { byId, orderOf, setUpForm, startWorker } from "./form.js";
import type { Update } from "./messages.js";

const [cancel, saveReport, error, status] = ["cancel", "report", "error", "progress"].map(byId);
const main = document.querySelector("main") as HTMLElement;
/** It is kept from one run to the next, with its compiled code, unless a run is cut short. */
let worker = startWorker();

function stop(note: string): void {
  if (!cancel.disabled) {
    worker.terminate();
    worker = startWorker();
  }
  cancel.disabled = true;
  status.textContent = note;
}

function run(): void {
  stop("Starting…");
  const order = orderOf();
  [cancel.disabled, saveReport.disabled, error.textContent] = [false, true, ""];
  const picture =
    order.fields.potential === "mueller-brown" && order.fields.job !== "interpolate"
      ? contourView()
      : structureView();
  const [history, side] = [[] as Iteration[], html("div")];
  const handle = (update: Update) => {
    if ("progress" in update) {
      const { iteration, stage, forceCalls } = update.progress;
      if (history.push({ ...update.progress, iteration: history.length + 1 }) === 1)
        main.replaceChildren(
          html("div", { class: "columns" }, card("The path so far", picture.element), side),
        );
      status.textContent = `Step ${iteration} (${stage}), ${forceCalls} force calls`;
      picture.show(update.scene, update.scene.frames.length >> 1);
      return side.replaceChildren(...historyPlot(history).map(({ element }) => element));
    }
    [cancel.disabled, status.textContent] = [true, ""];
    main.replaceChildren("error" in update ? "" : resultView(update.result, "h2", picture));
    if ("error" in update) return void (error.textContent = update.error);
    saveReport.disabled = false;
    saveReport.onclick = () => download("report.html", update.report);
  };
  main.replaceChildren();
  worker.onmessage = ({ data }) => handle(data);
  worker.onerror = ({ message }) =>
    handle({ error: message || "The solver could not start. Serve this page over HTTP." });
  worker.postMessage(order);
}

addStyle();
setUpForm();
cancel.onclick = () => (stop("Cancelled."), byId("run").focus());
document.onsubmit = (event) => (event.preventDefault(), run());
