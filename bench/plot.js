// Draws docs/energies.svg: the total energy of the trajectory found at each duration.
import { writeFileSync } from "node:fs";
import { emt, findBarrier, findTrajectory } from "birkhoff";
import { adatomHop } from "../examples/adatom.js";

const [LONGEST, STEP] = [600, 5];
const x = (time) => (60 + (560 * time) / LONGEST).toFixed(1);
const y = (excess) => (210 - 60 * Math.log10(excess / 0.1)).toFixed(1);
const text = (left, top, anchor, words) =>
  `<text x="${left}" y="${top}" text-anchor="${anchor}">${words}</text>`;

export async function plot() {
  const ends = await adatomHop();
  const { saddleEnergy } = await findBarrier(...ends, { potential: emt() });
  const marks = [];
  for (let timeFs = 20; timeFs <= LONGEST; timeFs += STEP) {
    const path = await findTrajectory(...ends, {
      potential: emt(),
      timeFs,
      nodes: 48,
      maxForceCalls: 50_000,
    });
    marks.push(
      path.converged
        ? `<circle cx="${x(timeFs)}" cy="${y(path.energy - saddleEnergy)}" r="2.5" fill="#1565c0"/>`
        : `<path d="M${x(timeFs)} 284v6" stroke="#c62828"/>`,
    );
  }
  const grid = [0.01, 0.1, 1, 10, 100].map(
    (excess) => `<path d="M60 ${y(excess)}H620" stroke="#ddd"/>${text(54, +y(excess) + 4, "end", excess)}`,
  );
  const ticks = [0, 100, 200, 300, 400, 500, 600].map((time) => text(x(time), 306, "middle", time));
  const titles = [
    text(340, 326, "middle", "Duration (fs)"),
    text(10, 16, "start", "Total energy above the saddle (eV)"),
  ];
  const parts = ['<rect width="640" height="336" fill="white"/>', ...grid, ...ticks, ...titles, ...marks];
  const open =
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 336" font-family="sans-serif" font-size="12">';
  writeFileSync("docs/energies.svg", `${open}\n${parts.join("\n")}\n</svg>\n`);
}
