// When two minima count as one, and how far apart two others are. That differs between reactions, clusters and the rest.
import type { Space } from "../../coordinates/space.js";
import { broughtOnto, isReaction, separationOf } from "../../ends/compare.js";
import { exactMatch, nearMatch } from "../../ends/like-atoms.js";
import { angleOf, rotorAt, torsionsOf } from "../../geometry/torsions.js";
import {
  bondsGained,
  distanceIn,
  hasChemicalBonds,
  neighboursOf,
  sameSpecies,
} from "../../molecule/bonding.js";
import { isMolecular } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { selectAtoms } from "../../molecule/select.js";
import { NETWORK_SEARCH } from "./tuning.js";

/** A relaxed structure. Under a pressure, its energy is the enthalpy. */
export interface Stationary {
  molecule: Molecule;
  energy: number;
}

export interface Identity {
  kind: "species" | "cluster" | "geometry";
  /** Whether rigid motions do not count. */
  rigid: boolean;
  same(a: Stationary, b: Stationary): boolean;
  /** Whether two saddles of one energy are one, if `same` cannot tell. */
  sameSaddle?(a: Stationary, b: Stationary): boolean;
  /** Superposes `molecule` on `reference`, and estimates how hard the gap between them is to cross. With `fine`, it tries harder to match like atoms. */
  face(molecule: Molecule, reference: Molecule, fine?: boolean): { molecule: Molecule; cost: number };
  /** For two copies of one minimum whose like atoms may be exchanged, the order that turns the atoms of `molecule` into those of `reference`. */
  orderOf?(molecule: Molecule, reference: Molecule): number[] | undefined;
}

function squareBetween(a: Molecule, b: Molecule): number {
  const square = (x: ArrayLike<number> = [], y: ArrayLike<number> = []) =>
    Array.from(x).reduce((sum, value, k) => sum + (value - y[k]) ** 2, 0);
  return square(a.positions, b.positions) + square(a.cell, b.cell);
}

/** The order of a conformer's atoms in which each of its methyl groups, and like rotors, is nearest to that of another. */
function withRotorsTurned(molecule: Molecule, reference: Molecule): number[] {
  const neighbours = neighboursOf(reference);
  const order = [...neighbours.keys()];
  for (const { atoms } of torsionsOf(reference, neighbours).filter(({ kind }) => kind === "rotor")) {
    for (const [a, b, c] of [atoms, [...atoms].reverse()]) {
      const ends = rotorAt(reference, neighbours, c) ?? [];
      const angle = ({ positions }: Molecule, d: number) =>
        angleOf(positions, { atoms: [a, b, c, d], kind: "rotor" });
      const fit = (shift: number) =>
        ends.reduce(
          (sum, d, k) => sum + Math.cos(angle(reference, d) - angle(molecule, ends[(k + shift) % 3])),
          0,
        );
      const shift = [0, 1, 2].reduce((best, one) => (fit(one) > fit(best) ? one : best));
      ends.forEach((d, k) => (order[d] = ends[(k + shift) % 3]));
    }
  }
  return order;
}

/** @param near Minima whose atoms all lie within this of each other, in Å, are one. */
export function identityFor([start, end]: Molecule[], space: Space, rigid: boolean, near: number): Identity {
  const onto = (molecule: Molecule, reference: Molecule) =>
    rigid ? broughtOnto(molecule, reference, space.motion !== undefined) : molecule;
  const level = (a: Stationary, b: Stationary) => Math.abs(a.energy - b.energy) < NETWORK_SEARCH.sameEnergy;
  if (isReaction(start, end)) {
    return {
      kind: "species",
      rigid,
      same: (a, b) => sameSpecies(a.molecule, b.molecule),
      // The two saddles around a symmetric intermediate differ only in which bond is the longer.
      sameSaddle: ({ molecule: a }, { molecule: b }) =>
        sameSpecies(a, b) &&
        neighboursOf(a).every((list, i) =>
          list.every(
            (j) => Math.abs(distanceIn(a, [i, j]) - distanceIn(b, [i, j])) < NETWORK_SEARCH.sameLength,
          ),
        ),
      face(given, reference) {
        const [molecule, before, after] = [
          onto(given, reference),
          neighboursOf(reference),
          neighboursOf(given),
        ];
        const changes = Math.max(1, bondsGained(before, after).length + bondsGained(after, before).length);
        return {
          molecule,
          cost:
            (changes +
              (NETWORK_SEARCH.conformerWeight * squareBetween(molecule, reference)) / start.atomCount) **
            2,
        };
      },
    };
  }
  const priced = (molecule: Molecule, reference: Molecule) => ({
    molecule,
    cost: squareBetween(molecule, reference) ** NETWORK_SEARCH.gapPower,
  });
  const geometry: Identity = {
    kind: "geometry",
    rigid,
    same: (a, b) => level(a, b) && separationOf(a.molecule, b.molecule, space, rigid) < near,
    face: (molecule, reference) => priced(onto(molecule, reference), reference),
  };
  if (rigid && hasChemicalBonds(start)) {
    const turned = (molecule: Molecule, reference: Molecule) =>
      selectAtoms(molecule, [withRotorsTurned(molecule, reference)]);
    // Unless turning a methyl group is all that the ends differ in, a third of a turn changes nothing.
    if (separationOf(turned(end, start), start, space, rigid) > near) {
      return {
        ...{ ...geometry, orderOf: withRotorsTurned },
        same: (a, b) => level(a, b) && geometry.same({ ...a, molecule: turned(a.molecule, b.molecule) }, b),
        face: (molecule, reference) => geometry.face(turned(molecule, reference), reference),
      };
    }
  }
  // Ends that differ only in which atom is where, as for a cap that hops between like faces, ask for just that.
  if (!rigid || !isMolecular(start) || hasChemicalBonds(start) || exactMatch(end, start, near))
    return geometry;
  return {
    kind: "cluster",
    rigid,
    same: (a, b) => level(a, b) && exactMatch(a.molecule, b.molecule, near) !== undefined,
    face(molecule, reference, fine) {
      const { order } = nearMatch(
        molecule,
        reference,
        fine ? NETWORK_SEARCH.rotations.fine : NETWORK_SEARCH.rotations.rough,
      );
      return priced(onto(selectAtoms(molecule, [order]), reference), reference);
    },
    orderOf: (molecule, reference) => exactMatch(molecule, reference, 2 * near),
  };
}
