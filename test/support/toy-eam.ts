/** The text of an EAM file for Cu and Ag with smooth closed-form tables; `fs` makes each pair's density differ. */
export function toyEam(kind) {
  const [points, cutoff] = [2000, 5];
  const table = (step, f) =>
    Array.from({ length: points }, (_, k) => f(k * step).toExponential(14)).join("\n");
  const radial = (f) => table(cutoff / (points - 1), f);
  const grid = `${points} 0.01 ${points} ${cutoff / (points - 1)} ${cutoff}`;
  if (kind === "funcfl")
    return [
      "toy",
      "29 63.546 3.6 fcc",
      grid,
      table(0.01, toy.embed(0)),
      radial(toy.charge),
      radial(toy.density(0, 0)),
    ].join("\n");
  const element = (a) => [
    ["29 63.546 3.6 fcc", "47 107.87 4.1 fcc"][a],
    table(0.01, toy.embed(a)),
    ...(kind === "fs" ? [0, 1] : [0]).map((b) => radial(toy.density(a, b))),
  ];
  const pairs = [0, 1, 2].map((sum) => radial((r) => r * toy.pair(sum)(r)));
  return ["toy", "", "", "2 Cu Ag", grid, ...element(0), ...element(1), ...pairs].join("\n");
}

const fade = (r) => Math.max(0, 1 - r / 5) ** 4;

export const toy = {
  embed: (a) => (rho) => (0.05 * rho - 1 - a) * rho,
  /** What an atom of element a gives one of element b. */
  density: (a, b) => (r) => (2 + a + 0.5 * b) * fade(r),
  /** By the sum of the two elements' indices. */
  pair: (sum) => (r) => (5 + sum) * fade(r),
  charge: (r) => 2 * fade(r),
};
