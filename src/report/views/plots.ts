// The charts of a result.
import { distanceIn } from "../../molecule/bonding.js";
import type { Iteration } from "../../options/shared.js";
import { withDecimals } from "../../text/numbers.js";
import type { Profile, Scene, Take, ViewData } from "../view-data.js";
import { type Chart, PALETTE, chart, chartCard, minus } from "./chart.js";
import { svg } from "./dom.js";
import { Spline } from "./spline.js";

/** A card, and what moves its marker to a frame that need not be whole. */
export interface Plot {
  element: HTMLElement;
  mark?(frame: number): void;
}

/** More points than this would merge into a band. */
const MAX_DOTS = 80;
const MARKER = "#c2410c";
const DASHED = { "stroke-dasharray": "4 3", "stroke-width": 1.2 };

function marked(heading: string, drawn: Chart, at: (frame: number) => number[]): Plot {
  const marker = svg("circle", { class: "marker", r: 5, fill: MARKER, stroke: "#fff" });
  drawn.element.append(marker);
  const mark = (frame: number) => {
    const [x, y] = at(frame);
    marker.setAttribute("cx", String(drawn.x(x)));
    marker.setAttribute("cy", String(drawn.y(y)));
  };
  return { element: chartCard(heading, drawn), mark };
}

/** Levels as a textbook draws them. Two minima in a row are conformers, or a gap, and no saddle is known between them. */
function diagramPlot(
  { labels, separated }: NonNullable<ViewData["diagram"]>,
  levels: number[],
  apart: number,
  yLabel: string,
  decimals: number,
): Plot {
  const [first, last, half] = [separated === undefined ? 0 : -1, levels.length - 1, 0.2];
  const all = separated === undefined ? levels : [apart, ...levels];
  const drawn = chart(
    { label: "reaction coordinate", values: [first - 0.4, last + 0.4], ticks: "none" },
    { label: yLabel, values: all, margin: 0.16 },
  );
  const isSaddle = (k: number) => labels[k]?.startsWith("TS");
  const link = (k: number) =>
    new Spline([k + half, k + 1 - half], [all[k - first], all[k + 1 - first]], [0, 0]);
  all.forEach((level, index) => {
    const k = index + first;
    if (k < last) drawn.line(link(k).path(drawn), PALETTE[0], isSaddle(k) || isSaddle(k + 1) ? {} : DASHED);
    drawn.line(
      `M${drawn.x(k - half)} ${drawn.y(level)}H${drawn.x(k + half)}`,
      isSaddle(k) ? PALETTE[1] : PALETTE[0],
      { "stroke-width": 4, class: "level" },
    );
    const label = k < 0 ? "apart" : labels[k];
    if (!label && all.length > 8) return;
    drawn.text(minus(withDecimals(level, decimals)), drawn.x(k), drawn.y(level) - 7, "middle", {
      "font-weight": "bold",
    });
    drawn.text(label, drawn.x(k), drawn.y(level) + 16);
  });
  return marked("Energy diagram", drawn, (frame) =>
    frame % 1 ? link(Math.floor(frame)).at(frame % 1) : [frame, levels[frame]],
  );
}

export function energyPlot({ axis, diagram, takes, units }: ViewData, take: Take, unit: string): Plot[] {
  if (!axis || !take.profile) return [];
  const { size } = units[unit];
  const above = (energy: number) => (energy - axis.zero) / size;
  const yLabel = `energy above ${axis.zeroLabel} (${unit})`;
  if (diagram)
    return [
      diagramPlot(
        diagram,
        take.profile.energies.map(above),
        above(diagram.separated ?? 0),
        yLabel,
        size === 1 ? 2 : 1,
      ),
    ];
  const splineOf = ({ x, energies, slopes }: Profile) =>
    new Spline(
      x,
      energies.map(above),
      slopes?.map((slope) => slope / size),
    );
  const profiles = takes.map(({ profile }) => profile as Profile);
  const groups = [...new Set(takes.flatMap(({ group }) => group ?? []))];
  const colourOf = (group = "") => PALETTE[Math.max(0, groups.indexOf(group)) % PALETTE.length];
  const drawn = chart(
    { label: axis.label, values: profiles.flatMap(({ x }) => x) },
    { label: yLabel, values: profiles.flatMap(({ energies }) => energies.map(above)) },
    groups.map((group) => [group, colourOf(group)]),
  );
  takes.forEach(
    (one, k) =>
      one !== take &&
      drawn.line(splineOf(profiles[k]).path(drawn), colourOf(one.group), { "stroke-width": 1, opacity: 0.4 }),
  );
  const [spline, { x, energies }] = [splineOf(take.profile), take.profile];
  drawn.line(spline.path(drawn), colourOf(take.group), { class: "profile" });
  if (x.length <= MAX_DOTS) drawn.dots(x, energies.map(above), colourOf(take.group));
  return [marked("Energy profile", drawn, (frame) => spline.at(frame))];
}

