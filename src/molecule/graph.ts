// Walks over the bonds of a molecule, which are given as each atom's list of neighbours.

export function neighbourLists(atomCount: number, bonds: Iterable<readonly number[]>): number[][] {
  const lists = Array.from({ length: atomCount }, (): number[] => []);
  for (const [first, second] of bonds) {
    lists[first].push(second);
    lists[second].push(first);
  }
  return lists.map((list) => list.sort((a, b) => a - b));
}

/** The count of bonds from `start` to each atom that it can reach by bonds that `mayCross` allows. */
export function stepsFrom(
  neighbours: number[][],
  start: number,
  mayCross: (from: number, to: number) => boolean = () => true,
): Map<number, number> {
  const steps = new Map([[start, 0]]);
  for (const [atom, count] of steps)
    for (const other of neighbours[atom])
      if (!steps.has(other) && mayCross(atom, other)) steps.set(other, count + 1);
  return steps;
}

/** The size of the smallest ring that holds a bond, or Infinity if none does. */
export function ringSize(neighbours: number[][], first: number, second: number): number {
  const steps = stepsFrom(neighbours, first, (from, to) => from !== first || to !== second);
  return (steps.get(second) ?? Infinity) + 1;
}

/** The atoms of each separate molecule. */
export function moleculesIn(neighbours: number[][]): number[][] {
  const seen = new Set<number>();
  return neighbours.flatMap((_, first) => {
    if (seen.has(first)) return [];
    const atoms = [...stepsFrom(neighbours, first).keys()];
    for (const atom of atoms) seen.add(atom);
    return [atoms.sort((a, b) => a - b)];
  });
}

/** A number for each atom, equal for those of one colour whose surroundings are alike at every depth (Morgan, 1965). */
export function classesOf(colours: ArrayLike<number>, neighbours: number[][]): number[] {
  let classes = Array.from(colours);
  for (let count = 0, last = -1; count > last;) {
    const keys = neighbours.map(
      (list, atom) => `${classes[atom]} ${list.map((other) => classes[other]).sort()}`,
    );
    const distinct = [...new Set(keys)];
    [classes, last, count] = [keys.map((key) => distinct.indexOf(key)), count, distinct.length];
  }
  return classes;
}

/**
 * An order of the atoms that depends on the graph alone, and not on how it was numbered; and a text that is equal for
 * equal graphs. Atoms are ranked by their colours and then by their surroundings, and like atoms are told apart in turn.
 */
export function canonicalForm(
  colours: string[],
  bonds: [first: number, second: number, label: string][],
): { order: number[]; key: string } {
  const around = colours.map((): [number, string][] => []);
  for (const [i, j, label] of bonds) {
    around[i].push([j, label]);
    around[j].push([i, label]);
  }
  const ranksOf = (keys: string[]) => {
    const places = new Map([...new Set(keys)].sort().map((key, rank) => [key, rank]));
    return keys.map((key) => places.get(key) as number);
  };
  const padded = (rank: number) => String(rank).padStart(6, "0");
  const surroundings = (atom: number) =>
    `${around[atom].map(([other, label]) => `${label}:${ranks[other]}`).sort()}`;
  let ranks = ranksOf(colours);
  // Each pass splits at least one class, so there are no more passes than atoms.
  for (let classes = new Set(ranks).size; classes < colours.length; classes = new Set(ranks).size) {
    const refined = ranksOf(ranks.map((rank, atom) => `${padded(rank)} ${surroundings(atom)}`));
    const tied = ranks.indexOf(Math.min(...ranks.filter((rank, atom) => ranks.indexOf(rank) < atom)));
    ranks =
      new Set(refined).size > classes
        ? refined
        : ranksOf(ranks.map((rank, atom) => `${padded(rank)} ${Number(atom !== tied)}`));
  }
  const order = [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b]);
  return { order, key: order.map((atom) => `${colours[atom]}(${surroundings(atom)})`).join(" ") };
}
