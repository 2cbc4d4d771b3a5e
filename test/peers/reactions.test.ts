// The bounds are the figures of docs/performance.md, with a small margin.
import { findBarrier, findMechanism, lennardJones } from "birkhoff";
import { expect, test } from "vitest";
import { SETS, elementary, halfOf, hardReactions, loose } from "../support/barrier-sets.js";
import { linksConfirmed } from "../support/confirm.js";
import { data } from "../support/peers.js";
import { scoreBarriers, scoreMechanisms, scoreSaddles } from "../support/scores.js";

const LONG = 600_000;

test(
  "of 119 elementary steps at least 113 are right, and none is wrong without a warning",
  async () => {
    const { right, silent, calls } = await scoreBarriers(elementary());
    expect(right).toBeGreaterThanOrEqual(113);
    expect(silent).toBe(0);
    expect(calls).toBeLessThan(70);
  },
  LONG,
);

// The listed saddles of these two join their ends, by the descents of the program that found them.
test.each([
  ["a saddle that has the bonds of one end", 116, {}],
  ["a saddle above a fork, when verified,", 12, { verify: true }],
])(
  "%s is seen to join the ends",
  async (_, index, options) => {
    const { start, end, potential, saddle } = elementary()[index];
    expect(await findBarrier(start, end, { potential, ...options })).toMatchObject({
      saddleEnergy: expect.closeTo(saddle, 2),
      joinsEnds: true,
      warnings: [],
    });
  },
  LONG,
);

test(
  "their saddles are recovered from noise",
  async () => {
    const { recovered, calls } = await scoreSaddles(elementary());
    expect(recovered).toBeGreaterThanOrEqual(117);
    expect(calls).toBeLessThan(36);
  },
  LONG,
);

test(
  "each hard reaction gets a joined mechanism, and its barrier takes under 250 calls on average",
  async () => {
    expect((await scoreMechanisms(hardReactions())).joined).toHaveLength(6);
    const { silent, calls } = await scoreBarriers(hardReactions());
    expect([silent, calls < 250]).toEqual([0, true]);
  },
  LONG,
);

test(
  "loose ends get mechanisms, whose links libxtb confirms",
  async () => {
    const { joined, low, calls } = await scoreMechanisms(halfOf(loose(), "regression"));
    expect(joined.length).toBeGreaterThanOrEqual(48);
    expect(low).toBeGreaterThanOrEqual(43);
    expect(calls).toBeLessThan(500);
    // A descent by libxtb takes over a second.
    const links = linksConfirmed(joined.slice(0, 10));
    expect(links.filter((confirmed) => !confirmed).length).toBeLessThanOrEqual(1);
  },
  LONG,
);

test.each([27, 51, 53])(
  "the heptamer's product %i gets a warning from barrier, and a chain from mechanism",
  async (product) => {
    const { start, end, potential } = SETS["pt-heptamer"]()[product];
    const [single, chain] = [
      await findBarrier(start, end, { potential }),
      await findMechanism(start, end, { potential }),
    ];
    expect([single.joinsEnds, chain.converged, chain.steps.length > 1]).toEqual([false, true, true]);
    expect(chain.saddleEnergy).toBeLessThan(single.saddleEnergy + 0.005);
  },
  LONG,
);

test(
  "LJ38's fcc minimum is joined to its icosahedral one, no higher than in OPTIM's chain",
  async () => {
    const frames = data("lj-clusters/lj38-triples.xyz");
    const { converged, energies, saddleEnergy, forceCalls } = await findMechanism(frames[2], frames[12], {
      potential: lennardJones(),
    });
    expect([converged, energies[0].toFixed(3), energies.at(-1).toFixed(3)]).toEqual([
      true,
      "-173.928",
      "-173.252",
    ]);
    expect(saddleEnergy).toBeLessThan(-168.277);
    expect(forceCalls).toBeLessThan(20_000);
  },
  LONG,
);
