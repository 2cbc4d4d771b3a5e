/** The tuned numbers of geodesic interpolation. */
export const GEODESIC = {
  /** The weight of the plain Cartesian length, per Å². It settles the motions that change no near distance. */
  cartesianWeight: 2e-4,
  /** A round ends when this many steps have lowered the cost by less than the share `settled`. */
  window: 20,
  /** The path is only a first guess, so more digits would be wasted. */
  settled: 2e-4,
  /** The limit on the steps of one round. */
  maxSteps: 3000,
  /** Each round adds the pairs of atoms that have come near each other, and few rounds add any. */
  maxRounds: 8,
  /**
   * How far each starting path is bent at random, over the mean atomic radius. The first only breaks a symmetry,
   * and the others look for a shorter geodesic.
   */
  bends: [0.1, 0.6, 0.6, 1.2],
  /** Two starts have found the same geodesic if their costs agree within this share. */
  agreed: 1e-3,
  /** A system with more near pairs than this is tried from the first start alone, to save time. */
  fewPairs: 1500,
  /**
   * A repulsive wall stands at this share of the smaller of a pair's covalent distance and its distances at the
   * ends.
   */
  wall: 0.8,
};
