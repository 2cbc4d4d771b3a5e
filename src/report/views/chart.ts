import { svg } from "./dom.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [420, 210, 62, 14, 10, 40];

export interface Chart {
  element: SVGElement;
  mark(index: number): void;
}

/** A linear scale onto a span of pixels, with round ticks. */
function axis(values: number[], from: number, to: number, whole = false) {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const span = high - low || 1;
  const decade = 10 ** Math.floor(Math.log10(span / 5));
  const step = Math.max(
    whole ? 1 : 0,
    decade * ([1, 2, 5].find((factor) => span / (factor * decade) <= 5) ?? 10),
  );
  const ticks = [0, 1, 2, 3, 4, 5]
    .map((k) => Number(((Math.ceil(low / step) + k) * step).toPrecision(10)))
    .filter((tick) => tick <= high);
  return { ticks, at: (value: number) => from + ((to - from) * (value - low)) / span };
}

/** A line chart. With `logarithmic`, the y values must be positive. */
export function chart(x: number[], y: number[], xLabel: string, yLabel: string, logarithmic = false): Chart {
  const heights = logarithmic ? y.map(Math.log10) : y;
  const [across, up] = [axis(x, LEFT, WIDTH - RIGHT), axis(heights, HEIGHT - BOTTOM, TOP, logarithmic)];
  const text = (content: string, px: number, py: number, anchor = "middle", more = {}) =>
    svg("text", { x: px, y: py, "text-anchor": anchor, ...more }, content);
  const marker = svg("circle", { r: 0, fill: "#c2410c" });
  const element = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `${yLabel} against ${xLabel}` },
    ...up.ticks.flatMap((tick) => [
      svg("path", { d: `M${LEFT} ${up.at(tick)}H${WIDTH - RIGHT}`, stroke: "#e3e7ee" }),
      text(logarithmic ? `1e${tick}` : String(tick), LEFT - 6, up.at(tick) + 4, "end"),
    ]),
    ...across.ticks.map((tick) => text(String(tick), across.at(tick), HEIGHT - BOTTOM + 16)),
    text(xLabel, (LEFT + WIDTH - RIGHT) / 2, HEIGHT - 5),
    text(yLabel, (BOTTOM - HEIGHT - TOP) / 2, 12, "middle", { transform: "rotate(-90)" }),
    svg("polyline", {
      points: x.map((value, k) => `${across.at(value)},${up.at(heights[k])}`).join(" "),
      fill: "none",
      stroke: "#2563c9",
      "stroke-width": 2,
      "stroke-linejoin": "round",
    }),
    marker,
  );
  const mark = (index: number) =>
    Object.entries({ r: 5, cx: across.at(x[index]), cy: up.at(heights[index]) }).forEach(([name, value]) =>
      marker.setAttribute(name, String(value)),
    );
  return { element, mark };
}
