// Bond orders and formal charges for a structure that has only its atoms and their connections.
import { type Pair, distanceIn } from "./bonding.js";
import type { Molecule } from "./molecule.js";
import { COVALENT_RADII } from "./periodic-table.js";
import { PiBonds } from "./pi-bonds.js";
import { isMetal, openValence, usualValence, valenceElectrons } from "./valence.js";

const [BORON, CARBON, NITROGEN, OXYGEN, NEON] = [5, 6, 7, 8, 10];

/** Pauling's rule: a bond is shorter than a single one by this × ln(order), in Å. */
export const SHORTENING = 0.28;
/** One Lewis form fits two bond lengths clearly better than another if its squared errors are less by this, in Å². */
const CLEAR_GAIN = 0.005;

export interface LewisStructure {
  bonds: [first: number, second: number, order: number][];
  charges: number[];
  /** The bonds whose first atom gives both electrons to the second, by their index. */
  dative: Set<number>;
}

class LewisSearch {
  readonly charges: number[];
  readonly pi: PiBonds;
  /** Each non-metal with a metal that it gives a lone pair to. */
  readonly donations: Pair[] = [];
  private readonly numbers: Uint8Array;
  /** The neighbours by covalent bonds, the most compressed bond first. */
  private readonly covalent: number[][];

  constructor(
    private readonly molecule: Molecule,
    neighbours: number[][],
    private readonly total: number,
  ) {
    const numbers = (this.numbers = molecule.numbers);
    this.charges = neighbours.map(() => 0);
    this.covalent = neighbours.map((list, atom) => {
      const sorted = [...list].sort((a, b) => this.stretch([atom, a]) - this.stretch([atom, b]));
      const surplus = list.length - (usualValence(numbers[atom]) ?? Infinity);
      const metals =
        surplus > 0 && numbers[atom] > 1 ? sorted.filter((other) => isMetal(numbers[other])) : [];
      const given = metals.slice(-surplus);
      for (const metal of given) this.donations.push([atom, metal]);
      return sorted.filter((other) => !given.includes(other));
    });
    const free = this.covalent.map((_, atom) => this.freeValences(atom));
    const partners = this.covalent.map((list) => list.filter((other) => !isMetal(numbers[other])));
    this.pi = new PiBonds(
      partners.map((list, atom) => (isMetal(numbers[atom]) ? [] : list)),
      free,
    ).pairOff();
  }

  /** By how much a bond is longer than a single one, in Å. */
  private stretch(pair: Pair): number {
    const [a, b] = pair.map((atom) => COVALENT_RADII[this.numbers[atom]]);
    return distanceIn(this.molecule, pair) - a - b;
  }

  /** An atom's valences that its single bonds leave. One with a bond too many gets its charge here. */
  private freeValences(atom: number): number {
    const [number, { length: bonds }] = [this.numbers[atom], this.covalent[atom]];
    const usual = usualValence(number);
    if (usual === undefined) return 0;
    if (bonds <= usual || number === 1) return Math.max(0, usual - bonds);
    if (number <= NEON && bonds === usual + 1 && number !== CARBON)
      this.charges[atom] = number === BORON ? -1 : 1;
    return openValence(number, this.charges[atom], bonds);
  }

  /** The part of the total charge that no atom has yet. */
  private get unplaced(): number {
    return this.charges.reduce((rest, charge) => rest - charge, this.total);
  }

  private get openAtoms(): number[] {
    return [...this.pi.free.keys()].filter((atom) => this.pi.free[atom] > 0);
  }

  /** The free valences that will stay as radical electrons once the charge is placed. */
  private get radicals(): number {
    return this.pi.free.reduce((sum, free) => sum + free, -Math.abs(this.unplaced));
  }

  private electronsLeft(atom: number): number {
    const bonds = this.covalent[atom].reduce((sum, other) => sum + 1 + this.pi.between(atom, other), 0);
    const given = this.donations.filter(([donor]) => donor === atom).length;
    return (valenceElectrons(this.numbers[atom]) ?? 0) - this.charges[atom] - bonds - 2 * given;
  }

