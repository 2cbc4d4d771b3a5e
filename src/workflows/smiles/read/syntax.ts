// The grammar of a reaction SMILES: OpenSMILES 1.0 and Daylight's reactions, with RDKit's dative bonds -> and <-, its
// ring numbers %(123) and its aromatic te and si. This file only records what is written.
import { InputError } from "../../../errors.js";
import { atomicNumber } from "../../../molecule/periodic-table.js";

export const MAX_LENGTH = 10_000;
const BARE_ATOM = /Cl|Br|[BCNOPSFIbcnops]/y;
const BRACKET_ATOM =
  /\[(?<isotope>\d{0,3})(?<symbol>[A-Z][a-z]?|se|as|te|si|[bcnops])(?<chirality>@(?:@|(?:TH|AL|SP|TB|OH)\d{0,2})?)?(?<hydrogens>H\d?)?(?<charge>[+-]\d{1,2}|\+*|-*)(?::(?<map>\d+))?\]/y;
const RING = /\d|%\d\d|%\(\d{1,5}\)/y;
const BOND = /->|<-|[-=#$:/\\]/y;
const MAX_MAP = 9999;
/** A bond's mark as it reads from its other atom. */
const REVERSED: Record<string, string> = { "/": "\\", "\\": "/", "->": "<-", "<-": "->" };

/** One side's text, and where it starts in the whole. */
export interface Span {
  text: string;
  offset: number;
}

export interface WrittenAtom {
  /** Its place in the whole SMILES, for messages. */
  at: number;
  number: number;
  aromatic: boolean;
  isotope: number;
  charge: number;
  map: number;
  /** Only for an atom in brackets, which has just so many. */
  hydrogens?: number;
  /** Only from a CXSMILES suffix. */
  radical?: { electrons: number; unpaired: number };
  /** +1 for @@, −1 for @, and otherwise 0. */
  handedness: number;
  /** Its neighbours in the order in which they are written, which is what its handedness refers to. */
  neighbours: number[];
  /** Whether no atom comes before it in its chain. */
  first: boolean;
  ringClosures: number;
}

export interface WrittenBond {
  from: number;
  to: number;
  /** As it reads from the one to the other, or empty. */
  mark: string;
}

export interface WrittenSide {
  atoms: WrittenAtom[];
  bonds: WrittenBond[];
}

/** A message that points at one character of a SMILES. */
export function pointingAt(smiles: string, at: number, cause: string): string {
  const near = `${at > 12 ? "…" : ""}${smiles.slice(Math.max(0, at - 12), at)}▶${smiles.slice(at, at + 12)}`;
  return `The SMILES, at character ${at + 1} (${near}): ${cause}`;
}

export function smilesError(smiles: string, at: number, cause: string): InputError {
  return new InputError(pointingAt(smiles, at, cause));
}

function atomOf(smiles: string, at: number, [text, ...groups]: RegExpExecArray): WrittenAtom {
  const [isotope, symbol = text, chirality = "", hydrogens = "H0", charge = "", map = "0"] = groups;
  const number = atomicNumber(symbol.toUpperCase());
  if (!number) throw smilesError(smiles, at, `${symbol} is no element. Correct it.`);
  const handedness = { "": 0, "@": -1, "@TH": -1, "@TH1": -1, "@@": 1, "@TH2": 1 }[chirality];
  if (handedness === undefined)
    throw smilesError(
      smiles,
      at,
      `the arrangement ${chirality} cannot be built, only a tetrahedral one. Leave it out, or give structures of your own.`,
    );
  if (Number(map) > MAX_MAP)
    throw smilesError(smiles, at, `map numbers go up to ${MAX_MAP}. Renumber the atoms.`);
  return {
    ...{
      at,
      number,
      aromatic: symbol === symbol.toLowerCase(),
      isotope: Number(isotope ?? 0),
      map: Number(map),
    },
    charge: /\d/.test(charge) ? Number(charge) || 0 : charge.startsWith("-") ? -charge.length : charge.length,
    ...(text.startsWith("[") && { hydrogens: Number(hydrogens.slice(1) || 1) }),
    ...{ handedness, neighbours: [], first: true, ringClosures: 0 },
  };
}

function whyMisplaced(character: string): string {
  if (character === "[")
    return "this is no atom. Write one in brackets as in [13CH3+:1], with an element and no wildcard.";
  if (/[A-Za-z*]/.test(character))
    return `${character} is no atom here. Elements other than B, C, N, O, P, S and the halogens go in brackets, as in [H] or [Na+].`;
  if (/[\s+]/.test(character))
    return `${JSON.stringify(character)} cannot stand here. Put a dot between molecules, as in A.B>>C, and a charge in brackets, as in [Na+].`;
  const advice = /[-\d=#$:/\\().%]/.test(character) ? "An atom must come before it." : "Remove it.";
  return `${JSON.stringify(character)} cannot stand here. ${advice}`;
}

/** @throws InputError, with the place, if the text is no SMILES. */
export function parseSide(smiles: string, { text, offset }: Span): WrittenSide {
  const { atoms, bonds }: WrittenSide = { atoms: [], bonds: [] };
  const branches: { atom: number; at: number }[] = [];
  const rings = new Map<number, { atom: number; at: number; mark: string; slot: number }>();
  /** The atom that the next one is bonded to, or −1; and the mark of that bond. */
  let [previous, mark] = [-1, ""];
  let [at, last] = [0, "start"];
  const fail = (cause: string, place = at) => smilesError(smiles, offset + place, cause);
  const take = (pattern: RegExp) => ((pattern.lastIndex = at), pattern.exec(text));

  const addAtom = (match: RegExpExecArray) => {
    const index = atoms.push(atomOf(smiles, offset + at, match)) - 1;
    if (previous >= 0) {
      bonds.push({ from: previous, to: index, mark });
      atoms[previous].neighbours.push(index);
      Object.assign(atoms[index], { neighbours: [previous], first: false });
    }
    previous = index;
  };
  const openOrCloseRing = (label: number) => {
    const [opened, { neighbours }] = [rings.get(label), atoms[previous]];
    atoms[previous].ringClosures++;
    if (!opened) return void rings.set(label, { atom: previous, at, mark, slot: neighbours.push(-1) - 1 });
    if (opened.atom === previous || neighbours.includes(opened.atom))
      throw fail(`the ring ${label} bonds an atom to itself, or two atoms twice. Correct its numbers.`);
    const closing = REVERSED[mark] ?? mark;
    if (opened.mark && closing && opened.mark !== closing)
      throw fail(`the two ends of the ring ${label} give its bond different marks. Keep one.`);
    bonds.push({ from: opened.atom, to: previous, mark: opened.mark || closing });
    atoms[opened.atom].neighbours[opened.slot] = previous;
    neighbours.push(opened.atom);
    rings.delete(label);
  };

  while (at < text.length) {
    const [atom, ring, bond] = [take(BARE_ATOM) ?? take(BRACKET_ATOM), take(RING)?.[0], take(BOND)?.[0]];
    const [character, afterAtom] = [text[at], last === "atom" || last === ")"];
    if (atom) addAtom(atom);
    else if (ring && (afterAtom || last === "bond")) openOrCloseRing(Number(ring.replace(/\D/g, "")));
    else if (character === "(" && afterAtom) branches.push({ atom: previous, at });
    else if (character === ")" && afterAtom) {
      if (branches.length === 0) throw fail("this ) closes no branch. Remove it.");
      previous = branches.splice(-1)[0].atom;
    } else if (character === "." && afterAtom) previous = -1;
    else if (!(bond && (afterAtom || last === "("))) throw fail(whyMisplaced(character));
    [last, mark] = [atom || ring ? "atom" : bond ? "bond" : character, bond ?? ""];
    at += (atom?.[0] ?? ring ?? bond ?? character).length;
  }
  if (branches.length > 0) throw fail("this branch is never closed. Add a ).", branches[0].at);
  for (const [label, opened] of rings)
    throw fail(`the ring ${label} is never closed. Write its number at a second atom.`, opened.at);
  if (last !== "atom" && last !== ")")
    throw fail(`an atom is missing${last === "start" ? ": each side needs a molecule" : ""}.`);
  return { atoms, bonds };
}

/**
 * The reactants, the products, and the text between the bars of a CXSMILES suffix. A title after a space is dropped.
 * @throws InputError with the place.
 */
export function splitReaction(given: string): { smiles: string; sides: Span[]; suffix: string } {
  if (given.length > MAX_LENGTH)
    throw new InputError(
      `The SMILES is over the limit of ${MAX_LENGTH} characters. Cut out the part that reacts.`,
    );
  const [, body = given, suffix = ""] = /^([^|]*\s)\|([^|]*)\|/.exec(given) ?? [];
  const smiles = body
    .trim()
    .replace(/\s*([>.])\s*/g, "$1")
    .replace(/((?<!-)>\S*(?<!-)>\S+)\s+[^+|\s].*$/s, "$1");
  const [reactants, agents, products, ...more] = smiles.split(/(?<!-)>/);
  if (products === undefined || more.length > 0)
    throw smilesError(
      smiles,
      more.length > 0 ? smiles.lastIndexOf(">") : agents === undefined ? smiles.length : reactants.length,
      "a reaction is written as reactants>>products, with a dot between molecules.",
    );
  const sides = [
    { text: reactants, offset: 0 },
    ...(agents === "" ? [] : [{ text: agents, offset: reactants.length + 1 }]),
    { text: products, offset: reactants.length + agents.length + 2 },
  ];
  return { smiles, sides, suffix };
}
