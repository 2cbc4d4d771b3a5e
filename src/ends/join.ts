// Checks that two structures can be joined, and brings them into one frame of reference.
import { largestDifference, rounded, sameValues } from "../checks.js";
import { InputError } from "../errors.js";
import { transformed } from "../geometry/superpose.js";
import { boxOf, nearestImageShift } from "../molecule/cell.js";
import { SYMBOLS } from "../molecule/periodic-table.js";
import { determinant, inverse, product } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseOverlap } from "../molecule/overlap.js";
import { length, minus, plus, pointAt } from "../math/vec3.js";
import { checkMolecule } from "../molecule/check.js";

/** The most by which two files' values may differ through rounding alone, in Å: PDB files keep three decimals. */
const ROUNDING = 1.001e-3;
/** An image must be nearer by this much, in Å, so that a hop of half a cell keeps the direction that it was given. */
const IMAGE_MARGIN = 0.05;

export type Ends = [start: Molecule, end: Molecule];

export function checkSameAtoms(start: Molecule, end: Molecule): void {
  if (start.atomCount !== end.atomCount) {
    throw new InputError(
      `${end.name} has ${end.atomCount} atoms, but ${start.name} has ${start.atomCount}. Both ends must hold the same atoms.`,
    );
  }
  const atom = start.numbers.findIndex((number, index) => number !== end.numbers[index]);
  if (atom < 0) return;
  const advice = sameValues(start.numbers.slice().sort(), end.numbers.slice().sort())
    ? "Both ends must list their atoms in one order; `matchAtoms` reorders them."
    : "Both ends must hold the same atoms.";
  throw new InputError(
    `${end.name}: atom ${atom} is ${SYMBOLS[end.numbers[atom]]}, but atom ${atom} of ${start.name} is ${SYMBOLS[start.numbers[atom]]}. ${advice}`,
  );
}

function joinCells(start: Molecule, end: Molecule, cellMoves: boolean): void {
  if (!sameValues(start.pbc, end.pbc)) {
    const flags = ({ pbc }: Molecule) => pbc.map((periodic) => (periodic ? "T" : "F")).join(" ");
    throw new InputError(
      `${end.name} has pbc="${flags(end)}", but ${start.name} has pbc="${flags(start)}". Give both ends the same cell and periodic axes.`,
    );
  }
  if (cellMoves) {
    if (determinant(boxOf(start).basis) * determinant(boxOf(end).basis) > 0) return;
    throw new InputError(
      `The cells of ${start.name} and ${end.name} have opposite handedness, so one would flatten on the way. List their vectors in one order.`,
    );
  }
  const difference = largestDifference(boxOf(start).basis, boxOf(end).basis);
  if (difference > ROUNDING) {
    throw new InputError(
      `The cells of ${start.name} and ${end.name} differ by ${rounded(difference, 3)} Å. To let the cell move, give \`pressure\` (0 is allowed).`,
    );
  }
  end.cell = start.cell;
}

/** Moves each atom of `end` by whole cell vectors, to the image nearest to where it is in `start`. */
export function unwrapOnto(start: Molecule, end: Molecule): void {
  const box = boxOf(end);
  if (box.periodic === 0) return;
  const shiftOf = nearestImageShift(box);
  const carried = transformed(start.positions, product(inverse(boxOf(start).basis), box.basis));
  const { positions } = end;
  const isStill = (k: number) => Math.abs(positions[k] - carried[k]) < IMAGE_MARGIN / 2;
  for (let atom = 0; atom < start.atomCount; atom++) {
    if (isStill(3 * atom) && isStill(3 * atom + 1) && isStill(3 * atom + 2)) continue;
    const position = pointAt(positions, atom);
    const move = minus(position, pointAt(carried, atom));
    const shift = shiftOf(move);
    if (length(plus(move, shift)) < length(move) - IMAGE_MARGIN)
      positions.set(plus(position, shift), 3 * atom);
  }
}

/** Freezes in both ends what is frozen in either, at the start's value. */
function joinFrozen(start: Molecule, end: Molecule): void {
  start.frozen.forEach((flag, k) => {
    if (!flag && !end.frozen[k]) return;
    const difference = Math.abs(start.positions[k] - end.positions[k]);
    if (difference > ROUNDING) {
      const atom = Math.floor(k / 3);
      throw new InputError(
        `${end.name}: atom ${atom} (${SYMBOLS[start.numbers[atom]]}) is frozen, but its ${"xyz"[k % 3]} differs from that in ${start.name} by ${rounded(difference, 3)} Å. Free it, or put it at the same place in both ends. If the atoms are listed in another order, use \`matchAtoms\`.`,
      );
    }
    start.frozen[k] = end.frozen[k] = 1;
    end.positions[k] = start.positions[k];
  });
}

/** Named copies of two structures. */
export function copyEnds(first: Molecule, second: Molecule): Ends {
  const named = (molecule: Molecule, role: string) =>
    Object.assign(checkMolecule(molecule, `The ${role}`).copy(), { name: molecule.name ?? `the ${role}` });
  return [named(first, "start"), named(second, "end")];
}

/**
 * Makes copies from `copyEnds` fit each other: one cell unless it moves, nearest images, and one set of frozen flags.
 * @throws InputError if they cannot be the two ends of a path.
 */
export function joinEnds([start, end]: Ends, cellMoves: boolean): Ends {
  checkSameAtoms(start, end);
  joinCells(start, end, cellMoves);
  unwrapOnto(start, end);
  joinFrozen(start, end);
  refuseOverlap(start, "The start");
  refuseOverlap(end, "The end");
  return [start, end];
}

/** @throws InputError if the ends are equal. */
export function checkDifferent([start, end]: Ends): Ends {
  if (
    Math.max(largestDifference(start.positions, end.positions), largestDifference(start.cell, end.cell)) <
    1e-7
  ) {
    throw new InputError(
      `${start.name} and ${end.name} are the same structure: the ends are equal, so there is no path to find. Give two different ends.`,
    );
  }
  return [start, end];
}
