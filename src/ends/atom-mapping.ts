// Atom mapping by the least chemical distance (Jochum, Gasteiger and Ugi, Angew. Chem. Int. Ed. 19, 495): the pairings
// of two sides' atoms that break and form the fewest bonds, by iterative deepening. Plain hydrogens are only counted.

export interface Graph {
  /** Only atoms of one colour are paired. 1 is a plain hydrogen. */
  colours: ArrayLike<number>;
  neighbours: number[][];
}

/** For each atom of the first side its partner in the second; −1 for a plain hydrogen. */
export type Partners = number[];

export interface Mappings {
  /** By rising count of bonds that change. */
  found: { partners: Partners; changes: number }[];
  /** False if the search reached its limit, so that a pairing with fewer changes may exist. */
  proven: boolean;
}

/** The limit of time is a count of trial pairings, about a second's worth, so that a run repeats. */
const MAX_TRIALS = 1e7;
const MAX_FOUND = 5000;
/** Counts of hydrogens are told apart up to this. */
const MOST_HYDROGENS = 4;

function skeletonOf({ colours, neighbours }: Graph) {
  const heavy = neighbours.map((list) => list.filter((other) => colours[other] !== 1));
  return {
    heavy,
    atoms: [...heavy.keys()].filter((atom) => colours[atom] !== 1),
    hydrogens: neighbours.map((list, atom) => Math.min(MOST_HYDROGENS, list.length - heavy[atom].length)),
    /** Of each atom's neighbours, how many have no partner yet. */
    open: heavy.map((list) => list.length),
    partners: heavy.map(() => -1),
  };
}

/** @param slack Pairings with up to this many more changes than the least are found too. @param most None with more is sought. */
export function mapAtoms(first: Graph, second: Graph, slack = 0, most = Infinity): Mappings {
  const [a, b] = [first, second].map(skeletonOf);
  const kinds = [...new Set(a.atoms.map((atom) => first.colours[atom]))];
  const choices = kinds.map((colour) => b.atoms.filter((atom) => second.colours[atom] === colour));
  const kindOf = a.heavy.map((_, atom) => kinds.indexOf(first.colours[atom]));
  // Neighbours follow each other, from the rarest atom on, so that a wrong pairing costs at once.
  const order = new Set<number>();
  for (const root of [...a.atoms].sort((i, j) => choices[kindOf[i]].length - choices[kindOf[j]].length)) {
    const reached = new Set(order.has(root) ? [] : [root]);
    for (const atom of reached) for (const other of (order.add(atom), a.heavy[atom])) reached.add(other);
  }
  const sequence = [...order];
  // For each colour and count, how many more unpaired atoms have over that many hydrogens in the first side.
  const surplus = new Int32Array(kinds.length * MOST_HYDROGENS);
  const count = (kind: number, hydrogens: number, step: number) => {
    let change = 0;
    for (let at = kind * MOST_HYDROGENS, end = at + hydrogens; at < end; at++)
      change += -Math.abs(surplus[at]) + Math.abs((surplus[at] += step));
    return change;
  };
  let [inner, least] = [0, 0];
  for (const i of a.atoms)
    [inner, least] = [inner + a.open[i] / 2, least + count(kindOf[i], a.hydrogens[i], 1)];
  choices.forEach((list, kind) =>
    list.forEach((j) => ([inner, least] = [inner - b.open[j] / 2, least + count(kind, b.hydrogens[j], -1)])),
  );

  /**
   * Pairs i with j (step 1) or parts them (−1), and returns the rise in the lower bound. That holds the changes among
   * paired atoms, and what the counts of open bonds and hydrogens show must still come.
   */
  const pair = (i: number, j: number, step: number) => {
    let rise = Math.abs(a.hydrogens[i] - b.hydrogens[j]) + Math.abs(a.open[i] - b.open[j]) - Math.abs(inner);
    inner -= step * (a.open[i] - b.open[j]);
    rise +=
      Math.abs(inner) + count(kindOf[i], a.hydrogens[i], -step) + count(kindOf[i], b.hydrogens[j], step);
    for (const k of a.heavy[i]) {
      const l = a.partners[k];
      if (l >= 0)
        rise +=
          Number(!b.heavy[j].includes(l)) -
          Math.abs(a.open[k] - b.open[l]) +
          Math.abs(a.open[k] - step - b.open[l]);
      a.open[k] -= step;
    }
    for (const l of b.heavy[j]) {
      const k = b.partners[l];
      if (k >= 0)
        rise +=
          Number(!a.heavy[i].includes(k)) -
          Math.abs(a.open[k] - b.open[l]) +
          Math.abs(a.open[k] - b.open[l] + step);
      b.open[l] -= step;
    }
    a.partners[i] = step > 0 ? j : -1;
    b.partners[j] = step > 0 ? i : -1;
    return rise;
  };

  const found: Mappings["found"] = [];
  let trials = 0;
  /** Finds the pairings with just `bound` changes; or, with no bound, follows the cheapest choice to one. */
  const extend = (depth: number, changes: number, bound?: number) => {
    const i = sequence[depth];
    if (i === undefined)
      return void (changes === (bound ?? changes) && found.push({ partners: [...a.partners], changes }));
    let cheapest = [-1, Infinity];
    for (const j of choices[kindOf[i]]) {
      if (b.partners[j] >= 0) continue;
      if (bound !== undefined && (++trials > MAX_TRIALS || found.length >= MAX_FOUND)) return;
      const total = changes + pair(i, j, 1);
      if (total <= (bound ?? -1)) extend(depth + 1, total, bound);
      else if (total < cheapest[1]) cheapest = [j, total];
      pair(i, j, -1);
    }
    if (bound === undefined) extend(depth + 1, changes + pair(i, cheapest[0], 1));
  };
  least += Math.abs(inner);
  // Each bond more that breaks needs one more that forms.
  for (
    let bound = least;
    bound <= Math.min(most, (found[0]?.changes ?? Infinity) + slack) && trials <= MAX_TRIALS;
    bound += 2
  )
    extend(0, least, bound);
  const proven = found.length > 0 || trials <= MAX_TRIALS;
  if (!proven && most === Infinity) extend(0, least);
  return { found, proven };
}

/** The same for pairings that a symmetry of either side turns into each other: Morgan's numbers on the union of the sides. */
export function mappingKey(first: Graph, second: Graph, partners: Partners): number {
  const mix = (value: number) => Math.imul(value ^ (value >>> 15), 0x2c1b3c6d) + 0x9e3779b9;
  const around = ({ colours, neighbours }: Graph, atom: number, value: (other: number) => number) =>
    neighbours[atom].reduce((sum, other) => (sum + mix(colours[other] === 1 ? 1 : value(other))) | 0, 0);
  const owners: number[] = [];
  partners.forEach((j, i) => (owners[j] = i));
  let numbers = partners.map((_, i) => first.colours[i]);
  for (let round = 0; round < 8; round++) {
    const last = numbers;
    numbers = partners.map((j, i) =>
      j < 0
        ? 0
        : mix(
            mix(mix(last[i]) + around(first, i, (k) => last[k])) + around(second, j, (l) => last[owners[l]]),
          ),
    );
  }
  return numbers.reduce((sum, value) => (sum + mix(value)) | 0, 0);
}
