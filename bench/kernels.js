import { curve_shorten } from "birkhoff/geometricmd";
import { Arena } from "../dist/wasm/arena.js";
import { curveLength, generatePoints, makeReflector } from "../dist/wasm/geodesic.js";
import * as plain from "../test/support/plain-kernels.ts";
import { random } from "../test/support/structures.ts";
import { inTurns, ratio, seconds } from "./measure.js";

const SIZE = 1029;
const TOTAL = 11;

export async function kernels() {
  const next = random(1);
  const filled = (length) => Float64Array.from({ length }, () => 1 + next());
  const [x, start, end, mass, slope] = [(TOTAL - 2) * (SIZE - 1), SIZE, SIZE, SIZE, SIZE].map(filled);
  const metric = () => [3, slope];

  // As a solver calls it, but with every input copied in and the gradient copied out.
  const arena = new Arena();
  const gradient = new Float64Array(x.length);
  const kernel = () =>
    arena.scoped(() => {
      const chord = {
        start: arena.copyOf(start),
        end: arena.copyOf(end),
        rotation: arena.vector(SIZE),
        total: TOTAL,
      };
      const shifts = arena.copyOf(x);
      makeReflector(chord.rotation, chord.start, chord.end);
      const points = generatePoints(arena.vector(TOTAL * SIZE), shifts, chord);
      const slopes = arena.vector(TOTAL * SIZE);
      for (let i = 0; i < TOTAL; i++) slopes.data.set(slope, i * SIZE);
      curveLength(
        arena,
        shifts,
        { points, values: arena.vector(TOTAL).fill(3), slopes },
        arena.copyOf(mass),
        chord,
      );
      gradient.set(shifts.data);
    });
  const baseline = () => seconds(() => plain.length(x, start, end, mass, TOTAL, metric));
  const job = "Length and gradient, d = 1029, 11 points";
  ratio(job, "plain TypeScript", await inTurns(() => seconds(kernel), baseline));
  const exported = () =>
    seconds(() => curve_shorten.length(x, start, end, mass, null, TOTAL, SIZE - 1, metric));
  ratio("The same through `curve_shorten.length`", "plain TypeScript", await inTurns(exported, baseline));
}
