/** The tuned numbers of the search for a mechanism. */
export const NETWORK_SEARCH = {
  /** A chain counts as lower only by this much, in eV, so that the same saddle is not taken for progress. */
  lower: 1e-3,
  /** Two saddles whose energies differ by more than this, in eV, are different. */
  sameSaddle: 2e-5,
  /**
   * The search for a lower chain ends after this many gaps in vain, or after this share of those that the first
   * chain took.
   */
  patience: { least: 3, share: 0.5 },
  /**
   * A gap costs this many times more after each search of it, so that others get their turn, and is given up
   * after so many.
   */
  retry: { factor: 4, most: 4 },
  /**
   * A new minimum of a cluster gets gaps only to the minima that it was found between, and to this many of like
   * shape. All pairs would be too many.
   */
  likeShapes: 4,
  /** Minima that differ by more than this, in eV, are different, and their geometries need not be compared. */
  sameEnergy: 5e-3,
  /** Two saddles of one energy are the same if each bond agrees within this, in Å. */
  sameLength: 0.02,
  /**
   * The random rotations from which a cluster's atoms are matched: to estimate the cost of a gap, and before it
   * is searched.
   */
  rotations: { rough: 8, fine: 100 },
  /** A gap costs its squared displacements to this power, which favours several short gaps over one long one. */
  gapPower: 1.5,
  /**
   * What a squared displacement adds to a gap between species, in bonds for each Å² an atom. It only breaks ties
   * between conformers.
   */
  conformerWeight: 0.1,
  /**
   * The default budget of force calls: for a reaction; and otherwise at most `calls`, and `atomCalls` over the
   * number of atoms.
   */
  budget: { reaction: 20_000, calls: 500_000, atomCalls: 4e7 },
  /** A band that rises less than this above its higher end, in eV, has no barrier. That is 1 kcal/mol, and near kT. */
  trifle: 0.04,
  /** That end must have no force above this, in eV/Å, or it might lie past a barrier itself. */
  stationary: 0.05,
  /** Its start is then searched again with a band of its own, as far as the first node that lies this much lower, in eV. */
  clearFall: 0.25,
  /** A torsion is also turned the long way round if it changes by more than this, in radians. At most `count` are, the largest first. */
  longWay: { turn: 1.2, count: 2 },
};
