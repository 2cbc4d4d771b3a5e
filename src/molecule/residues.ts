import type { Atom } from "./atom.js";
import type { Molecule } from "./molecule.js";
import type { Sites } from "./sites.js";

/** All the residues that share a chain identifier, wherever they stand in the file. */
export class Chain {
  readonly residues: Residue[] = [];

  /** @internal */
  constructor(readonly name: string) {}

  get atoms(): Atom[] {
    return this.residues.flatMap((residue) => residue.atoms);
  }
}

export class Residue {
  /** @internal */
  readonly indices: number[] = [];

  /** @internal */
  constructor(
    readonly molecule: Molecule,
    readonly chain: Chain,
    readonly name: string,
    /** As in the file. */
    readonly number: number,
    readonly insertionCode: string,
  ) {}

  get atoms(): Atom[] {
    return this.indices.map((index) => this.molecule.atomAt(index));
  }

  /** The atom of this name; of alternate locations, the first. */
  atom(name: string): Atom | undefined {
    return this.atoms.find((atom) => atom.name === name);
  }

  toString(): string {
    return `${this.name} ${this.chain.name}${this.number}${this.insertionCode}`;
  }
}

export interface Hierarchy {
  chains: Chain[];
  residues: Residue[];
  /** Each atom's index into `residues`. */
  residueOf: Int32Array;
}

/** Groups consecutive atoms. Numbers may repeat further on, as they do in large simulation boxes. */
export function buildHierarchy(molecule: Molecule, sites: Sites): Hierarchy {
  const chains = new Map<string, Chain>();
  const residues: Residue[] = [];
  const residueOf = new Int32Array(molecule.atomCount);
  const place = [sites.residueNumber, sites.insertionCode.codes, sites.chain.codes, sites.segment.codes];
  const names = sites.residueName.codes;
  // Alternative residues at one place may have their atoms interleaved.
  let firstAtPlace = 0;
  for (let atom = 0; atom < residueOf.length; atom++) {
    if (atom > 0 && (sites.ter[atom - 1] || place.some((column) => column[atom] !== column[atom - 1])))
      firstAtPlace = residues.length;
    let index = Math.max(firstAtPlace, residues.length - 8);
    while (index < residues.length && names[residues[index].indices[0]] !== names[atom]) index++;
    if (index === residues.length) {
      const name = sites.chain.get(atom);
      const chain = chains.get(name) ?? new Chain(name);
      residues.push(
        new Residue(
          molecule,
          chain,
          sites.residueName.get(atom),
          sites.residueNumber[atom],
          sites.insertionCode.get(atom),
        ),
      );
      chains.set(name, chain);
      chain.residues.push(residues[index]);
    }
    residues[index].indices.push(atom);
    residueOf[atom] = index;
  }
  return { chains: [...chains.values()], residues, residueOf };
}
