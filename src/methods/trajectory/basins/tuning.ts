/** The tuned numbers of the search for a trajectory between basins. */
export const BASIN_SEARCH = {
  /** How many directions are tried from the saddle. */
  shots: 8,
  /** Each later direction has this much more of a random one beside the unstable mode. */
  spread: 0.4,
  /**
   * Half a trajectory ends after so many steps that bring it no closer to an end: once it is in a basin, and
   * while it is in none.
   */
  patience: { arrived: 40, searching: 400 },
  /**
   * Where no bond changes, a point may be in a basin if it is within this share of the saddle's distance from
   * that end.
   */
  near: 0.8,
  /**
   * A relaxation then decides. It goes on to this force, in eV/Å, or until it is within a share of that distance
   * from the minimum.
   */
  relaxed: { force: 2e-3, share: 0.1, enough: 0.3 },
  /**
   * The ends are pulled in by minimising the logarithm of the sum of each atom's miss to this power, so that the
   * furthest atoms count most.
   */
  power: 6,
  /**
   * Each half is integrated this many steps past its closest node, since that node moves as the trajectory
   * changes.
   */
  extraSteps: 3,
  /**
   * A shift of the middle point is weighed against a change of velocity as in a vibration that gains this phase
   * in a step, in radians.
   */
  typicalPhase: 0.1,
  /**
   * The most that a step changes a variable, over the speed at the saddle. The motion is chaotic, so a gradient
   * holds only nearby.
   */
  maxStep: 0.15,
  /** The pulling ends when this many trials have not cut the miss by this factor. */
  stall: { trials: 30, factor: 0.97 },
  /** The limit on its trials. */
  maxTrials: 400,
  /** The steps that its L-BFGS remembers. */
  memory: 40,
  /** The displacement that measures the Hessian along a vector, in Å. */
  probe: 1e-4,
};
