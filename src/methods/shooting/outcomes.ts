// Counting where trajectories come from and go.
import type { Molecule } from "../../molecule/molecule.js";

export interface Passage {
  /** The basins in which it begins and ends, by index. */
  from: number;
  to: number;
  /** Its total energy, in eV. */
  energy: number;
}

/** Some frames of one trajectory. Its time is 0 at the saddle, and its energies are the potential's, in eV. */
export interface Sample {
  timesFs: number[];
  energies: number[];
  frames: Molecule[];
}

export interface Outcome {
  from: number;
  to: number;
  count: number;
}

/** Each pair of basins with its count, the commonest first. */
export function outcomesOf(passages: Passage[]): Outcome[] {
  const outcomes = new Map<string, Outcome>();
  for (const { from, to } of passages) {
    const key = `${from} ${to}`;
    outcomes.set(key, { from, to, count: (outcomes.get(key)?.count ?? 0) + 1 });
  }
  return [...outcomes.values()].sort((a, b) => b.count - a.count || a.from - b.from || a.to - b.to);
}

/**
 * The reactive flux over that of transition-state theory (Chandler, J. Chem. Phys. 68, 2959), and its standard error.
 * A trajectory counts 1 if it goes from the near side to the far one, −1 if the other way, and else 0. Basin 0 is on the
 * near side, basin 1 on the far one, and any other on the far one if more trajectories end than begin in it.
 */
export function transmissionOf(outcomes: Outcome[]): { transmission: number; transmissionError: number } {
  const sum = (term: (outcome: Outcome) => number) =>
    outcomes.reduce((total, outcome) => total + outcome.count * term(outcome), 0);
  const basins = new Set(outcomes.flatMap(({ from, to }) => [from, to]));
  const far = new Set(
    [...basins].filter((basin) =>
      basin < 2 ? basin === 1 : sum(({ from, to }) => Number(to === basin) - Number(from === basin)) > 0,
    ),
  );
  const score = ({ from, to }: Outcome) => Number(far.has(to)) - Number(far.has(from));
  const count = Math.max(
    1,
    sum(() => 1),
  );
  const transmission = sum(score) / count;
  // Shots that all agree still leave room for one that would not.
  const squares = Math.max(
    1,
    sum((outcome) => (score(outcome) - transmission) ** 2),
  );
  return { transmission, transmissionError: Math.sqrt(squares) / count };
}
