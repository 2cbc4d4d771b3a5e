/** The tuned numbers of the search for a saddle. A length without a unit is a share of the longest step. */
export const SADDLE_SEARCH = {
  /**
   * The limits on a climb's steps. A molecule's climb is cheaper to start again than to see through, so it also
   * ends after `stagnant` steps in which its force has not halved.
   */
  maxSteps: { molecule: 80, stagnant: 30, other: 300 },
  /**
   * A probe is a short step that measures the curvature along it, for one force call. A climb starts with at
   * most this many.
   */
  firstProbes: 3,
  /** The most probes in a row later on, when the mode has been lost. */
  maxProbes: 5,
  /** The most probes for finding the lowest mode where no path suggests one. */
  lanczosSteps: 16,
  /**
   * So many of a measured Hessian's lowest modes enter the model. The stiffer ones are near the model Hessian's
   * anyway.
   */
  adoptedModes: 20,
  /** Without a negative curvature, the mode is probed again after more than this many steps. */
  unprobedSteps: 3,
  /** Short enough for the surface to be quadratic, and long enough to stand out from an SCF's noise. */
  probeLength: 0.02,
  /** After this many steps in a row without a negative curvature, the climb has slid into a basin. */
  maxConvexSteps: 12,
  /** A negative mode continues the last one if the cosine between them is above this. */
  sameMode: 0.2,
  /**
   * Probing ends once less than this share of the mode's square lies outside the directions that were probed.
   */
  settledMode: 0.04,
  /**
   * The random push that takes a start off any line of symmetry, and the share of it that each atom of a
   * molecule gets whether the mode moves it or not.
   */
  push: { length: 0.1, everyAtom: 0.2 },
  /**
   * After so many steps that did not halve a force which is already this small, in eV/Å, the forces are tested
   * for noise.
   */
  stagnant: { steps: 12, force: 0.2 },
  /**
   * A second mode that curves down by this much, in eV/Å², marks a ridge, which is left by a step of this
   * length.
   */
  ridge: { curvature: 5e-3, step: 0.7 },
  /** A climb that ends on a ridge more often than this is given up. */
  maxRidges: 4,
  /**
   * A climb is given up this far above its guess, in eV, times the guess's largest force in eV/Å if that is
   * above 1.
   */
  ceiling: 3,
  /**
   * From a single guess, a second mode is probed for a ridge even if the model puts it this share of a typical
   * curvature above zero.
   */
  suspectMode: 0.15,
  /**
   * A pair of atoms between these multiples of its covalent distance may be a half-made bond, which the first
   * mode then stretches.
   */
  partialBond: [1.1, 1.6],
  /**
   * A climb that changed a bond by this much, in Å, has probably left the guess's reaction. Up to so many
   * coordinates, it is repeated from the whole Hessian.
   */
  secondTry: { coordinates: 150, bondChange: 0.3 },
  /**
   * In counting negative curvatures, the whole Hessian is measured up to this many coordinates, and otherwise at
   * most this many directions.
   */
  maxDirections: 150,
  /** Fewer directions than this could miss a soft negative mode. */
  minDirections: 24,
  /** The displacement of the central differences for that count. */
  difference: 0.01,
  /**
   * A curvature counts as negative below this share of a typical one, since what is flatter is lost in the
   * differences.
   */
  negativeShare: -2e-3,
  /**
   * The first step off a saddle, and each later one. A careful descent keeps them short, so as not to leap into
   * a neighbouring basin.
   */
  descentSteps: {
    careful: { first: 0.3, later: 1 / 3 },
    quick: { first: 0.6, later: 0.5 },
    quickInternal: { first: 0.6, later: 1 },
  },
  /** How far an atom is pushed along a spare imaginary mode, in Å, at each try. A flat mode needs a long push before its force counts. */
  spareModePushes: [0.2, 0.45, 0.7, 0.3],
  /** Leaving a ridge lowers a saddle by less than this, in eV. */
  spareModeFall: 0.5,
};
