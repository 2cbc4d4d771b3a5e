import type { Operation, Operations } from "./operations.js";

/** The search keeps the best group that it has found within this many compositions. */
const MAX_WORK = 2e7;

/**
 * The largest group among operations that each pass the tolerance; of equal ones, that which fits best. Near the
 * tolerance they need not all form one, for the product of two that pass may fail.
 */
export function largestGroup({ list, compose }: Operations): Operation[] {
  let work = 0;
  const generate = (generators: number[]) => {
    const members = new Set([0]);
    for (const member of members) {
      for (const generator of generators) {
        const next = compose(member, generator);
        work++;
        if (next < 0) return undefined;
        members.add(next);
      }
    }
    return members;
  };
  const worst = (members: Set<number>) => Math.max(...[...members].map((index) => list[index].deviation));

  let best = new Set([0]);
  const seen = new Set<string>();
  // Depth first, so that when all the operations do form a group, it is reached in a few steps.
  const extend = (members: Set<number>, generators: number[]) => {
    for (let index = 1; index < list.length && best.size < list.length && work < MAX_WORK; index++) {
      const grown = members.has(index) ? undefined : generate([...generators, index]);
      const key = grown && [...grown].sort((a, b) => a - b).join();
      if (!grown || !key || seen.has(key)) continue;
      seen.add(key);
      if (grown.size > best.size || (grown.size === best.size && worst(grown) < worst(best))) best = grown;
      extend(grown, [...generators, index]);
    }
  };
  extend(best, []);
  return [...best].map((index) => list[index]);
}
