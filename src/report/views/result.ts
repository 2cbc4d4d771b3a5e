import { withDecimals } from "../../text/numbers.js";
import type { Scene, Take, ViewData } from "../view-data.js";
import { button, card, download, html } from "./dom.js";
import { drawingView } from "./drawing.js";
import { type Plot, bondPlot, energyPlot, historyPlot, spectrumPlot } from "./plots.js";
import { type Picture, structureView } from "./structure.js";

/** In milliseconds: a whole path, a period of a mode, and the rest at each end of a path. */
const PLAY = { path: 4000, mode: 1200, rest: 600 };

function sceneOf(data: ViewData, { scene, swing }: Take): Scene {
  const { frames } = data.scene;
  if (!swing) return scene ?? data.scene;
  const at = (phase: number) => ({
    ...frames[0],
    positions: frames[0].positions.map((value, k) => value + swing[k] * Math.sin(phase)),
  });
  return { ...data.scene, frames: frames.map((_, frame) => at((2 * Math.PI * frame) / (frames.length - 1))) };
}

function chooser(
  label: string,
  options: string[],
  first: number,
  onPick: (index: number) => void,
): HTMLElement {
  const list = html(
    "select",
    { "aria-label": label },
    ...options.map((option) => html("option", {}, option)),
  );
  list.selectedIndex = first;
  list.onchange = () => onPick(list.selectedIndex);
  return html("label", { class: "row" }, label, list);
}

/** A finished run: its verdict and figures, and its frames under a slider that also marks the charts. */
export function resultView(
  data: ViewData,
  heading: "h1" | "h2",
  picture: Picture = structureView(),
): HTMLElement {
  const { takes, choice, units } = data;
  let [unit, take, frame] = [data.unit as string, takes[choice?.first ?? 0], data.firstFrame];
  let [scene, plots] = [data.scene, [] as Plot[]];
  const last = scene.frames.length - 1;
  const [figures, charts, readout] = [html("dl"), html("div", { class: "stack" }), html("output")];
  const slider = html("input", { type: "range", min: 0, max: last, "aria-label": "Frame" });

  const show = (now: number) => {
    const whole = Math.round((frame = now));
    const energy = take.profile && (take.profile.energies[whole] - (data.axis?.zero ?? 0)) / units[unit].size;
    slider.value = String(whole);
    readout.textContent = `frame ${whole}${energy === undefined ? "" : `, ${withDecimals(energy, unit === "eV" ? 3 : 1)} ${unit}`}`;
    picture.show(scene, frame);
    for (const plot of plots) plot.mark?.(frame);
  };
  const refresh = () => {
    scene = sceneOf(data, take);
    plots = [
      ...energyPlot(data, take, unit),
      ...spectrumPlot(data.frequencies, parseInt(take.label)),
      ...bondPlot(scene, take, data.axis?.label),
    ];
    charts.replaceChildren(...plots.map(({ element }) => element));
    figures.replaceChildren(
      ...units[unit].figures.map(([label, value]) =>
        html("div", {}, html("dt", {}, label), html("dd", {}, value)),
      ),
    );
    show(frame);
  };

  let request: number | undefined;
  const setPlaying = (playing: boolean) => {
    cancelAnimationFrame(request ?? 0);
    const [duration, rest] = take.swing ? [PLAY.mode, 0] : [PLAY.path, PLAY.rest];
    const started = performance.now() - rest - (duration * frame) / last;
    const tick = () => {
      const now =
        last *
        Math.min(1, Math.max(0, ((performance.now() - started) % (duration + 2 * rest)) - rest) / duration);
      // A mechanism slows down at each minimum and saddle, which are all that was computed.
      show(data.diagram ? now - Math.sin(2 * Math.PI * now) / (2 * Math.PI) : now);
      if (slider.isConnected) request = requestAnimationFrame(tick);
    };
    request = playing && last > 0 ? requestAnimationFrame(tick) : undefined;
    play.textContent = request ? "Pause" : "Play";
  };
  const play = button("Play", () => (setPlaying(!request), show(Math.round(frame))));
  slider.oninput = () => (setPlaying(false), show(Number(slider.value)));
  refresh();
  setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);

  const names = Object.keys(units);
  const pick =
    choice &&
    chooser(
      choice.label,
      takes.map(({ label }) => label),
      choice.first,
      (k) => ((take = takes[k]), refresh()),
    );
  const save = button("Save frames", () => download("path.xyz", data.xyz));
  const structure = card(
    "Structure",
    picture.element,
    pick ?? "",
    html("div", { class: "row" }, play, slider),
    html("div", { class: "row" }, save, readout),
  );
  structure.classList.add("tall");
  return html(
    "div",
    {},
    html(
      "div",
      { class: "row spread" },
      html(heading, {}, data.title),
      chooser("Units", names, names.indexOf(unit), (k) => ((unit = names[k]), refresh())),
    ),
    data.drawing ? drawingView(data.drawing) : "",
    html("p", { class: `notice ${data.converged ? "good" : "bad"}`, role: "status" }, data.verdict),
    ...data.notes.map((note) => html("p", { class: "notice" }, note)),
    figures,
    html(
      "div",
      { class: "columns" },
      structure,
      charts,
      ...historyPlot(data.history).map(({ element }) => element),
    ),
  );
}