export function bondPlot({ changes = [], frames }: Scene, { profile }: Take, xLabel = "frame"): Plot[] {
  if (changes.length === 0) return [];
  const x = profile?.x ?? [...frames.keys()];
  const lengths = changes.map(({ atoms }) => frames.map((frame) => distanceIn(frame, atoms)));
  const drawn = chart(
    { label: xLabel, values: x, ticks: xLabel === "frame" ? "whole" : undefined },
    { label: "distance (Å)", values: lengths.flat() },
    changes.map(({ label, forms }, k) => [`${label} ${forms ? "forms" : "breaks"}`, PALETTE[k]]),
  );
  const splines = lengths.map((values) => new Spline(x, values));
  splines.forEach((spline, k) => {
    drawn.line(spline.path(drawn), PALETTE[k]);
    if (x.length <= MAX_DOTS) drawn.dots(x, lengths[k], PALETTE[k]);
  });
  return [marked("Bond lengths", drawn, (frame) => splines[0].at(frame))];
}

export function spectrumPlot(frequencies: number[] = [], chosen: number): Plot[] {
  if (frequencies.length === 0) return [];
  const drawn = chart(
    { label: "mode", values: [-0.5, frequencies.length - 0.5], ticks: "whole" },
    { label: "frequency (cm⁻¹); imaginary below 0", values: [0, ...frequencies] },
  );
  const width = Math.min(14, Math.max(1, 0.7 * (drawn.x(1) - drawn.x(0))));
  frequencies.forEach((frequency, k) =>
    drawn.line(`M${drawn.x(k)} ${drawn.y(0)}V${drawn.y(frequency)}`, k === chosen ? MARKER : PALETTE[0], {
      "stroke-width": width,
    }),
  );
  return [{ element: chartCard("Frequencies", drawn) }];
}

/** Each stage drives its own residual to zero, so no line runs from one to the next. */
export function historyPlot(history: Iteration[]): Plot[] {
  const steps = history.filter(({ residual }) => residual > 0 && residual < 1e100);
  if (steps.length < 2) return [];
  const stages = [...new Set(steps.map(({ stage }) => stage))];
  const colourOf = (stage: string) => PALETTE[stages.indexOf(stage) % PALETTE.length];
  const drawn = chart(
    { label: "step", values: steps.map(({ iteration }) => iteration), ticks: "whole" },
    { label: "residual", values: steps.map(({ residual }) => Math.log10(residual)), ticks: "decades" },
    stages.map((stage) => [stage, colourOf(stage)]),
  );
  const paths = new Map<string, string>();
  steps.forEach(({ stage, iteration, residual }, k) => {
    const point = `${drawn.x(iteration)} ${drawn.y(Math.log10(residual))}`;
    // A residual that leaps a hundredfold starts the same stage on another structure.
    const goesOn = stage === steps[k - 1]?.stage && residual < 100 * steps[k - 1].residual;
    paths.set(stage, `${paths.get(stage) ?? ""}${goesOn ? `L${point}` : `M${point}h0`}`);
  });
  for (const [stage, path] of paths)
    drawn.line(path, colourOf(stage), { "stroke-linecap": "round", class: "stage" });
  return [{ element: chartCard("Convergence", drawn) }];
}
