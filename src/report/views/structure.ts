// Balls and sticks on a plain canvas, which needs no WebGL and adds a few kilobytes to a report.
import { rowsOfThree } from "../../math/mat3.js";
import { type Vec3, cornersOf, dot, length, minus, plus, pointAt, times, unit } from "../../math/vec3.js";
import type { Scene } from "../view-data.js";
import { html } from "./dom.js";
import { positionsAt } from "./tween.js";

const SIZE = 900;
/** Sticks are left out past this many atoms, since all the pairs are tested for each picture. */
const MAX_STICK_ATOMS = 700;
const COLOURS = new Map(
  Object.entries({
    H: "#e8e8e8",
    C: "#555c66",
    N: "#3457d5",
    O: "#d9342b",
    F: "#8fd14f",
    Cl: "#2fb344",
    Br: "#8c2d19",
    S: "#e0c020",
    P: "#f08020",
    Cu: "#c87f45",
    Au: "#e8b923",
    Al: "#b5adb0",
    Ag: "#c4c8cf",
    Pt: "#a9b0c4",
  }),
);
const [FORMS, BREAKS] = ["#00875a", "#d12d1f"];
const TURNS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export interface Picture {
  element: HTMLElement;
  /** The frame need not be whole. */
  show(scene: Scene, frame: number): void;
}

const colourOf = (symbol: string) =>
  COLOURS.get(symbol) ??
  `hsl(${(symbol.charCodeAt(0) * 47 + (symbol.charCodeAt(1) || 0) * 29) % 360} 45% 58%)`;

function cellEdges(cell: number[] | undefined): [Vec3, Vec3][] {
  const corner = (bits: number) =>
    [0, 1, 2].reduce<Vec3>(
      (sum, axis) => plus(sum, pointAt(cell as number[], axis), (bits >> axis) & 1),
      [0, 0, 0],
    );
  return (cell ? [0, 1, 2, 3, 4, 5, 6, 7] : []).flatMap((bits) =>
    [1, 2, 4].filter((bit) => !(bits & bit)).map((bit): [Vec3, Vec3] => [corner(bits), corner(bits | bit)]),
  );
}

/** A sphere round the atoms of every frame, so that the view stays still while they play. */
function boundsOf({ frames, radii }: Scene): { centre: Vec3; radius: number } {
  const points = frames.flatMap(({ positions }) => rowsOfThree(positions));
  const [low, high] = cornersOf(points);
  const centre = times(plus(low, high), 0.5);
  return {
    centre,
    radius:
      points.reduce((most, point) => Math.max(most, length(minus(point, centre))), 0) +
      0.8 * radii.reduce((a, b) => Math.max(a, b)),
  };
}

