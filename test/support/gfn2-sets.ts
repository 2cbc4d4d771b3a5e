// The structures on which GFN2 is compared with libxtb.
import { readFileSync } from "node:fs";
import { Molecule, element } from "birkhoff";
import { data, dataPath } from "./peers.js";
import { random, rattled, tumbled } from "./structures.js";

const withState = (molecule, charge, spin) => (
  molecule.info.set("charge", charge).set("spin", spin),
  molecule
);

/** xtb's own results, in atomic units. */
export function referenceCases() {
  const { cases } = JSON.parse(readFileSync(dataPath("../gfn2/cases.json"), "utf8"));
  return cases.map((one) => ({
    ...one,
    molecule: withState(
      new Molecule({ numbers: one.numbers, positions: one.positions, name: one.name }),
      one.charge,
      one.unpaired,
    ),
  }));
}

/** The hydride and the fluoride of each element, at their covalent distance and in the lowest spin. */
export function diatomics() {
  return Array.from({ length: 86 }, (_, k) => k + 1).flatMap((number) =>
    [1, 9].map((partner) => {
      const [a, b] = [element(number), element(partner)];
      const positions = [0, 0, 0, a.covalentRadius + b.covalentRadius, 0, 0];
      const pair = new Molecule({ numbers: [number, partner], positions, name: a.symbol + b.symbol });
      return withState(tumbled(pair, number), 0, number > 57 && number < 72 ? 0 : (number + 1) % 2);
    }),
  );
}

export function organicFrames() {
  return ["elementary", "loose"].flatMap((name) => data(`organic/${name}.xyz`)).map(tumbled);
}

/** Organic frames and the reference cases in turn, with each coordinate moved by up to 0.3 Å. */
export function distortions(count) {
  const next = random(7);
  const pools = [
    organicFrames(),
    referenceCases()
      .map(({ molecule }) => molecule)
      .filter(({ atomCount }) => atomCount > 1),
  ];
  return Array.from({ length: count }, (_, k) =>
    rattled(pools[k % 2][Math.floor(next() * pools[k % 2].length)], 0.3, k),
  );
}
