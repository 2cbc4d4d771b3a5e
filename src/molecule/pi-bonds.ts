// Pairs off the free valences of bonded atoms into π bonds, as few as possible being left over: a maximum matching.

/** One search for an alternating path visits at most this many bonds. Real molecules need a few dozen. */
const MAX_VISITS = 20_000;
const MAX_PATH = 500;
const MAX_PI_BONDS = 2;

export class PiBonds {
  /** The π bonds between each atom and each of its neighbours, laid out as `neighbours`. */
  private readonly counts: number[][];

  /**
   * @param neighbours For each atom, those with which it may share a π bond, the likeliest first.
   * @param free Each atom's free valences. They are used up as bonds are made.
   */
  constructor(
    private readonly neighbours: number[][],
    readonly free: number[],
  ) {
    this.counts = neighbours.map((list) => list.map(() => 0));
  }

  between(first: number, second: number): number {
    return this.counts[first][this.neighbours[first].indexOf(second)] ?? 0;
  }

  /** Adds so many π bonds between two neighbours, or takes them away. */
  add(first: number, second: number, count: number): void {
    this.counts[first][this.neighbours[first].indexOf(second)] += count;
    this.counts[second][this.neighbours[second].indexOf(first)] += count;
    this.free[first] -= count;
    this.free[second] -= count;
  }

  /** Makes all the bonds that it can: first those of the atoms with one choice (Karp and Sipser's rule), then by shifting others. */
  pairOff(): this {
    const { neighbours, free } = this;
    const choices = (atom: number) =>
      free[atom] > 0
        ? neighbours[atom].filter((other) => free[other] > 0 && this.between(atom, other) < MAX_PI_BONDS)
        : [];
    const isForced = (atom: number) => choices(atom).length === 1;
    const forced = [...free.keys()].filter(isForced);
    for (let next = 0; next < free.length;) {
      const atom = forced.pop() ?? next;
      const [partner] = choices(atom);
      if (partner === undefined) {
        if (atom === next) next++;
        continue;
      }
      this.add(atom, partner, 1);
      forced.push(...[atom, ...neighbours[atom], ...neighbours[partner]].filter(isForced));
    }
    for (const atom of free.keys())
      while (free[atom] > 0 && this.shiftTowards(atom, (other) => free[other] > 0) !== undefined);
    return this;
  }

  /**
   * Gives `start` one more π bond, by moving π bonds along an alternating path that ends at an atom which `accepts`.
   * That atom gains one too, and is returned.
   */
  shiftTowards(start: number, accepts: (atom: number) => boolean): number | undefined {
    const path = [start];
    let visits = 0;
    const open = (atom: number) => this.neighbours[atom].filter((other) => !path.includes(other));
    const extend = (atom: number): boolean => {
      const gaining = open(atom).filter((other) => this.between(atom, other) < MAX_PI_BONDS);
      const end = gaining.find(accepts);
      if (end !== undefined) return path.push(end) > 0;
      for (const middle of path.length < MAX_PATH ? gaining : [])
        for (const losing of open(middle).filter((other) => this.between(middle, other) > 0)) {
          if (++visits > MAX_VISITS) return false;
          path.push(middle, losing);
          if (extend(losing)) return true;
          path.length -= 2;
        }
      return false;
    };
    if (!extend(start)) return undefined;
    for (let k = 1; k < path.length; k++) this.add(path[k - 1], path[k], k % 2 ? 1 : -1);
    return path.at(-1);
  }
}
