// What a side's bonds say of its shape, as bounds on distances and on volumes: the input of distance geometry.
import { SHORTENING } from "../../molecule/lewis.js";
import { units } from "../../molecule/units.js";
import { COVALENT_RADII } from "../../molecule/periodic-table.js";
import type { Bound } from "../../wasm/bounds.js";
import { type Side, neighboursIn } from "./side.js";

const WEIGHT = { bond: 10, angle: 3, flat: 0.3, stereo: 3, contact: 0.3, stagger: 0.03, restraint: 0.3 };
/** A bond that is half made is this much longer than a whole one. */
const HALF_MADE = 1.3;
/** The least volume of a stated centre, in Å³ × 6. */
const HANDED = 2;

/** Half of how near unbonded atoms come, in Å. */
const contactRadius = (number: number) => COVALENT_RADII[number] + 0.8;
const third = (a: number, b: number, degrees: number) =>
  Math.sqrt(a * a + b * b - 2 * a * b * Math.cos(degrees * units.degree));

/** The count of bonds between each two atoms, or Infinity. */
function stepsBetween(neighbours: number[][]): number[][] {
  return neighbours.map((_, from) => {
    const steps = neighbours.map((_, atom) => (atom === from ? 0 : Infinity));
    const reached = new Set([from]);
    for (const atom of reached)
      for (const other of neighbours[atom]) {
        reached.add(other);
        steps[other] = Math.min(steps[other], steps[atom] + 1);
      }
    return steps;
  });
}

class Shape {
  readonly neighbours: number[][];
  private readonly orders: number[][];

  /** @param changes Whether a pair's bond is half made. */
  constructor(
    private readonly side: Side,
    private readonly changes: (i: number, j: number) => boolean,
  ) {
    this.neighbours = neighboursIn(side);
    this.orders = side.atoms.map(() => []);
    for (const [i, j, order] of side.bonds) this.orders[i][j] = this.orders[j][i] = order;
  }

  length(i: number, j: number): number {
    const [a, b] = [i, j].map((atom) => this.side.atoms[atom].number);
    const single = a + b === 2 ? 0.74 : COVALENT_RADII[a] + COVALENT_RADII[b];
    return this.changes(i, j) ? HALF_MADE * single : single - SHORTENING * Math.log(this.orders[i][j]);
  }

  private piBonds(atom: number): number {
    return this.neighbours[atom].reduce((sum, other) => sum + this.orders[atom][other] - 1, 0);
  }

  /** In degrees, by the count of neighbours and lone pairs. */
  usualAngle(atom: number): number {
    const [{ number, charge, unpaired }, { length: count }] = [this.side.atoms[atom], this.neighbours[atom]];
    if (count > 3 || number > 10) return count > 4 ? 90 : 109.5;
    if (count === 2 && (this.piBonds(atom) === 2 || number < 5)) return 180;
    const conjugated = number === 7 && this.neighbours[atom].some((other) => this.piBonds(other) > 0);
    return this.piBonds(atom) > 0 ||
      conjugated ||
      number === 5 ||
      (number === 6 && (charge > 0 || unpaired > 0))
      ? 120
      : 109.5;
  }

  /** The size of the smallest ring through i–atom–j, up to five. */
  private ringAt(i: number, atom: number, j: number): number {
    const [near, far] = [i, j].map((end) => this.neighbours[end].filter((other) => other !== atom));
    if (near.includes(j)) return 3;
    if (near.some((k) => far.includes(k))) return 4;
    return near.some((k) => far.some((l) => this.neighbours[k].includes(l))) ? 5 : Infinity;
  }

  *angles(): Generator<Bound> {
    for (const [atom, list] of this.neighbours.entries()) {
      const pairs = list.flatMap((i, k) => list.slice(0, k).map((j) => [i, j, this.ringAt(i, atom, j)]));
      const usual = this.usualAngle(atom);
      const inRing = (ring: number) => Math.min(usual === 180 ? 150 : usual, 180 - 360 / ring);
      const strained = pairs.filter(([, , ring]) => ring <= 5);
      // What a small ring takes from one angle, the others share.
      const opened =
        strained.reduce((sum, [, , ring]) => sum + usual - inRing(ring), 0) / (list.length === 4 ? 6 : 2);
      for (const [i, j, ring] of pairs) {
        const low = third(
          this.length(i, atom),
          this.length(atom, j),
          ring <= 5 ? inRing(ring) : Math.min(180, usual + opened),
        );
        const loose = this.changes(i, atom) || this.changes(atom, j);
        if (ring > 3)
          yield {
            atoms: [i, j],
            low,
            high: list.length > 4 ? Infinity : low,
            weight: WEIGHT.angle * (loose ? 0.2 : 1),
          };
      }
      if (list.length === 3 && usual === 120)
        yield { atoms: [atom, ...list], low: 0, high: 0, weight: WEIGHT.flat };
    }
  }