  /** Whether an atom of the nitrogen or the oxygen group, or a halogen that is not terminal, has a lone pair to share. */
  private canShare(atom: number): boolean {
    const halogen = valenceElectrons(this.numbers[atom]) === 7;
    return (
      this.charges[atom] === 0 &&
      this.pi.free[atom] === 0 &&
      this.electronsLeft(atom) >= 2 &&
      !(halogen && this.covalent[atom].length === 1)
    );
  }

  /** Moves each free valence across two bonds wherever their lengths then fit better, as from C=C=N• to •C–C≡N. */
  followBondLengths(): void {
    const { pi, covalent } = this;
    const misfit = (pair: Pair, change: number) =>
      (this.stretch(pair) + SHORTENING * Math.log(1 + pi.between(...pair) + change)) ** 2;
    const gain = (pair: Pair, change: number) => misfit(pair, 0) - misfit(pair, change);
    // Each move lowers the total misfit, so the list comes to an end.
    const open = this.openAtoms;
    for (const atom of open)
      for (const middle of covalent[atom])
        for (const end of covalent[middle]) {
          const possible =
            pi.free[atom] > 0 && end !== atom && pi.between(middle, end) > 0 && pi.between(atom, middle) < 2;
          if (!possible || gain([atom, middle], 1) + gain([middle, end], -1) < CLEAR_GAIN) continue;
          pi.add(middle, end, -1);
          pi.add(atom, middle, 1);
          open.push(end);
        }
  }

  /** Makes a bond to a metal dative if that closes a free valence, as in pyridine or CO on a metal. */
  donateToMetals(): void {
    const { pi, numbers, covalent } = this;
    for (const atom of numbers.keys()) {
      const metal = covalent[atom].find((other) => isMetal(numbers[other]));
      if (metal === undefined || isMetal(numbers[atom]) || this.unplaced !== 0) continue;
      const carbene = numbers[atom] === CARBON && pi.free[atom] === 1;
      if (!carbene && pi.shiftTowards(atom, (other) => pi.free[other] > 0) === undefined) continue;
      pi.free[atom]++;
      covalent[atom].splice(covalent[atom].indexOf(metal), 1);
      this.donations.push([atom, metal]);
    }
  }

  /** Past the second period, a lone pair makes two more bonds, as in a sulfone. */
  expandOctets(spin: number): void {
    const { pi, numbers } = this;
    for (const atom of numbers.keys()) {
      const open = () => this.covalent[atom].reduce((sum, other) => sum + pi.free[other], 0);
      while (numbers[atom] > NEON && this.canShare(atom) && open() >= 2 && this.radicals >= spin + 2) {
        pi.free[atom] = 2;
        while (pi.free[atom] > 0 && pi.shiftTowards(atom, (other) => pi.free[other] > 0) !== undefined);
      }
    }
  }

  /** Closes a free valence with a lone pair nearby, whose atom becomes positive: as in pyridinium, in a nitro group or in CO. */
  shareLonePairs(spin: number): void {
    const { pi, numbers, covalent } = this;
    for (const atom of this.openAtoms) {
      const carbene = numbers[atom] === CARBON && pi.free[atom] === 2 && covalent[atom].length === 2;
      if (pi.free[atom] === 0 || carbene || !(this.unplaced > 0 || this.radicals >= spin + 2)) continue;
      const donor =
        pi.shiftTowards(atom, (other) => numbers[other] === NITROGEN && this.canShare(other)) ??
        pi.shiftTowards(atom, (other) => this.canShare(other));
      if (donor === undefined) continue;
      this.charges[donor]++;
      pi.free[donor]++;
    }
  }

