// The grammar of a reaction SMILES (OpenSMILES 1.0, and Daylight's reactions). openchemlib's parser passes over some
// mistakes, and gives others no place, so they are found here first.
import { InputError } from "../../errors.js";
import { atomicNumber } from "../../molecule/periodic-table.js";

export const MAX_LENGTH = 10_000;
const BARE_ATOM = /Cl|Br|[BCNOPSFIbcnops]/y;
const BRACKET_ATOM =
  /\[\d{0,3}([A-Z][a-z]?|se|as|[bcnops])@{0,2}(?:H\d?)?(?:[+-]\d{1,2}|\+*|-*)(?::\d{1,4})?\]/y;
const RING = /\d|%\d\d/y;
const BOND = /[-=#:/\\]/y;

/** One side's text, and where it starts in the whole. */
export interface Span {
  text: string;
  offset: number;
}

export function smilesError(smiles: string, at: number, cause: string): InputError {
  const near = `${at > 12 ? "…" : ""}${smiles.slice(Math.max(0, at - 12), at)}▶${smiles.slice(at, at + 12)}`;
  return new InputError(`The SMILES, at character ${at + 1} (${near}): ${cause}`);
}

function checkSide(smiles: string, { text, offset }: Span): void {
  const fail = (at: number, cause: string) => smilesError(smiles, offset + at, cause);
  const [branches, rings] = [[] as number[], new Map<string, number>()];
  let [at, last] = [0, "start"];
  const take = (pattern: RegExp) => ((pattern.lastIndex = at), pattern.exec(text));
  while (at < text.length) {
    const [atom, ring, mark] = [take(BARE_ATOM) ?? take(BRACKET_ATOM), take(RING)?.[0], text[at]];
    const afterAtom = ["atom", ")"].includes(last);
    if (atom) {
      if (atom[1] && !atomicNumber(atom[1].toUpperCase()))
        throw fail(at, `${atom[1]} is no element. Correct it.`);
    } else if (ring && (afterAtom || last === "bond")) {
      if (!rings.delete(ring)) rings.set(ring, at);
    } else if (mark === "(" && afterAtom) branches.push(at);
    else if (mark === ")" && afterAtom) {
      if (branches.pop() === undefined) throw fail(at, "this ) closes no branch. Remove it.");
    } else if (!((take(BOND) && (afterAtom || last === "(")) || (mark === "." && afterAtom))) {
      if (mark === "[")
        throw fail(
          at,
          "this is no atom. Write one in brackets as in [13CH3+:1], with an element and no wildcard.",
        );
      if (/[A-Za-z*]/.test(mark))
        throw fail(
          at,
          `${mark} is no atom here. Elements other than B, C, N, O, P, S and the halogens go in brackets, as in [H] or [Na+].`,
        );
      throw fail(
        at,
        `${JSON.stringify(mark)} cannot stand here. ${/[-\d=#:/\\().%]/.test(mark) ? "An atom must come before it." : "Remove it."}`,
      );
    }
    last = atom || ring ? "atom" : take(BOND) ? "bond" : mark;
    at += (atom?.[0] ?? ring ?? mark).length;
  }
  if (branches.length > 0) throw fail(branches[0], "this branch is never closed. Add a ).");
  for (const [ring, place] of rings)
    throw fail(place, `the ring ${ring} is never closed. Write its number at a second atom.`);
  if (!["atom", ")"].includes(last))
    throw fail(at, `an atom is missing${last === "start" ? ": each side needs a molecule" : ""}.`);
}

/** The reactants and the products. A title or an extension after a space is dropped. @throws InputError with the place. */
export function splitReaction(given: string): { smiles: string; sides: Span[] } {
  if (given.length > MAX_LENGTH)
    throw new InputError(
      `The SMILES is over the limit of ${MAX_LENGTH} characters. Cut out the part that reacts.`,
    );
  const smiles = given
    .trim()
    .replace(/\s*([>.])\s*/g, "$1")
    .replace(/(>>\S+)\s+(\|.*|[^+\s].*)$/s, "$1");
  const [reactants, agents, products, ...more] = smiles.split(">");
  if (products === undefined || more.length > 0)
    throw smilesError(
      smiles,
      more.length > 0 ? smiles.lastIndexOf(">") : agents === undefined ? smiles.length : reactants.length,
      "a reaction is written as reactants>>products, with a dot between molecules.",
    );
  if (agents !== "")
    throw smilesError(
      smiles,
      reactants.length + 1,
      "agents between the two > are not computed. Put a catalyst on both sides, and leave a solvent out.",
    );
  const sides = [
    { text: reactants, offset: 0 },
    { text: products, offset: reactants.length + 2 },
  ];
  for (const side of sides) checkSide(smiles, side);
  return { smiles, sides };
}
