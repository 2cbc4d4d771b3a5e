import { knownOptions, positive } from "../checks.js";
import { centreOf, correlationOf, shifted } from "../geometry/superpose.js";
import { IDENTITY, product, rowsOfThree, transpose } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseOverlap } from "../molecule/overlap.js";
import { cross, length, pointAt } from "../math/vec3.js";
import { withArena } from "../wasm/arena.js";
import { symmetricEigen } from "../wasm/dense.js";
import { PointSet } from "../wasm/point-set.js";
import { elementOf, nameGroup } from "./element.js";
import { MolecularSymmetry } from "./molecular-symmetry.js";
import { findOperations, fitMatrix } from "./operations.js";
import { largestGroup } from "./subgroup.js";
import { checkMolecule } from "../molecule/check.js";

const MAX_REFINEMENTS = 50;
/** Each refinement squares the error, so after a change this small, in Å, only rounding is left. */
const SETTLED = 1e-7;

/** A group's matrices, for column vectors. Finding one leaves the set exactly symmetric. */
interface Group {
  matrices: number[][];
  symbol?: string;
}

/** The group of atoms that any rotation about one line moves by no more than the tolerance, or undefined. */
function linearGroup(set: PointSet, tolerance: number): Group | undefined {
  const points = set.points.toArray();
  const axes = symmetricEigen(correlationOf(points, points)).vectors;
  if (rowsOfThree(points).some((point) => 2 * length(cross(point, pointAt(axes, 2))) > tolerance))
    return undefined;
  const flips = [1, -1].flatMap((z) =>
    [1, -1].flatMap((y) =>
      [1, -1].map((x) => product(transpose(axes), product([x, 0, 0, 0, y, 0, 0, 0, z], axes))),
    ),
  );
  const unmoved = Int32Array.from(set.order, (_, atom) => atom);
  // The half turn about the second axis stands for all the operations that swap the ends.
  const swapped = set.match(flips[5], 2 * tolerance);
  const centred = swapped && set.deviation(flips[7], swapped) <= tolerance;
  const matrices = centred ? flips : flips.slice(0, 4);
  set.average(matrices.map((back, k) => ({ back, permutation: centred && k >= 4 ? swapped : unmoved })));
  return { matrices, symbol: centred ? "Dinfh" : "Cinfv" };
}

function finiteGroup(set: PointSet, numbers: Uint8Array, tolerance: number): Group {
  const group = largestGroup(
    findOperations(
      set,
      set.order.map((atom) => numbers[atom]),
      tolerance,
    ),
  );
  let operations = group.map(({ matrix, permutation }) => ({ back: transpose(matrix), permutation }));
  // Matrices fitted one by one form a group only roughly. Averaging and refitting in turn makes them one exactly.
  for (let round = 0, change = Infinity; round < MAX_REFINEMENTS && change > SETTLED; round++) {
    change = set.average(operations);
    operations = group.map(({ permutation, sign }) => ({
      back: transpose(fitMatrix(set, permutation, sign)),
      permutation,
    }));
  }
  return { matrices: operations.map(({ back }) => back) };
}

/**
 * The largest point group whose every operation brings each atom within `tolerance` (default 0.1 Å) of an atom of its
 * element. Masses, and any cell, play no part.
 * @throws InputError for coincident atoms.
 */
export function getSymmetry(molecule: Molecule, options: { tolerance?: number } = {}): MolecularSymmetry {
  knownOptions(options, "getSymmetry", ["tolerance"]);
  const tolerance = positive(options.tolerance ?? 0.1, "The tolerance");
  const { positions, numbers, atomCount } = checkMolecule(molecule, "The molecule");
  if (atomCount === 1)
    return new MolecularSymmetry(molecule, "Kh", 0, {
      elems: [1, -1].map((sign) => elementOf(IDENTITY.map((value) => sign * value))),
    });
  refuseOverlap(molecule, "The molecule");
  const centred = shifted(positions, centreOf(positions), -1);
  return withArena((arena) => {
    const set = new PointSet(arena, centred, numbers);
    const { matrices, symbol } = linearGroup(set, tolerance) ?? finiteGroup(set, numbers, tolerance);
    const elems = matrices.map(elementOf);
    const squares = set.inGivenOrder().reduce((sum, value, k) => sum + (value - centred[k]) ** 2, 0);
    return new MolecularSymmetry(molecule, symbol ?? nameGroup(elems), Math.sqrt(squares / atomCount), {
      elems,
    });
  });
}
