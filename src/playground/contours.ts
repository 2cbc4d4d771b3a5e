import { rowsOfThree } from "../math/mat3.js";
import { html } from "../report/views/dom.js";
import type { Picture } from "../report/views/structure.js";
import { muellerBrownAt } from "../wasm/force-field.js";

const SIZE = 540;
const [LEFT, TOP, SPAN] = [-1.6, 2.2, 2.7];
/** The lowest contour, the interval, and the number of bands. */
const [LOWEST, INTERVAL, BANDS] = [-150, 12, 18];

let background: ImageData | undefined;

function contours(): ImageData {
  const bands = new Uint8Array(SIZE * SIZE).map((_, k) => {
    const { energy } = muellerBrownAt(
      LEFT + (SPAN * (k % SIZE)) / SIZE,
      TOP - (SPAN * Math.floor(k / SIZE)) / SIZE,
    );
    return Math.min(BANDS, (energy - LOWEST) / INTERVAL);
  });
  const image = new ImageData(SIZE, SIZE);
  bands.forEach((band, k) => {
    const edge = (k % SIZE > 0 && band !== bands[k - 1]) || (k >= SIZE && band !== bands[k - SIZE]) ? 35 : 0;
    image.data.set([60 + 10.5 * band - edge, 110 + 7.8 * band - edge, 190 + 3.5 * band - edge, 255], 4 * k);
  });
  return image;
}

/** The whole curve of one particle, over the contours of the Müller–Brown surface. */
export function contourView(): Picture {
  const canvas = html("canvas", {
    width: SIZE,
    height: SIZE,
    role: "img",
    "aria-label": "The path over the contours of the Müller–Brown surface",
  });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  return {
    element: canvas,
    show({ frames }, frame) {
      const points = rowsOfThree(frames.flatMap(({ positions }) => positions)).map(([x, y]) => [
        ((x - LEFT) * SIZE) / SPAN,
        ((TOP - y) * SIZE) / SPAN,
      ]);
      context.putImageData((background ??= contours()), 0, 0);
      Object.assign(context, { strokeStyle: "#1c2430", lineWidth: 2.5 });
      context.stroke(new Path2D(`M${points.join("L")}`));
      points.forEach(([x, y], node) => {
        context.fillStyle = node === Math.round(frame) ? "#c2410c" : "#1c2430";
        context.beginPath();
        context.arc(x, y, node === Math.round(frame) ? 9 : 3.5, 0, 2 * Math.PI);
        context.fill();
      });
    },
  };
}
