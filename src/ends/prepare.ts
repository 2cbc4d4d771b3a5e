// All that happens to the user's structures before a solver sees them.
import { isList, sameValues } from "../checks.js";
import { InputError } from "../errors.js";
import { superpose } from "../geometry/superpose.js";
import { isMolecular } from "../molecule/cell.js";
import type { Molecule } from "../molecule/molecule.js";
import type { EndOptions } from "../options/shared.js";
import { pairByName } from "./by-name.js";
import { type Ends, checkDifferent, checkSameAtoms, copyEnds, joinEnds, unwrapOnto } from "./join.js";
import { matchAtoms } from "./match-atoms.js";
import { withLikeAtomsRelabelled } from "./relabel.js";
import { swapWarnings } from "./swapped.js";

function isFree(ends: Ends): boolean {
  return ends.every((end) => isMolecular(end) && !end.frozen.some(Boolean));
}

function joinedEnds(
  first: Molecule,
  second: Molecule,
  options: EndOptions & { guess?: readonly Molecule[] },
  alignByDefault: boolean,
  cellMoves: boolean,
  hints: string[],
): Ends {
  const ends = copyEnds(first, second);
  const [start] = ends;
  if (options.align && !isFree(ends) && start.atomCount > 1) {
    throw new InputError(
      `${start.name} is periodic or has frozen atoms, which fix its frame, so it cannot be aligned. Leave \`align\` out.`,
    );
  }
  const align = (options.align ?? alignByDefault) && isFree(ends);
  ends[1] = pairByName(start, ends[1], Boolean(options.matchAtoms), hints);
  if (options.matchAtoms && sameValues(start.numbers.slice().sort(), ends[1].numbers.slice().sort()))
    ends[1] = matchAtoms(start, ends[1], align, hints);
  checkSameAtoms(...ends);
  if (align && alignByDefault && !options.guess?.length)
    ends[1] = withLikeAtomsRelabelled(start, ends[1], hints);
  if (align) ends[1] = superpose(ends[1], start);
  return joinEnds(ends, cellMoves);
}

/** Copies of a user's frames between the ends, each brought next to the one before it. */
function prepareGuess(guess: readonly Molecule[], [start, end]: Ends, align: boolean): Molecule[] {
  if (!isList(guess)) throw new InputError("guess must be an array of the structures between the two ends.");
  let previous = start;
  const frames = guess.map((given, k) => {
    let [, frame] = copyEnds(start, given);
    frame.name = given.name ?? `frame ${k} of the guess`;
    frame = pairByName(start, frame, false, []);
    checkSameAtoms(start, frame);
    if (!frame.cell || !sameValues(frame.pbc, start.pbc))
      Object.assign(frame, { cell: start.cell, pbc: start.pbc });
    if (align && isFree([start, end])) frame = superpose(frame, previous);
    unwrapOnto(previous, frame);
    return (previous = frame);
  });
  // The frames may lead to an image of the end that is not the nearest one.
  unwrapOnto(previous, end);
  if (align && isFree([start, end])) end.positions = superpose(end, previous).positions;
  return frames;
}

/** Copies of the ends, matched and aligned as asked, and joined; and of a user's frames between them, if any. */
export function prepareEnds(
  first: Molecule,
  second: Molecule,
  options: EndOptions & { guess?: readonly Molecule[] },
  alignByDefault: boolean,
  cellMoves: boolean,
) {
  const hints: string[] = [];
  const ends = joinedEnds(first, second, options, alignByDefault, cellMoves, hints);
  const given = options.guess?.length === 0 ? undefined : options.guess;
  const guess = given && prepareGuess(given, ends, options.align ?? alignByDefault);
  // Only now, since frames may lead through a whole cell to an image of the start.
  const [start, end] = checkDifferent(ends);
  return {
    start,
    end,
    guess,
    hints: guess || options.matchAtoms ? hints : [...hints, ...swapWarnings(ends)],
  };
}
