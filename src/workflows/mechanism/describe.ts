// A step in a chemist's words.
import { angleOf, invertedCentres, torsionsOf, turnBetween } from "../../geometry/torsions.js";
import { length, minus, pointAt } from "../../math/vec3.js";
import { type Pair, bondsGained, hasChemicalBonds, neighboursOf } from "../../molecule/bonding.js";
import type { Molecule } from "../../molecule/molecule.js";

/** A description lists this many bonds of a kind, and this many torsions. */
const MAX_LISTED = { bonds: 6, torsions: 2 };
/** A smaller change of a torsion, in radians, is not worth a word. */
const LEAST_TURN = 0.35;

export interface Change {
  /** Pairs of atoms, by index. */
  formed: Pair[];
  broken: Pair[];
  /** In words. An atom is its symbol and its index, or its symbol, a colon and its map number if the SMILES gave one. */
  description: string;
}

/** Such as "forms C0–C5", or false if there are no pairs. */
function bondList(nameOf: (atom: number) => string, verb: string, pairs: Pair[]): string | false {
  const named = pairs.slice(0, MAX_LISTED.bonds).map((pair) => pair.map(nameOf).join("–"));
  const more = pairs.length - named.length;
  return pairs.length > 0 && `${verb} ${named.join(" ")}${more > 0 ? ` and ${more} more` : ""}`;
}

function turnsOf(
  before: Molecule,
  top: Molecule | undefined,
  after: Molecule,
  nameOf: (atom: number) => string,
): string[] {
  const [from, over, to] = [before, top ?? before, after].map(({ positions }) => positions);
  const degrees = (angle: number) => `${Math.round((180 * angle) / Math.PI)}°`.replace("-", "−");
  const turns = torsionsOf(before)
    .map((torsion) => ({
      torsion,
      size: Math.abs(turnBetween(from, over, torsion) + turnBetween(over, to, torsion)),
    }))
    .filter(({ size }) => size > LEAST_TURN)
    .sort(
      (a, b) => Number(a.torsion.kind === "rotor") - Number(b.torsion.kind === "rotor") || b.size - a.size,
    );
  return turns.slice(0, turns[0]?.torsion.kind === "ring" ? 1 : MAX_LISTED.torsions).map(({ torsion }) => {
    const [bond, through] = [
      torsion.atoms.slice(1, 3).map(nameOf).join("–"),
      top ? ` through ${degrees(angleOf(over, torsion))}` : "",
    ];
    const angles = `from ${degrees(angleOf(from, torsion))}${through} to ${degrees(angleOf(to, torsion))}`;
    return torsion.kind === "ring"
      ? `puckers the ring, turning ${bond} ${angles}`
      : `turns ${bond} ${angles}`;
  });
}

function furthestMove(before: Molecule, after: Molecule, nameOf: (atom: number) => string): string {
  const moves = Array.from(before.numbers, (_, atom) =>
    length(minus(pointAt(after.positions, atom), pointAt(before.positions, atom))),
  );
  const atom = moves.reduce((best, move, k) => (move > moves[best] ? k : best), 0);
  return `moves ${nameOf(atom)} furthest, by ${moves[atom].toFixed(1)} Å`;
}

/** @param mapNumbers For each atom, the user's, or 0. */
export function changeBetween(
  before: Molecule,
  top: Molecule | undefined,
  after: Molecule,
  mapNumbers: number[] = [],
): Change {
  const nameOf = (atom: number) =>
    mapNumbers[atom] ? `${before.symbols[atom]}:${mapNumbers[atom]}` : `${before.atomAt(atom)}`;
  const [was, is] = [before, after].map(neighboursOf);
  const [formed, broken] = [bondsGained(was, is), bondsGained(is, was)];
  const isMolecule = hasChemicalBonds(before);
  const moving = [...was.keys()].filter(
    (atom) =>
      before.numbers[atom] === 1 &&
      was[atom].length === 1 &&
      is[atom].length === 1 &&
      was[atom][0] !== is[atom][0],
  );
  const others = (pairs: Pair[]) => pairs.filter((pair) => !pair.some((atom) => moving.includes(atom)));
  const reacts = formed.length + broken.length > 0;
  const inverted = isMolecule
    ? [...invertedCentres(before, after, 4), ...(reacts ? [] : invertedCentres(before, after, 3))]
    : [];
  const phrases = [
    bondList(nameOf, "forms", others(formed)),
    bondList(nameOf, "breaks", others(broken)),
    ...moving.map((atom) => `moves ${nameOf(atom)} from ${nameOf(was[atom][0])} to ${nameOf(is[atom][0])}`),
    inverted.length > 0 && `inverts ${inverted.map(nameOf).join(" and ")}`,
    ...(isMolecule && !reacts && inverted.length === 0 ? turnsOf(before, top, after, nameOf) : []),
  ].filter(Boolean);
  return { formed, broken, description: phrases.join("; ") || furthestMove(before, after, nameOf) };
}
