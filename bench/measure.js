import { Bench } from "tinybench";

/** The median time of a call, in seconds. */
export async function seconds(work, { time = 500, iterations = 5 } = {}) {
  const bench = new Bench({ time, iterations, warmupTime: time / 2, warmupIterations: 1, throws: true });
  const [task] = await bench.add("work", work).run();
  return task.result.latency.p50 / 1000;
}

/** Times two things in turns, so that a noisy spell falls on both, and returns the least time of each. */
export async function inTurns(ours, theirs, rounds = 3) {
  const best = [Infinity, Infinity];
  for (let round = 0; round < rounds; round++) {
    best[0] = Math.min(best[0], await ours());
    best[1] = Math.min(best[1], await theirs());
  }
  return best;
}

export function short(value) {
  return Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 6 });
}

export function duration(time) {
  return time < 1e-3 ? `${short(time * 1e6)} µs` : time < 1 ? `${short(time * 1e3)} ms` : `${short(time)} s`;
}

export function row(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

export function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}

/** One row of the table of ratios. Above 1, birkhoff is the faster. */
export function ratio(job, peer, [ours, theirs]) {
  row(job, duration(ours), peer, duration(theirs), `${short(theirs / ours)}×`);
}