  /** Opens the longest π bond, if there is one. */
  private openPiBond(): boolean {
    const pairs = this.covalent.flatMap((list, atom) => list.map((other): Pair => [atom, other]));
    const [longest] = pairs
      .filter((pair) => this.pi.between(...pair) > 0)
      .sort((a, b) => this.stretch(b) - this.stretch(a));
    if (longest) this.pi.add(...longest, -1);
    return longest !== undefined;
  }

  /** Moves a free valence along conjugated bonds to an atom that holds a charge of this sign better: an oxygen or a nitrogen for an anion, and a carbon for a cation. */
  private towardsBetterHolder(atom: number, sign: number): void {
    const { pi, numbers, covalent } = this;
    for (const element of (sign < 0 ? [OXYGEN, NITROGEN] : [CARBON]).filter(
      (number) => sign * (numbers[atom] - number) > 0,
    )) {
      const holder = (middle: number) =>
        covalent[middle].find(
          (end) => numbers[end] === element && !this.charges[end] && pi.between(middle, end) === 1,
        );
      const middle = pi.shiftTowards(atom, (other) => holder(other) !== undefined);
      if (middle !== undefined) return pi.add(middle, holder(middle) as number, -1);
    }
  }

  /** Gives the rest of the total charge to free valences, then to metals, and then makes radical ions. */
  placeCharge(): void {
    const { pi, numbers, charges } = this;
    const metals = [...numbers.keys()].filter((atom) => isMetal(numbers[atom]));
    // A bare atom of a main-group metal is the cation of a salt.
    for (const atom of metals.filter((metal) => this.covalent[metal].length === 0))
      charges[atom] = Math.max(
        0,
        Math.min(valenceElectrons(numbers[atom]) ?? 0, this.unplaced + this.openAtoms.length),
      );
    const sign = Math.sign(this.unplaced);
    for (const atom of this.openAtoms) this.towardsBetterHolder(atom, sign);
    const pull = (atom: number) => sign * (valenceElectrons(numbers[atom]) ?? 0);
    for (let left = Math.abs(this.unplaced); left > 0; left--) {
      if (this.openAtoms.length === 0 && metals.length === 0) this.openPiBond();
      const [open] = this.openAtoms.sort((a, b) => pull(a) - pull(b));
      const lonePair = () => [...numbers.keys()].find((atom) => sign > 0 && this.canShare(atom));
      const atom = open ?? metals[left % metals.length] ?? lonePair() ?? 0;
      charges[atom] += sign;
      pi.free[atom] = Math.max(0, pi.free[atom] + (open === undefined && metals.length === 0 ? 1 : -1));
    }
  }

  /** Opens π bonds until there are free valences for so many unpaired electrons, as in triplet oxygen. A metal can hold any. */
  unpair(spin: number): void {
    while (this.radicals < spin && !this.numbers.some(isMetal) && this.openPiBond());
  }
}

/** The Lewis structure with this total charge that has the fewest radical electrons, but at least `spin`. */
export function lewisStructure(
  molecule: Molecule,
  neighbours: number[][],
  total: number,
  spin = 0,
): LewisStructure {
  const search = new LewisSearch(molecule, neighbours, total);
  search.followBondLengths();
  search.donateToMetals();
  search.expandOctets(spin);
  search.shareLonePairs(spin);
  search.placeCharge();
  search.unpair(spin);
  const { pi, charges, donations } = search;
  const donated = new Set(donations.map((pair) => `${[...pair].sort((a, b) => a - b)}`));
  const covalent = neighbours.flatMap((list, i) =>
    list.flatMap((j): LewisStructure["bonds"] =>
      j > i && !donated.has(`${i},${j}`) ? [[i, j, 1 + pi.between(i, j)]] : [],
    ),
  );
  return {
    bonds: [...covalent, ...donations.map(([donor, metal]): LewisStructure["bonds"][0] => [donor, metal, 1])],
    charges,
    dative: new Set(donations.map((_, k) => covalent.length + k)),
  };
}
