import { Molecule, findBarrier, findMechanism, gfn2, interpolate, relax } from "birkhoff";
import { expect, test } from "vitest";
import { mapAtoms } from "../../src/ends/atom-mapping.js";
import { bondsGained, neighboursOf } from "../../src/molecule/bonding.js";
import { selectAtoms } from "../../src/molecule/select.js";
import { drawn } from "../support/drawn.js";
import { random, tumbled } from "../support/structures.js";

const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item) =>
        permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );

/** Six heavy atoms of two colours with random bonds, and four hydrogens on them. */
function randomGraph(next, heavy = 6, chance = 0.35) {
  const colours = [...Array.from({ length: heavy }, (_, k) => (k < 2 ? 8 : 6)), 1, 1, 1, 1];
  const neighbours = colours.map(() => []);
  const join = (i, j) => [neighbours[i].push(j), neighbours[j].push(i)];
  colours.forEach((colour, i) => {
    if (colour === 1) join(i, Math.floor(heavy * next()));
    else for (let j = 0; j < i; j++) if (next() < chance) join(i, j);
  });
  return { colours, neighbours };
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])(
  "the mapping finds all of the least changes that trying every order does (%i)",
  (seed) => {
    const next = random(seed);
    const [first, second] = [randomGraph(next), randomGraph(next)];
    const hydrogens = ({ neighbours }, atom) => neighbours[atom].filter((other) => other > 5).length;
    const changesOf = (order) =>
      order.reduce(
        (sum, j, i) =>
          sum +
          Math.abs(hydrogens(first, i) - hydrogens(second, j)) +
          order.filter(
            (l, k) => k < i && first.neighbours[i].includes(k) !== second.neighbours[j].includes(l),
          ).length,
        0,
      );
    const all = permutations([0, 1]).flatMap((oxygens) =>
      permutations([2, 3, 4, 5]).map((carbons) => changesOf([...oxygens, ...carbons])),
    );
    const least = Math.min(...all);
    const { found, proven } = mapAtoms(first, second, 2);
    expect([proven, found.map(({ changes }) => changes)]).toEqual([
      true,
      all.filter((count) => count <= least + 2).sort((a, b) => a - b),
    ]);
    expect(found.map(({ partners }) => changesOf(partners.slice(0, 6)))).toEqual(
      found.map(({ changes }) => changes),
    );
  },
);

test("sides with nothing in common reach the limit, and still get a mapping", () => {
  const next = random(1);
  const { found, proven } = mapAtoms(randomGraph(next, 40, 0.07), randomGraph(next, 40, 0.07));
  expect([proven, new Set(found[0].partners.slice(0, 40)).size]).toEqual([false, 40]);
});

function shuffled(molecule, seed) {
  const next = random(seed);
  const order = [...molecule.numbers.keys()].map((atom) => [next(), atom]).sort((a, b) => a[0] - b[0]);
  const { numbers, positions } = tumbled(selectAtoms(molecule, [order.map(([, atom]) => atom)]), seed);
  return new Molecule({ numbers, positions });
}

test.each([
  ["C=CCOC=C", "C=CCCC=O", 2],
  ["CCCCCC(C)=O", "CCCCC=C(C)O", 2],
  ["CC(C)CC1CCC1O", "CC(C)CCCCC=O", 3],
])("%s and %s, drawn apart, are matched with %i changes", async (first, second, count) => {
  for (const seed of [1, 2, 3]) {
    const { frames } = await interpolate(
      await drawn(first, seed),
      shuffled(await drawn(second, seed + 5), seed),
      { matchAtoms: true, nodes: 3 },
    );
    const [before, after] = [frames[0], frames[2]].map(neighboursOf);
    expect(bondsGained(before, after).length + bondsGained(after, before).length).toBe(count);
  }
});

test("no methyl group is turned inside out by the order of its hydrogens", async () => {
  for (const seed of [1, 2, 3]) {
    const ends = [await drawn("CC=O", seed), shuffled(await drawn("C=CO", seed), seed)];
    expect(
      (await findBarrier(...ends, { potential: gfn2(), matchAtoms: true, relaxEnds: true })).barrier,
    ).toBeCloseTo(2.92, 1);
  }
});

test("between ends that were drawn apart, a mechanism finds the fold and the mapping of the lowest route", async () => {
  // The [3,3] shift and the [1,3] shift both break one bond and form one.
  const ends = [await drawn("C=CC(O)CC=C", 1), shuffled(await drawn("OC=CCCC=C", 2), 1)];
  const { barrier, frames, energies, converged } = await findMechanism(...ends, {
    potential: gfn2(),
    matchAtoms: true,
  });
  expect([converged, barrier < 1]).toEqual([true, true]);
  for (const k of [0, -1]) {
    expect(energies.at(k)).toBeCloseTo((await relax(ends.at(k), { potential: gfn2() })).energy, 1);
    expect(neighboursOf(frames.at(k))).toEqual(neighboursOf(frames.at(k ? -2 : 1)));
  }
});
