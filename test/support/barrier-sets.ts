// The public sets of barriers: each case has its ends, its potential, and the saddle's energy where that is known.
import { readFileSync, readdirSync } from "node:fs";
import { emt, gfn2, lennardJones, morse, muellerBrown, units } from "birkhoff";
import { HEPTAMER, data, dataEnds, dataPath } from "./peers.js";
import { muellerBrownMinima } from "./structures.js";

const table = (name) =>
  readFileSync(dataPath(name), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
const EON = [0.601, 0.62, 0.986, 0.987, 0.989, 1.196, 1.207, 1.481, 1.483, 1.491, 1.493, 1.512, 1.513];

export const SETS = {
  "mueller-brown": () => {
    const [a, b, c] = muellerBrownMinima();
    return [
      [a, b, -40.664844],
      [b, c, -72.24894],
    ].map(([start, end, saddle], name) => ({
      name,
      start,
      end,
      potential: muellerBrown(),
      saddle,
      within: 1e-5,
    }));
  },
  "au-on-al100": () => {
    const [start, end] = dataEnds("au-on-al100");
    return [{ name: "hop", start, end, potential: emt(), saddle: 3.31425 + 0.37446, within: 5e-5 }];
  },
  "pt-heptamer": () => {
    const [start] = data("pt-heptamer/reactant.xyz");
    const potential = morse(HEPTAMER);
    return table("pt-heptamer/barriers.tsv").map(([name, , barrier]) => {
      const published = EON.find((value) => Math.abs(value - barrier) < 0.0011);
      return {
        name,
        start,
        end: data(`pt-heptamer/product_${name}.xyz`)[0],
        potential,
        saddle: published && published - 1775.79115,
        within: 0.002,
        computed: barrier - 1775.79115,
      };
    });
  },
  lj38: () => {
    const frames = data("lj-clusters/lj38-triples.xyz");
    return Array.from({ length: frames.length / 3 }, (_, k) => ({
      name: k,
      start: frames[3 * k],
      end: frames[3 * k + 2],
      potential: lennardJones(),
      saddle: frames[3 * k + 1].info.get("energy"),
      within: 1e-4,
    }));
  },
  reactions: () =>
    table("reactions/energies.tsv").map(([name, , charge, , saddle]) => {
      const [start, , end] = data(`reactions/${name}`);
      return {
        name,
        start,
        end,
        potential: gfn2({ charge: Number(charge) }),
        saddle: saddle * units.hartree,
        within: 0.01,
      };
    }),
};

/** Reactions under GFN2, from files of reactant, saddle and product. */
export function reactionsIn(...names) {
  const frames = names.flatMap((name) => data(name));
  return Array.from({ length: frames.length / 3 }, (_, k) => {
    const [start, top, end] = frames.slice(3 * k, 3 * k + 3);
    const potential = gfn2();
    return {
      name: top.info.get("reaction") ?? names[k],
      start,
      top,
      end,
      potential,
      saddle: potential.evaluate(top).energy,
      within: 0.01,
    };
  });
}

/** The searches were developed on the even members of each organic set, and never on the odd ones. */
export const halfOf = (cases, half) => cases.filter((_, k) => k % 2 === Number(half === "regression"));
export const elementary = () => reactionsIn("organic/elementary.xyz");
export const loose = () => reactionsIn("organic/loose.xyz");
export const hardReactions = () =>
  reactionsIn(...readdirSync(dataPath("hard-reactions")).map((name) => `hard-reactions/${name}`));
