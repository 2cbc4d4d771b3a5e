// Writes a SMILES, with alternating bonds in place of aromatic ones. It follows the OpenSMILES specification.
import { hasChemicalBonds, neighboursOf } from "../../molecule/bonding.js";
import type { ElectronicState } from "../../molecule/electrons.js";
import { moleculesIn, neighbourLists } from "../../molecule/graph.js";
import { lewisStructure } from "../../molecule/lewis.js";
import type { Molecule } from "../../molecule/molecule.js";
import { MASSES, SYMBOLS } from "../../molecule/periodic-table.js";
import { PiBonds } from "../../molecule/pi-bonds.js";
import { usualValence } from "../../molecule/valence.js";
import { MAX_ATOMS } from "./read/reaction.js";
import {
  type Side,
  isImpliedHydrogen,
  atomsAs,
  canonicalSides,
  neighboursIn,
  partOf,
  positionsOf,
  signIn,
  stereoIn,
} from "./side.js";

const WITHOUT_BRACKETS = ["B", "C", "N", "O", "P", "S", "F", "Cl", "Br", "I"];
const BOND_SYMBOLS = ["", "", "=", "#", "$"];

/** Each bond's order, with single and double bonds in place of aromatic ones. */
export function kekuleOrders({ atoms, bonds }: Side): number[] {
  const partners = neighbourLists(
    atoms.length,
    bonds.filter(([, , order]) => order === 1.5),
  );
  const pi = new PiBonds(
    partners,
    partners.map((list) => Number(list.length > 0)),
  ).pairOff();
  return bonds.map(([i, j, order]) => (order === 1.5 ? 1 + pi.between(i, j) : order));
}

/** The Lewis form of a structure, with the stereochemistry that tells it from its isomers. */
export function sideOfFrame(molecule: Molecule, { charge = 0, spin = 0 }: Partial<ElectronicState>): Side {
  const { numbers, masses, positions } = molecule;
  const { bonds, charges } = lewisStructure(molecule, neighboursOf(molecule), charge, spin);
  const atoms = Array.from(numbers, (number, atom) => ({
    ...{ number, charge: charges[atom], map: 0, radicals: 0, unpaired: 0 },
    isotope: Math.abs(masses[atom] - MASSES[number]) < 0.5 ? 0 : Math.round(masses[atom]),
  }));
  return { atoms, bonds, stereo: stereoIn({ atoms, bonds, stereo: [] }, positions) };
}

/** The writer of one molecule, whose atoms are in canonical order. */
class Writer {
  private readonly neighbours: number[][];
  private readonly orders = new Map<string, number>();
  /** For a single bond "i j" beside a stated double bond, +1 if j lies above i, and −1 if below. */
  private readonly slopes = new Map<string, number>();
  /** Each written atom's branches and ring closures, in the order of the text. */
  private readonly tree = new Map<number, { children: number[]; closures: number[] }>();
  private readonly openRings: (string | undefined)[] = [];

  constructor(
    private readonly side: Side,
    private readonly positions: Float64Array,
  ) {
    this.neighbours = neighboursIn(side);
    const orders = kekuleOrders(side);
    side.bonds.forEach(([i, j], k) => this.orders.set(`${i} ${j}`, orders[k]).set(`${j} ${i}`, orders[k]));
  }

  private isImplied(atom: number): boolean {
    return isImpliedHydrogen(this.side, this.neighbours, atom);
  }

  private written(atom: number): number[] {
    return this.neighbours[atom].filter((other) => !this.isImplied(other));
  }

  private grow(atom: number, parent: number): void {
    const node = { children: [] as number[], closures: [] as number[] };
    this.tree.set(atom, node);
    // Ends of chains come first, and then multiple bonds, so that rings close on single ones.
    const rank = (other: number) =>
      (this.written(other).length > 1 ? 5 : 0) - (this.orders.get(`${atom} ${other}`) as number);
    for (const other of this.written(atom).sort((a, b) => rank(a) - rank(b))) {
      if (!this.tree.has(other)) {
        node.children.push(other);
        this.grow(other, atom);
      } else if (other !== parent && !node.closures.includes(other)) {
        node.closures.push(other);
        this.tree.get(other)?.closures.push(atom);
      }
    }
  }

  /** Gives a slope to one single bond at each end of each stated double bond, in keeping with those that are set. */
  private setSlopes(): void {
    const visited = [...this.tree.keys()];
    const doubles = this.side.stereo
      .filter(({ kind }) => kind === "bond")
      .map(({ atoms }) => atoms.slice(1, 3));
    for (const pair of doubles.sort((p, q) => visited.indexOf(p[0]) - visited.indexOf(q[0]))) {
      const ends = pair.map((end, k) => {
        const groups = this.written(end).filter((other) => other !== pair[1 - k]);
        return [end, groups.find((other) => this.slopes.has(`${end} ${other}`)) ?? groups[0]];
      });
      const [[b, a], [c, d]] = this.slopes.has(ends[1].join(" ")) ? ends.reverse() : ends;
      if (a === undefined || d === undefined) continue;
      const near = this.slopes.get(`${b} ${a}`) ?? -1;
      const far = near * signIn(this.positions, { kind: "bond", atoms: [a, b, c, d] });
      this.slopes.set(`${b} ${a}`, near).set(`${a} ${b}`, -near).set(`${c} ${d}`, far).set(`${d} ${c}`, -far);
    }
  }

