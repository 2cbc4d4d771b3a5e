// Axes, and lines on them, as SVG that stands by itself in a file.
import { button, card, download, html, svg } from "./dom.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM, LEGEND_ROW] = [440, 250, 58, 14, 12, 40, 16];
/** Okabe and Ito's, which stay apart for colour-blind readers. */
export const PALETTE = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#555555",
  "#8a6d00",
];
const INK = "#39424f";

export interface Axis {
  label: string;
  values: number[];
  /** "decades" takes the values for powers of ten. */
  ticks?: "whole" | "decades" | "none";
  /** The share of the span to leave free at each end. */
  margin?: number;
}

export interface Chart {
  element: SVGElement;
  /** From values to pixels. */
  x(value: number): number;
  y(value: number): number;
  line(path: string, colour: string, more?: Record<string, string | number>): void;
  dots(x: number[], y: number[], colour: string): void;
  text(
    content: string,
    px: number,
    py: number,
    anchor?: string,
    more?: Record<string, string | number>,
  ): void;
}

/** A linear scale onto a span of pixels, with round ticks. */
function scale({ values, ticks: kind, margin = 0.04 }: Axis, from: number, to: number) {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const [low, high] = [least - margin * (most - least || 1), most + margin * (most - least || 1)];
  const span = high - low || 1;
  const decade = 10 ** Math.floor(Math.log10(span / 6));
  const step = Math.max(
    kind ? 1 : 0,
    decade * ([1, 2, 5].find((factor) => span / (factor * decade) <= 6) ?? 10),
  );
  const ticks = [0, 1, 2, 3, 4, 5, 6]
    .map((k) => Number(((Math.ceil(low / step) + k) * step).toPrecision(10)))
    .filter((tick) => tick <= high && kind !== "none");
  return {
    ticks,
    at: (value: number) => Math.round(10 * (from + ((to - from) * (value - low)) / span)) / 10,
  };
}

export const minus = (text: string | number) => String(text).replace("-", "−");

export function chart(xAxis: Axis, yAxis: Axis, legend: [label: string, colour: string][] = []): Chart {
  const keys: [label: string, colour: string, x: number, row: number][] = [];
  let [pen, row] = [LEFT, 0];
  for (const [label, colour] of legend) {
    const width = 30 + 6.5 * label.length;
    if (pen + width > WIDTH && pen > LEFT) [pen, row] = [LEFT, row + 1];
    keys.push([label, colour, pen, row]);
    pen += width;
  }
  const height = HEIGHT + (keys.length > 0 ? LEGEND_ROW * (row + 1) + 4 : 0);
  const [across, up] = [scale(xAxis, LEFT, WIDTH - RIGHT), scale(yAxis, HEIGHT - BOTTOM, TOP)];
  const element = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${height}`,
      role: "img",
      "aria-label": `${yAxis.label} against ${xAxis.label}`,
      "font-family": "Helvetica, Arial, sans-serif",
      "font-size": 12,
      fill: INK,
    },
    svg("rect", { width: WIDTH, height, fill: "#fff" }),
  );
  const drawn: Chart = {
    ...{ element, x: across.at, y: up.at },
    line: (d, stroke, more) =>
      element.append(
        svg("path", { d, stroke, fill: "none", "stroke-width": 2, "stroke-linejoin": "round", ...more }),
      ),
    dots: (x, y, fill) =>
      x.forEach((value, k) =>
        element.append(
          svg("circle", { class: "point", cx: across.at(value), cy: up.at(y[k]), r: 2.8, fill }),
        ),
      ),
    text: (content, x, y, anchor = "middle", more) =>
      element.append(svg("text", { x, y, "text-anchor": anchor, ...more }, content)),
  };
  for (const tick of up.ticks) {
    drawn.line(`M${LEFT} ${up.at(tick)}H${WIDTH - RIGHT}`, "#e6e9ef", { "stroke-width": 1 });
    drawn.text(minus(yAxis.ticks === "decades" ? `1e${tick}` : tick), LEFT - 6, up.at(tick) + 4, "end");
  }
  drawn.line(`M${LEFT} ${TOP}V${HEIGHT - BOTTOM}H${WIDTH - RIGHT}`, INK, { "stroke-width": 1 });
  for (const tick of across.ticks) drawn.text(minus(tick), across.at(tick), HEIGHT - BOTTOM + 16);
  drawn.text(xAxis.label, (LEFT + WIDTH - RIGHT) / 2, HEIGHT - (across.ticks.length > 0 ? 6 : 22));
  drawn.text(yAxis.label, (BOTTOM - HEIGHT - TOP) / 2, 13, "middle", { transform: "rotate(-90)" });
  for (const [label, colour, x, line] of keys) {
    drawn.line(`M${x} ${HEIGHT + 8 + LEGEND_ROW * line}h16`, colour, { "stroke-width": 3 });
    drawn.text(label, x + 20, HEIGHT + 12 + LEGEND_ROW * line, "start");
  }
  return drawn;
}

/** A chart under its heading, with a button that saves it without the moving marker. */
export function chartCard(heading: string, { element }: Chart): HTMLElement {
  const save = button("SVG", () => {
    const copy = element.cloneNode(true) as SVGElement;
    copy.querySelector(".marker")?.remove();
    download(
      `${heading.toLowerCase().replace(/\W+/g, "-")}.svg`,
      new XMLSerializer().serializeToString(copy),
    );
  });
  save.setAttribute("aria-label", `Save ${heading.toLowerCase()} as SVG`);
  const section = card(heading, element);
  section.prepend(html("div", { class: "corner" }, save));
  return section;
}
