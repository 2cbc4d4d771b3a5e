import { html } from "./dom.js";

/** A reaction from the SVG text of its molecules. As images they can run nothing, whatever they hold. */
export function drawingView(sides: string[][]): HTMLElement {
  const sign = (text: string) => html("span", { "aria-hidden": "true" }, text);
  const image = (text: string) =>
    html("img", { alt: "", src: `data:image/svg+xml,${encodeURIComponent(text)}` });
  const [left, right] = sides.map((side) =>
    side.flatMap((text, k) => [...(k > 0 ? [sign("+")] : []), image(text)]),
  );
  return html(
    "div",
    { class: "drawing", role: "img", "aria-label": "The reaction, drawn" },
    ...left,
    sign("⟶"),
    ...right,
  );
}
