/** The tuned numbers of the quadratic model that all searches share, and of the descent on it. */
export const QUASI_NEWTON = {
  /**
   * The model Hessian is rebuilt after an atom has moved this far, in Å. That of a large system costs more, and
   * is rebuilt less often.
   */
  refresh: { small: 0.03, large: 0.35 },
  /**
   * In internal coordinates, an earlier step is learnt from only while no Cartesian coordinate is further from
   * it than this, in Å.
   */
  reach: 0.5,
  /**
   * No curvature counts as smaller than this share of a typical one, so that a flat mode gets no endless step.
   */
  flattest: 0.01,
  /**
   * A step helps to rescale the model Hessian only if its gradient change points nearly as the model predicts,
   * by this squared cosine. The scale changes once its logarithm is off by `changeAbove`.
   */
  rescale: { aligned: 0.25, changeAbove: 0.3 },
  /** A step that is too long is tried again with twice the damping, at most this often. */
  maxDampings: 40,
  /** The limit on the steps of one descent. */
  maxDescentSteps: 1000,
  /** The steps that a descent's model remembers. */
  descentMemory: 20,
  /**
   * The least damping of a descent's step, in eV/Å², which is doubled until the step is within the trust radius.
   */
  leastDamping: 1e-3,
  /** The limit on those doublings. */
  maxDoublings: 60,
  /** After this many steps in a row that went uphill, a descent has met the potential's noise. */
  maxRejections: 10,
};
