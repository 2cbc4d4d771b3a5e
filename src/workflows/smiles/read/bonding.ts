// From what a SMILES writes to what it means: the order of each bond, and each atom's charge, hydrogens and radical
// electrons. Where programs differ, this does as RDKit does.
import { neighbourLists, ringSize } from "../../../molecule/graph.js";
import { SYMBOLS } from "../../../molecule/periodic-table.js";
import { PiBonds } from "../../../molecule/pi-bonds.js";
import { isMetal, openValence, radicalElectrons, valencesOf } from "../../../molecule/valence.js";
import { type WrittenSide, smilesError } from "./syntax.js";

const ORDERS: Record<string, number> = { "=": 2, "#": 3, $: 4 };
const [NITROGEN, OXYGEN, PHOSPHORUS] = [7, 8, 15];
/** Chlorine, bromine and iodine. */
const HEAVY_HALOGENS = [17, 35, 53];
/** Without brackets, phosphorus, chlorine and bromine, and iodine have at most so many bonds. */
const MOST_BONDS: Record<number, number> = { 15: 5, 17: 1, 35: 1, 53: 5 };

export interface Bond {
  ends: [first: number, second: number];
  /** In a Kekulé form. */
  order: number;
  aromatic: boolean;
  /** Of a dative bond, the atom that gives both electrons. The bond does not count towards its valence. */
  donor?: number;
}

/** The Lewis structure of one side. Its atoms are those that are written, in their order. */
export class Bonding {
  readonly bonds: Bond[];
  readonly neighbours: number[][];
  readonly charges: number[];
  /** Those that are not written as atoms of their own. */
  readonly hydrogens: number[];
  readonly radicals: number[];

  /** @throws InputError for an aromatic ring that has no Kekulé form, or an atom with too many bonds. */
  constructor(
    private readonly smiles: string,
    private readonly written: WrittenSide,
  ) {
    const { atoms, bonds } = written;
    this.neighbours = neighbourLists(
      atoms.length,
      bonds.map(({ from, to }) => [from, to]),
    );
    this.bonds = bonds.map(({ from, to, mark }) => ({
      ends: [from, to],
      order: ORDERS[mark] ?? 1,
      aromatic:
        (mark === ":" || (/^[/\\]?$/.test(mark) && atoms[from].aromatic && atoms[to].aromatic)) &&
        ringSize(this.neighbours, from, to) < Infinity,
      donor: mark === "->" ? from : mark === "<-" ? to : undefined,
    }));
    this.charges = atoms.map(({ charge }) => charge);
    this.hydrogens = atoms.map(({ hydrogens = 0 }) => hydrogens);
    for (const atom of atoms.keys()) this.separateCharges(atom);
    for (const atom of atoms.keys()) this.donateToMetals(atom);
    this.kekulise();
    for (const atom of atoms.keys()) this.fillWithHydrogens(atom);
    this.radicals = atoms.map(({ number }, atom) =>
      radicalElectrons(number, this.charges[atom], this.valence(atom)),
    );
  }

  bondsAt(atom: number): Bond[] {
    return this.bonds.filter(({ ends }) => ends.includes(atom));
  }

  /** The sum of an atom's bond orders so far, with its hydrogens. */
  private valence(atom: number): number {
    const counted = this.bondsAt(atom).filter(({ donor }) => donor !== atom);
    return counted.reduce((sum, { order }) => sum + order, this.hydrogens[atom]);
  }

  private elementAcross({ ends }: Bond, atom: number): number {
    return this.written.atoms[ends[0] + ends[1] - atom].number;
  }

  /** Turns N(=O)=O into [N+](=O)[O-], and does the same for azides, C=P(=O) and the oxides of the halogens. */
  private separateCharges(atom: number): void {
    const { number, charge, aromatic } = this.written.atoms[atom];
    const [bonds, valence] = [this.bondsAt(atom), this.valence(atom)];
    const to = (element: number, order: number) =>
      bonds.filter((bond) => bond.order === order && this.elementAcross(bond, atom) === element);
    const oxo = to(OXYGEN, 2);
    let split: Bond[] = [];
    if (number === NITROGEN && valence + Number(aromatic) === 5)
      split = [...oxo, ...to(NITROGEN, 3)].slice(0, 1);
    else if (number === PHOSPHORUS && valence === 5 && bonds.length === 3)
      split = [...to(6, 2), ...to(NITROGEN, 2)].some(({ ends }) =>
        ends.every((end) => this.neighbours[end].length > 1),
      )
        ? oxo
        : [];
    else if (
      HEAVY_HALOGENS.includes(number) &&
      bonds.every((bond) => this.elementAcross(bond, atom) === OXYGEN)
    )
      split = valence % 2 === 1 ? oxo : [];
    for (const bond of charge === 0 ? split : []) {
      bond.order--;
      this.charges[atom]++;
      this.charges[bond.ends[0] + bond.ends[1] - atom]--;
    }
  }