  private bondText(from: number, to: number): string {
    const slope = this.slopes.get(`${from} ${to}`);
    return slope ? (slope > 0 ? "/" : "\\") : BOND_SYMBOLS[this.orders.get(`${from} ${to}`) as number];
  }

  /** @param listed Its written neighbours, in the order of the text. */
  private atomText(atom: number, listed: number[], hasParent: boolean): string {
    const { number, isotope, charge } = this.side.atoms[atom];
    const hydrogens = this.neighbours[atom].filter((other) => this.isImplied(other));
    const around = [...listed.slice(0, Number(hasParent)), ...hydrogens, ...listed.slice(Number(hasParent))];
    const isCentre =
      around.length === 4 &&
      this.side.stereo.some(
        ({ kind, atoms }) => kind === "centre" && around.every((one) => atoms.includes(one)),
      );
    const valence = around.reduce((sum, other) => sum + (this.orders.get(`${atom} ${other}`) as number), 0);
    const symbol = SYMBOLS[number];
    if (
      WITHOUT_BRACKETS.includes(symbol) &&
      !isotope &&
      !charge &&
      !isCentre &&
      valence === usualValence(number)
    )
      return symbol;
    const counted = (mark: string, count: number) => (count === 0 ? "" : `${mark}${count > 1 ? count : ""}`);
    const handedness = isCentre
      ? signIn(this.positions, { kind: "centre", atoms: around }) > 0
        ? "@@"
        : "@"
      : "";
    return `[${isotope || ""}${symbol}${handedness}${counted("H", hydrogens.length)}${counted(charge > 0 ? "+" : "-", Math.abs(charge))}]`;
  }

  private branch(atom: number, parent?: number): string {
    const { children, closures } = this.tree.get(atom) as { children: number[]; closures: number[] };
    const digit = (place: number) => (place < 9 ? `${place + 1}` : `%${place + 1}`);
    const closed = closures.map((other) => this.openRings.indexOf(`${other} ${atom}`));
    const rings = closures.map((other, k) => {
      if (closed[k] >= 0) return digit(closed[k]);
      const free = [...this.openRings, undefined].indexOf(undefined);
      this.openRings[free] = `${atom} ${other}`;
      return this.bondText(atom, other) + digit(free);
    });
    for (const place of closed) if (place >= 0) this.openRings[place] = undefined;
    const own = this.atomText(
      atom,
      [...(parent === undefined ? [] : [parent]), ...closures, ...children],
      parent !== undefined,
    );
    const branches = children.map((child) => this.bondText(atom, child) + this.branch(child, atom));
    return (
      own +
      rings.join("") +
      branches.map((text, k) => (k + 1 < branches.length ? `(${text})` : text)).join("")
    );
  }

  /** It starts at the lightest atom at the end of a chain, if there is one. */
  text(): string {
    const atoms = [...this.side.atoms.keys()].filter((atom) => !this.isImplied(atom)).reverse();
    const root = atoms.find((atom) => this.written(atom).length < 2) ?? atoms[0];
    this.grow(root, -1);
    this.setSlopes();
    return this.branch(root);
  }
}

/** The SMILES of a side, with the stereochemistry that it has at some positions. */
export function smilesOf(side: Side, positions: Float64Array): string {
  const whole = { ...side, stereo: stereoIn(side, positions) };
  const texts = moleculesIn(neighboursIn(side)).map((atoms) => {
    const { sides, order } = canonicalSides([partOf(whole, atoms)]);
    return new Writer(sides[0], positionsOf(positionsOf(positions, atoms), order)).text();
  });
  return texts.sort((a, b) => b.length - a.length || Number(a > b) - Number(a < b)).join(".");
}

/**
 * The SMILES of a structure, unless that is no molecule or is too large.
 * @param known Sides whose own bond orders and charges are taken, if it is one of them.
 */
export function smilesOfFrame(
  molecule: Molecule,
  state: Partial<ElectronicState>,
  known: Side[] = [],
): string | undefined {
  if (molecule.atomCount > MAX_ATOMS || !hasChemicalBonds(molecule)) return undefined;
  for (const side of known) {
    const atoms = atomsAs(molecule, side);
    if (atoms) return smilesOf(side, positionsOf(molecule.positions, atoms));
  }
  return smilesOf(sideOfFrame(molecule, state), molecule.positions);
}
