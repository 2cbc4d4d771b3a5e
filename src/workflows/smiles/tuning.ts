/** The tuned numbers of the search from a SMILES. */
export const ROUTE_SEARCH = {
  /** Of each count of changed bonds, and of each count of relays, this many distinct mappings are embedded. */
  maxMappings: 12,
  /** Up to this many moving hydrogens are sent to their new places in every order. */
  permutedHydrogens: 3,
  /** A proton passes through at most this many molecules. Longer relays gain little energy, and cost much entropy. */
  maxRelays: 2,
  /** The embeddings of each mapping; and how many times as many are tried to meet the stated stereochemistry. */
  embeddings: 20,
  persistence: 6,
  /** A conformation is tried late if its strain is this far above that of its mapping's best. */
  strained: { factor: 1.5, margin: 0.5 },
  /** The first round tries this many mappings, the least strained first. If there is cause, this many less likely ones follow. */
  breadth: { likely: 6, lessLikely: 4 },
  /** A mapping that may be the best gets this many conformations; and this many if nothing else has joined the ends. */
  depth: { usual: 4, most: 8 },
  /** A mapping may be the best while it is within this of the lowest, in eV. A boat lies 0.3 eV above its chair, and a forbidden sense of closure 0.7 eV above the allowed one. */
  contending: 0.8,
  /** At most this many mappings get that depth in one round. */
  contenders: 2,
  /** No ordinary reaction has a barrier this high, in eV, so less likely mappings are worth a round. */
  highBarrier: 2,
  /** One attempt may take this many force calls, and this many more for each atom. A second round gets three times as many. */
  budget: { calls: 400, atom: 40 },
  /** The force to which a structure relaxes if it may not be kept, in eV/Å. */
  rough: 0.03,
  /**
   * A side that reacts as it relaxes may have been put past a small barrier. Its reacting atoms are then drawn back to
   * these distances in turn, in Å: within one molecule, or between several reactants and several products. Products get a
   * second try, since their falling back says little about the reaction. At `apart`, molecules no longer feel each other.
   */
  drawBack: { within: [3.8, 4.8], between: [[4], [4, 6]], apart: 12 },
  /** A complex that a barrier below this holds, in eV, lasts less than one vibration, and its molecules count as falling together. */
  shallow: 0.02,
};

/** The tuned numbers of the search for a molecule's lowest conformer. */
export const CONFORMER_SEARCH = {
  /** So many conformers are embedded, for the shapes of the rings; and this many of them relaxed, with one more for every two single bonds in rings. */
  embedded: 24,
  relaxed: { least: 2, most: 8 },
  /** Each bond is then turned to its other minima in turn, for at most this many passes. */
  passes: 3,
  /** A conformer counts as lower by this much, in eV, which is the error of a rough relaxation. */
  lower: 2e-3,
  /** Molecules that are put together start at least this far apart, in Å. */
  clearance: 2.2,
};
