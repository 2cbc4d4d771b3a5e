/** The tuned numbers of the global method. */
export const GLOBAL_SEARCH = {
  /**
   * The most that one sweep of the fixed-point iteration may move a coordinate, in Å, so that atoms do not pass
   * through each other.
   */
  sweepMove: 0.25,
  /** A move that lifts a node above the total energy is halved at most this often. */
  maxHalvings: 5,
  /** The iteration has stalled after this many sweeps in which the best residual did not halve. */
  stalledSweeps: 12,
  /** Past this many doubles in a curve, Anderson's mixer keeps fewer sweeps, to save memory. */
  largeCurve: 1e6,
  /** Up to this many coordinates, and this many doubles in all, each node's Hessian is cheaper than GMRES. */
  maxDirect: { dimension: 150, storage: 1e8 },
  /** The limit on the steps of Levenberg–Marquardt from one start. */
  maxSteps: 80,
  /** It has stalled if this many steps leave more than the share `stalled` of the squared residual. */
  window: 8,
  /** Another start is then a better use of the force calls. */
  stalled: 0.6,
  /** So many rejected steps in a row end a start too. */
  maxRejections: 8,
  /** The most corrections of one step for the bend of the residual's valley. */
  maxCorrections: 6,
  /** How often the damping may be raised to shorten one step. */
  maxDampings: 40,
  /**
   * As a share of the fourth power of the motion's slowest frequency, which is the scale of the normal matrix.
   */
  firstDamping: 1e-3,
  /**
   * After a step that gained this share of what the linear model predicted, the model is kept, which saves its
   * force calls.
   */
  trustedGain: 0.9,
  /** The most that a step may move a coordinate, in Å. */
  stepMove: 0.3,
  /**
   * A node's Hessian is measured again once the node has moved this far, in Å: after a step that went as
   * predicted, and after any other.
   */
  staleHessian: { trusted: 0.03, doubted: 1e-3 },
  /** GMRES stops once it can cut the residual to this share, since the next step changes the Jacobian anyway. */
  forcing: 0.02,
  /** A start is tried on no fewer nodes than this, unless the result is to have fewer. */
  coarseNodes: 24,
  /**
   * The residual is driven to this share of the tolerance. Newton's method makes that cheap, and it helps a
   * replay.
   */
  polish: 0.01,
  /**
   * The factors on the duration that are tried. Resonances lie close together, so nearby durations lead to quite
   * different trajectories.
   */
  stretches: [1, 1.07, 0.93, 1.15, 0.86, 1.25, 0.78, 1.36, 1.5, 0.7, 1.7, 2],
  /**
   * For the lowest energy: durations from 1 to 4 times that of a particle which slides along the path half a
   * barrier above the saddle. The golden ratio spreads them evenly.
   */
  slowness: Array.from({ length: 28 }, (_, k) => 4 ** ((0.3 + k * 0.381966) % 1)),
  /** The changes of the duration by which to look for a lower energy beside the best trajectory. */
  nudges: [0.03, -0.03, 0.06, -0.06, 0.015, -0.015, 0.12, -0.12, 0.03, -0.03, 0.2, 0.015, -0.015],
  /** The limit on the steps of one continuation. */
  maxContinuations: 24,
  /** Without a given energy, the search ends within this share of the barrier above the saddle. */
  lowEnough: 0.07,
};
