/** Four rows of four numbers, with the translation, in Å, in the last column. */
export type Transform = number[][];

/** Each transform applies to each of the chains. */
export interface AssemblyBlock {
  chains: string[];
  /** From mmCIF, the label_asym_id values, which choose the atoms more finely than `chains`. */
  subchains?: string[];
  transforms: Transform[];
}

/** How to build a biological assembly from a file's chains. */
export class BioAssembly {
  /**
   * @param chains Those of all the blocks.
   * @param transforms Those of all the blocks.
   * @param blocks Which transforms apply to which chains. Default: all to all.
   */
  constructor(
    readonly desc: string,
    readonly chains: string[],
    readonly transforms: Transform[],
    readonly blocks: AssemblyBlock[] = [{ chains, transforms }],
  ) {}

  /** The three fields of upstream's tuple. */
  *[Symbol.iterator](): Generator<string | string[] | Transform[]> {
    yield* [this.desc, this.chains, this.transforms];
  }
}

export function assemblyOf(desc: string, blocks: AssemblyBlock[]): BioAssembly {
  return new BioAssembly(
    desc,
    [...new Set(blocks.flatMap(({ chains }) => chains))],
    blocks.flatMap(({ transforms }) => transforms),
    blocks,
  );
}

/** What a PDB or mmCIF file says of the whole entry. Copies of a molecule share it, so it never changes. */
export interface Entry {
  /** The PDB records that nothing else holds, to be written back as they were. */
  readonly records: readonly string[];
  readonly assemblies: Readonly<Record<string, BioAssembly>>;
  readonly spaceGroup?: string;
}
