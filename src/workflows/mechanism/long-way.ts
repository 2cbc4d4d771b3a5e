// A torsion can reach its new angle either way round, and an interpolation takes only one. The other may be far lower.
import { fitOnto } from "../../geometry/superpose.js";
import { type Torsion, torsionsOf, turnBetween, twisted } from "../../geometry/torsions.js";
import { neighboursOf } from "../../molecule/bonding.js";
import type { Molecule } from "../../molecule/molecule.js";
import { NETWORK_SEARCH } from "./tuning.js";

/** The torsions outside rings that change most between two conformers. */
export function turningTorsions(start: Molecule, end: Molecule): Torsion[] {
  const size = (torsion: Torsion) => Math.abs(turnBetween(start.positions, end.positions, torsion));
  return torsionsOf(start)
    .filter(
      (torsion) => ["single", "double"].includes(torsion.kind) && size(torsion) > NETWORK_SEARCH.longWay.turn,
    )
    .sort((a, b) => size(b) - size(a))
    .slice(0, NETWORK_SEARCH.longWay.count);
}

/** So many frames from one conformer to another, the last included, on which one torsion takes the longer way and all others the shorter. */
export function framesTheLongWay([start, end]: Molecule[], chosen: Torsion, count: number): Molecule[] {
  const neighbours = neighboursOf(start);
  const turns = torsionsOf(start, neighbours)
    .filter(({ kind }) => kind !== "ring")
    .map((torsion) => {
      const turn = turnBetween(start.positions, end.positions, torsion);
      return {
        torsion,
        turn: `${torsion.atoms}` === `${chosen.atoms}` ? turn - 2 * Math.PI * Math.sign(turn) : turn,
      };
    });
  const turned = ({ positions }: Molecule, share: number) =>
    turns.reduce((at, { torsion, turn }) => twisted(at, neighbours, torsion, share * turn), positions);
  let previous = start.positions;
  return Array.from({ length: count }, (_, k) => {
    const share = (k + 1) / count;
    // The two ends differ in their rings and angles too, so each frame is a blend of both, turned to the same torsions.
    const forth = turned(start, share);
    const back = fitOnto(turned(end, share - 1), forth).positions;
    const blend = forth.map((value, at) => (1 - share) * value + share * back[at]);
    previous = fitOnto(blend, previous).positions;
    return Object.assign(start.copy(), { positions: previous });
  });
}
