/** The tuned numbers of the search for a barrier. An energy without a unit is a share of the barrier's height. */
export const BAND_SEARCH = {
  /**
   * Only nodes and peaks this near the top are relaxed, since the lower ones do not decide where the saddle is.
   */
  nearTop: 0.3,
  /** A peak this little below a saddle is climbed too, since a rough band may underestimate it. */
  rivalPeak: 0.1,
  /**
   * A saddle that lies this far from its peak, both in energy and in node spacings, may belong to another path.
   */
  strayed: { energy: 0.3, spacings: 3 },
  /** A saddle this many node spacings from its node suggests a ridge, so descents check what it joins. */
  sidestep: 1.5,
  /** A valley this deep between two peaks makes them separate steps, and not roughness of the band. */
  dip: 0.05,
  /**
   * If a peak is within this share of a segment from a node, the climb starts at the node, which saves a force
   * call.
   */
  onNode: 0.2,
  /** A band with more high peaks than this is a mechanism, which has a search of its own. */
  maxClimbs: 4,
  /**
   * A node slides back to its place once it is off by this share of its neighbours' distance. Sliding at every
   * step would spoil its quasi-Newton model.
   */
  spacingSlack: { rough: 0.03, exact: 0.06 },
  /** On an asynchronous path, the leading bond makes its whole change in this share of the path. */
  lead: 0.5,
  /** That bond is stretched by steps of at most this, in Å, since the model Hessian holds only nearby. */
  stride: 0.15,
  /** Enough such steps for a change of 3 Å. */
  maxStrides: 20,
  /**
   * Two atoms clash below this share of both their covalent distance and their distances at the ends. A straight
   * path is then bent first.
   */
  clash: 0.55,
  /**
   * A descent that has come to neither end goes on to this force, in eV/Å, so that a flat stretch is not taken
   * for a minimum.
   */
  descentForce: 5e-3,
  /** Saddles this close in energy, in eV, count as one, whose descents need not be repeated. */
  sameSaddle: 2e-4,
  /**
   * A descent has reached an end within this share of that end's distance from the saddle. It is under a half,
   * so that no point is near both.
   */
  nearEnd: 0.45,
  /** A bond has formed for good within this factor of its length at an end. */
  formed: 1.15,
  /**
   * Two atoms have parted for good at this multiple of their covalent distance, or at this share of their
   * distance at an end.
   */
  parted: { covalent: 1.45, share: 0.92 },
  /** How often a search may start again with half the spacing. Each time doubles the cost. */
  refinements: 2,
  /** At most this many bonds are tried as the leading one, since more seldom change in one step. */
  maxLeaders: 8,
  /** The limit on sweeps for converging a whole minimum-energy path. */
  fullPathSweeps: 600,
};