  *torsions(): Generator<Bound> {
    for (const [b, c, order] of this.side.bonds) {
      if (this.changes(b, c) || [b, c].some((atom) => this.usualAngle(atom) === 180)) continue;
      const conjugated = [b, c].every(
        (atom) => this.usualAngle(atom) === 120 || this.side.atoms[atom].number === 8,
      );
      for (const a of this.neighbours[b].filter((k) => k !== c)) {
        for (const d of this.neighbours[c].filter((k) => k !== b && k !== a)) {
          if (this.changes(a, b) || this.changes(c, d)) continue;
          if (order > 1 || conjugated)
            yield { atoms: [a, b, c, d], low: 0, high: 0, weight: WEIGHT.flat * (order > 1 ? 1 : 0.05) };
          const stated = this.side.stereo.find(
            ({ kind, atoms }) =>
              kind === "bond" &&
              atoms.includes(b) &&
              atoms.includes(c) &&
              [b, c].includes(atoms[1]) &&
              [b, c].includes(atoms[2]),
          );
          const [u, v, w] = [this.length(a, b), this.length(b, c), this.length(c, d)];
          const span = (cosine: number) =>
            Math.sqrt((v + (u + w) / 2) ** 2 + 0.75 * (u * u + w * w - 2 * u * w * cosine));
          if (stated) {
            const cis = stated.sign * (stated.atoms.includes(a) === stated.atoms.includes(d) ? 1 : -1) > 0;
            yield {
              atoms: [a, d],
              low: cis ? 0 : span(-0.8),
              high: cis ? span(0) : Infinity,
              weight: WEIGHT.stereo,
            };
          } else if (order === 1)
            yield { atoms: [a, d], low: span(0.5), high: Infinity, weight: WEIGHT.stagger };
        }
      }
    }
  }
}

/**
 * The bounds of a side. With `other`, in the same order of atoms, the atoms whose bond only that one has stay near each
 * other; and if `halfway`, all bonds that change are half made.
 */
export function boundsOf(side: Side, other?: Side, halfway = false): Bound[] {
  const [own, others] = [neighboursIn(side), neighboursIn(other ?? side)];
  const changes = (i: number, j: number) => own[i].includes(j) !== others[i].includes(j);
  const shape = new Shape(side, (i, j) => halfway && changes(i, j));
  const [steps, joint] = [own, own.map((list, i) => [...list, ...others[i]])].map(stepsBetween);
  const bounds = [...shape.angles(), ...shape.torsions()];
  for (const { kind, atoms, sign } of side.stereo)
    if (kind === "centre")
      bounds.push({
        atoms,
        low: sign > 0 ? HANDED : -Infinity,
        high: sign > 0 ? Infinity : -HANDED,
        weight: WEIGHT.stereo / 10,
      });
  side.atoms.forEach((atom, i) => {
    for (let j = 0; j < i; j++) {
      const contact = contactRadius(atom.number) + contactRadius(side.atoms[j].number);
      const add = (low: number, high: number, weight: number) =>
        bounds.push({ atoms: [i, j], low, high, weight });
      if (steps[i][j] === 1)
        add(shape.length(i, j), shape.length(i, j), WEIGHT.bond * (halfway && changes(i, j) ? 0.3 : 1));
      else if (steps[i][j] === 2 || (halfway && changes(i, j))) continue;
      else if (changes(i, j)) add(0.85 * contact, contact, WEIGHT.restraint);
      else if (!halfway || joint[i][j] > 2)
        add(
          (steps[i][j] === 3 || (halfway && joint[i][j] === 3) ? 0.8 : 1) * contact,
          Infinity,
          WEIGHT.contact,
        );
      // A group that comes and one that goes keep to opposite sides.
      else
        add(others[i].some((k) => others[j].includes(k)) ? 0 : 1.2 * contact, Infinity, WEIGHT.contact / 3);
    }
  });
  // A molecule that takes no part stays within reach of one that does.
  for (let i = 1; i < own.length; i++)
    if (joint[i].slice(0, i).every((count) => count === Infinity))
      bounds.push({ atoms: [0, i], low: 0, high: 4, weight: WEIGHT.stagger });
  return bounds;
}