export function structureView(): Picture {
  const canvas = html("canvas", {
    width: SIZE,
    height: SIZE,
    tabindex: 0,
    role: "img",
    "aria-label": "The structure. The arrow keys turn it; plus and minus zoom.",
  });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  let [yaw, pitch, zoom] = [0.35, 0.3, 1];
  let shown: { scene: Scene; frame: number; centre: Vec3; radius: number } | undefined;

  const line = (a: Vec3, b: Vec3, width: number, colour: string, dashed = false) => {
    context.setLineDash(dashed ? [1.4 * width, width] : []);
    Object.assign(context, { lineWidth: width, strokeStyle: colour });
    context.stroke(new Path2D(`M${a[0]} ${a[1]}L${b[0]} ${b[1]}`));
    context.setLineDash([]);
  };
  const label = ([x, y]: Vec3, text: string, colour: string) => {
    Object.assign(context, {
      font: "bold 30px system-ui, sans-serif",
      textAlign: "center",
      textBaseline: "middle",
    });
    Object.assign(context, { lineWidth: 9, lineJoin: "round", strokeStyle: "#fff", fillStyle: colour });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  };
  const ball = ([x, y]: Vec3, radius: number, colour: string) => {
    const shine = context.createRadialGradient(x - radius / 3, y - radius / 3, radius / 12, x, y, radius);
    shine.addColorStop(0, "#fff");
    shine.addColorStop(0.55, colour);
    Object.assign(context, { fillStyle: shine, strokeStyle: "#0006", lineWidth: 1.5 });
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  };

  const draw = () => {
    if (!shown) return;
    const { scene, frame, centre, radius } = shown;
    const { symbols, radii, changes = [] } = scene;
    const scale = (zoom * SIZE) / 2 / radius;
    // The z axis points up; the third component is the depth, towards the eye.
    const project = (point: Vec3): Vec3 => {
      const [x, y, z] = times(minus(point, centre), scale);
      const away = x * Math.sin(yaw) + y * Math.cos(yaw);
      return [
        SIZE / 2 + x * Math.cos(yaw) - y * Math.sin(yaw),
        SIZE / 2 - z * Math.cos(pitch) - away * Math.sin(pitch),
        z * Math.sin(pitch) - away * Math.cos(pitch),
      ];
    };
    const points = rowsOfThree(positionsAt(scene, frame)).map(project);
    const shapes = points.map((point, i) => ({
      depth: point[2],
      paint: () => ball(point, (0.12 + 0.42 * radii[i]) * scale, colourOf(symbols[i])),
    }));
    for (let i = 0; i < points.length && points.length <= MAX_STICK_ATOMS; i++) {
      for (let j = 0; j < i; j++) {
        const change = changes.find(({ atoms }) => atoms[0] === j && atoms[1] === i);
        const stretch = length(minus(points[i], points[j])) / (radii[i] + radii[j]) / scale;
        if (stretch > 1.2 && !change) continue;
        const colour = change ? (change.forms ? FORMS : BREAKS) : "#9aa3b0";
        shapes.push({
          depth: Math.min(points[i][2], points[j][2]) - 1,
          paint: () =>
            line(
              points[i],
              points[j],
              (change && stretch > 1.1 ? 0.07 : 0.14) * scale,
              colour,
              change && stretch > 1.1,
            ),
        });
      }
    }
    context.clearRect(0, 0, SIZE, SIZE);
    for (const [a, b] of cellEdges(scene.frames[Math.floor(frame)].cell))
      line(project(a), project(b), 2, "#7b8798");
    for (const { paint } of shapes.sort((a, b) => a.depth - b.depth)) paint();
    for (const { atoms, forms } of changes) {
      const [a, b] = atoms.map((atom) => points[atom]);
      // Beside the bond, on the side away from the middle of the picture.
      const [middle, aside] = [times(plus(a, b), 0.5), unit([a[1] - b[1], b[0] - a[0] + 1e-9, 0])];
      const outward = Math.sign(dot(aside, minus(middle, [SIZE / 2, SIZE / 2, 0]))) || 1;
      label(
        plus(middle, [70 * aside[0], 42 * aside[1], 0], outward),
        `${(length(minus(a, b)) / scale).toFixed(2)} Å`,
        forms ? FORMS : BREAKS,
      );
    }
  };

  const move = (right: number, down: number, closer = 1) => {
    [yaw, pitch, zoom] = [yaw + right, pitch + down, Math.min(20, Math.max(0.3, zoom * closer))];
    draw();
  };
  canvas.onpointermove = ({ buttons, movementX, movementY }) =>
    buttons && move(movementX / 100, movementY / 100);
  canvas.onkeydown = (event) => {
    const [turn, closer] = [TURNS[event.key], { "+": 1.2, "=": 1.2, "-": 1 / 1.2 }[event.key]];
    if (!turn && !closer) return;
    event.preventDefault();
    move(0.15 * (turn?.[0] ?? 0), 0.15 * (turn?.[1] ?? 0), closer);
  };
  return {
    element: html(
      "div",
      {},
      canvas,
      html("small", {}, "Drag, or use the arrow keys, to turn; + and − zoom."),
    ),
    show(scene, frame) {
      shown = { ...(shown?.scene === scene ? shown : boundsOf(scene)), scene, frame };
      draw();
    },
  };
}
