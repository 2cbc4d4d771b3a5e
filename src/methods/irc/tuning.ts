/** The tuned numbers of the intrinsic reaction coordinate. */
export const IRC_STEPS = {
  /**
   * How far the first step moves an atom, as a share of a search's longest step. It keeps within the saddle's
   * quadratic region.
   */
  firstStep: 1 / 6,
  /** The steps that the quasi-Newton model remembers. */
  memory: 20,
  /** The most force calls for finding one point on its sphere. */
  maxCorrections: 12,
  /** A point is on the path once its correction is under this share of the sphere's radius. */
  settled: 0.01,
  /**
   * The path may turn this far in a step, in radians, for the second-order method to hold. Below a third of
   * that, the steps grow.
   */
  turn: 0.3,
  /** A step stays within these multiples of the first, and grows by this factor. */
  lengths: { least: 1 / 8, most: 4, growth: 1.4 },
  /** The limit on the points of one side. */
  maxSteps: 1000,
  /** Enough to find the multiplier of the sphere to seven digits. */
  bisections: 24,
};
