import { type Numbers, doubles, knownOptions } from "../checks.js";
import { InputError } from "../errors.js";
import { centreOf, shifted } from "../geometry/superpose.js";
import { IDENTITY, product, transpose } from "../math/mat3.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Vec3 } from "../math/vec3.js";
import { withArena } from "../wasm/arena.js";
import { PointSet } from "../wasm/point-set.js";
import { MAX_ORDER, SymmetryElement } from "./element.js";
import { checkMolecule } from "../molecule/check.js";

/** The identity and each further power of a matrix. */
function powersOf({ symbol, matrix }: SymmetryElement): number[][] {
  const powers = [[...IDENTITY]];
  while (powers.length <= 2 * MAX_ORDER) {
    const next = product(powers[powers.length - 1], matrix.flat());
    if (next.every((value, k) => Math.abs(value - IDENTITY[k]) < 2e-3)) return powers;
    powers.push(next);
  }
  throw new InputError(
    `No power of this ${symbol} is the identity, so it belongs to no point group. Check its matrix.`,
  );
}

/** A molecule's point group. `getSymmetry` makes one. */
export class MolecularSymmetry {
  /** The positions about `center`, on which the elements act, with the molecule's own axes. */
  readonly orientation: Float64Array;
  /** Every operation of the group. For a linear molecule, those of C2v or D2h, which stand for the infinitely many. */
  readonly elems: SymmetryElement[];
  /** The mean of the positions, in Å. */
  readonly center: Vec3;

  /**
   * @param symbol The Schoenflies symbol; Cinfv or Dinfh for a linear molecule, and Kh for an atom.
   * @param rms The root-mean-square distance of the atoms from the exactly symmetric structure, in Å.
   */
  constructor(
    readonly mol: Molecule,
    readonly symbol: string,
    readonly rms: number,
    options: { orientation?: Numbers; elems?: SymmetryElement[] } = {},
  ) {
    knownOptions(options, "MolecularSymmetry", ["orientation", "elems"]);
    const { positions } = checkMolecule(mol, "The molecule");
    this.center = centreOf(positions);
    this.orientation = options.orientation
      ? doubles(options.orientation, "orientation", positions.length).slice()
      : shifted(positions, this.center, -1);
    this.elems = options.elems ?? [new SymmetryElement("C1", IDENTITY)];
  }

  /**
   * The nearest positions that have this element exactly or, without one, the whole group. They are flat and where
   * the molecule is, so they can be assigned to its `positions`.
   * @throws InputError if an operation does not bring each atom nearest to a different atom of its element.
   */
  getSymmetrizedCoords(elem?: SymmetryElement): Float64Array {
    return withArena((arena) => {
      const set = new PointSet(arena, this.orientation, this.mol.numbers);
      const operations = (elem ? powersOf(elem) : this.elems.map(({ matrix }) => matrix.flat())).map(
        (back) => {
          const permutation = set.match(transpose(back), Infinity);
          if (permutation) return { back, permutation };
          throw new InputError(
            `${elem?.symbol ?? this.symbol} is too far from a symmetry of this molecule: it brings two atoms nearest to the same one.`,
          );
        },
      );
      set.average(operations);
      return shifted(set.inGivenOrder(), this.center);
    });
  }
}