  /** A single bond to a metal is a dative one if the non-metal would otherwise have too many, as in [NH3][Cu]. */
  private donateToMetals(atom: number): void {
    const { number, aromatic } = this.written.atoms[atom];
    const [lowest, ...higher] = valencesOf(number, this.charges[atom]);
    const most = HEAVY_HALOGENS.includes(number) ? lowest : Math.max(lowest, ...higher);
    const tooMany = () => this.valence(atom) + Number(aromatic && number === 6) > most;
    for (const bond of isMetal(number) || number === 1 ? [] : this.bondsAt(atom))
      if (bond.order === 1 && isMetal(this.elementAcross(bond, atom)) && tooMany()) bond.donor ??= atom;
  }

  /** Gives one double bond to each aromatic atom that has a valence left for it. */
  private kekulise(): void {
    const { atoms } = this.written;
    const aromatic = this.bonds.filter((bond) => bond.aromatic);
    const partners = neighbourLists(
      atoms.length,
      aromatic.map(({ ends }) => ends),
    );
    const free = atoms.map(({ number, aromatic: small, radical, at }, atom) => {
      if (
        small &&
        this.neighbours[atom].every((other) => ringSize(this.neighbours, atom, other) === Infinity)
      )
        throw smilesError(this.smiles, at, "an aromatic atom must lie in a ring. Write it with a capital.");
      const taken = this.valence(atom) + (radical?.electrons ?? 0);
      return Number(
        (small || partners[atom].length > 0) && openValence(number, this.charges[atom], taken) > 0,
      );
    });
    const pi = new PiBonds(partners, free).pairOff();
    const left = free.indexOf(1);
    if (left >= 0)
      throw smilesError(
        this.smiles,
        atoms[left].at,
        "no alternation of single and double bonds fits this aromatic ring. Check its charges and hydrogens: an aromatic NH is [nH].",
      );
    for (const bond of aromatic) bond.order += pi.between(...bond.ends);
  }

  private fillWithHydrogens(atom: number): void {
    const { number, hydrogens, radical, at } = this.written.atoms[atom];
    const [charge, bare] = [this.charges[atom], hydrogens === undefined];
    const valence = this.valence(atom) + (radical?.electrons ?? 0);
    if (bare) this.hydrogens[atom] = openValence(number, charge, valence);
    const limit = bare && charge === 0 ? MOST_BONDS[number] : undefined;
    // A hydride may bridge two atoms.
    const most = number === 1 && charge < 0 ? 2 : (limit ?? Math.max(0, ...valencesOf(number, charge)));
    if (valence > most && !isMetal(number) && (bare || number <= 10))
      throw smilesError(
        this.smiles,
        at,
        `this atom of ${SYMBOLS[number]} has ${valence} bonds, which is too many at the charge ${charge}. Correct the SMILES.`,
      );
  }

  /** The bonds of six-membered rings in which single and double bonds alternate, as in benzene and in both rings of naphthalene. */
  delocalised(): Set<Bond> {
    const rings: Bond[][] = [];
    const walk = (atoms: number[], bonds: Bond[]) => {
      const here = atoms[atoms.length - 1];
      for (const bond of this.bondsAt(here)) {
        const next = bond.ends[0] + bond.ends[1] - here;
        if (atoms.length === 6 && next === atoms[0] && atoms[1] < here) rings.push([...bonds, bond]);
        else if (atoms.length < 6 && next > atoms[0] && !atoms.includes(next) && hasDouble[next])
          walk([...atoms, next], [...bonds, bond]);
      }
    };
    const hasDouble = this.neighbours.map(
      (list, atom) => list.length <= 4 && this.bondsAt(atom).some(({ order }) => order === 2),
    );
    hasDouble.forEach((has, atom) => has && walk([atom], []));
    const found = new Set<Bond>();
    const alternates = (ring: Bond[]) =>
      [0, 1].some((odd) => ring.every((bond, k) => found.has(bond) || bond.order === 1 + ((k + odd) % 2)));
    for (let before = -1; found.size > before;) {
      before = found.size;
      for (const bond of rings.filter(alternates).flat()) found.add(bond);
    }
    return found;
  }
}
