import type { Iteration } from "../../runtime/options.js";
import type { Scene, ViewData } from "../data.js";
import { chart } from "./chart.js";
import { button, card, download, html } from "./dom.js";
import { type Picture, structureView } from "./structure.js";

/** A whole path plays in about this many milliseconds. */
const PLAY_MS = 3000;

/** The card of the residual's history, if there are two points to draw. */
export function historyCards(history: Iteration[]): HTMLElement[] {
  const steps = history.filter(({ residual }) => residual > 0 && residual < 1e100);
  if (steps.length < 2) return [];
  const stages = [...new Set(steps.map(({ stage }) => stage))].join(", ");
  return [
    card(
      "Convergence",
      chart(
        steps.map(({ iteration }) => iteration),
        steps.map(({ residual }) => residual),
        "step",
        "residual",
        true,
      ).element,
      html("small", {}, `Stages: ${stages}.`),
    ),
  ];
}

/** A list of the modes, which hands on the scene of the one that is picked. */
function modeChooser(
  scene: Scene,
  modes: NonNullable<ViewData["modes"]>,
  onPick: (scene: Scene) => void,
): HTMLElement {
  const list = html(
    "select",
    { "aria-label": "Mode" },
    ...modes.map(({ label }) => html("option", {}, label)),
  );
  const [rest] = scene.frames;
  list.selectedIndex = modes.findIndex(({ chosen }) => chosen);
  list.onchange = () => {
    const { swing } = modes[list.selectedIndex];
    const at = (phase: number) => ({
      ...rest,
      positions: rest.positions.map((value, k) => value + swing[k] * Math.sin(phase)),
    });
    onPick({ ...scene, frames: scene.frames.map((_, frame, all) => at((2 * Math.PI * frame) / all.length)) });
  };
  return html("div", { class: "row" }, "Mode", list);
}

/** A finished run: its verdict and figures, and its frames under a slider that also marks the energy profile. */
export function resultView(
  data: ViewData,
  heading: "h1" | "h2",
  picture: Picture = structureView(),
): HTMLElement {
  const { profile, modes } = data;
  let { scene } = data;
  const count = scene.frames.length;
  const plot =
    profile &&
    chart(
      profile.x,
      profile.energies.map((energy) => energy - profile.energies[0]),
      profile.xLabel,
      `energy above the start (${profile.unit})`,
    );
  const slider = html("input", {
    type: "range",
    min: 0,
    max: count - 1,
    value: data.firstFrame,
    "aria-label": "Frame",
  });
  const readout = html("output");
  const show = (frame: number) => {
    slider.value = String(frame);
    readout.textContent = `frame ${frame}${profile ? `, ${profile.energies[frame].toFixed(4)} ${profile.unit}` : ""}`;
    picture.show(scene, frame);
    plot?.mark(frame);
  };
  let timer: ReturnType<typeof setInterval> | undefined;
  const setPlaying = (playing: boolean) => {
    clearInterval(timer);
    timer = playing
      ? setInterval(
          () => (slider.isConnected ? show((Number(slider.value) + 1) % count) : setPlaying(false)),
          Math.max(16, PLAY_MS / count),
        )
      : undefined;
    play.textContent = playing ? "Pause" : "Play";
  };
  const play = button("Play", () => setPlaying(timer === undefined));
  slider.oninput = () => (setPlaying(false), show(Number(slider.value)));
  show(data.firstFrame);
  setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);

  const chooser = modes?.length
    ? [modeChooser(data.scene, modes, (chosen) => ((scene = chosen), show(Number(slider.value))))]
    : [];
  const save = button("Save frames", () => download("path.xyz", data.xyz));
  return html(
    "div",
    {},
    html(heading, {}, data.title),
    html("p", { class: `notice ${data.converged ? "good" : "bad"}`, role: "status" }, data.verdict),
    ...data.notes.map((note) => html("p", { class: "notice" }, note)),
    html(
      "dl",
      {},
      ...data.figures.map(([label, value]) => html("div", {}, html("dt", {}, label), html("dd", {}, value))),
    ),
    html(
      "div",
      { class: "columns" },
      card(
        "Structure",
        picture.element,
        ...chooser,
        html("div", { class: "row" }, play, slider),
        html("div", { class: "row" }, save, readout),
      ),
      html(
        "div",
        { class: "stack" },
        ...(plot ? [card("Energy profile", plot.element)] : []),
        ...historyCards(data.history),
      ),
    ),
  );
}
