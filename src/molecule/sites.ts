// What a PDB or mmCIF file says of each atom besides its element and position, in typed columns.

const LONG = 0x80000000;

/** One short text an atom. Up to four ASCII characters are packed into the code itself, the first lowest. */
export class Labels {
  constructor(
    readonly codes: Uint32Array,
    private readonly long: string[] = [],
  ) {}

  get(atom: number): string {
    let code = this.codes[atom];
    if (code >= LONG) return this.long[code - LONG];
    let text = "";
    for (; code > 0; code >>>= 8) text += String.fromCharCode(code & 255);
    return text;
  }

  set(atom: number, text: string): void {
    let code = text.length <= 4 ? 0 : -1;
    for (let k = 0; k < text.length && code >= 0; k++) {
      const character = text.charCodeAt(k);
      code = character > 0 && character < 128 ? code | (character << (8 * k)) : -1;
    }
    if (code < 0) {
      const known = this.long.lastIndexOf(text);
      code = LONG + (known >= 0 ? known : this.long.push(text) - 1);
    }
    this.codes[atom] = code;
  }

  withCodes(codes: Uint32Array): Labels {
    return new Labels(codes, [...this.long]);
  }
}

const LABELS = ["name", "altLoc", "residueName", "insertionCode", "chain", "segment", "subchain"] as const;
const NUMBERS = {
  serial: Int32Array,
  residueNumber: Int32Array,
  occupancy: Float64Array,
  bFactor: Float64Array,
  charge: Int8Array,
  hetero: Uint8Array,
  /** 1 where a TER record follows. */
  ter: Uint8Array,
};

type NumberKey = keyof typeof NUMBERS;
export type Typed = Float64Array | Uint32Array | Int32Array | Uint8Array | Int8Array;

/** `subchain` is mmCIF's label_asym_id. `anisou` holds the six fields of an atom's ANISOU record, as text. */
export type Sites = Record<(typeof LABELS)[number], Labels> &
  Record<NumberKey, Typed> & { anisou: Map<number, string> };

export function emptySites(count: number): Sites {
  const labels = LABELS.map((key) => [key, new Labels(new Uint32Array(count))]);
  const numbers = Object.entries(NUMBERS).map(([key, Column]) => [key, new Column(count)]);
  return Object.fromEntries([...labels, ...numbers, ["anisou", new Map()]]);
}

/** Sites whose every column is `change` of the old one. */
export function mapSites(sites: Sites, change: <T extends Typed>(column: T) => T): Sites {
  const labels = LABELS.map((key) => [key, sites[key].withCodes(change(sites[key].codes))]);
  const numbers = (Object.keys(NUMBERS) as NumberKey[]).map((key) => [key, change(sites[key])]);
  return Object.fromEntries([...labels, ...numbers, ["anisou", new Map(sites.anisou)]]);
}

/** A column of the same kind and another length. */
export function blankLike<T extends Typed>(column: T, length: number): T {
  return new (column.constructor as new (length: number) => T)(length);
}

/** Sites for a molecule that came with none: one ligand, whose atoms are named by element and count. */
export function defaultSites(symbols: readonly string[]): Sites {
  const sites = emptySites(symbols.length);
  const counts = new Map<string, number>();
  symbols.forEach((symbol, atom) => {
    counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    const name = `${symbol.toUpperCase()}${counts.get(symbol)}`;
    sites.name.set(atom, name.length <= 4 ? name : symbol.toUpperCase());
    sites.residueName.set(atom, "UNL");
    sites.chain.set(atom, "A");
    sites.serial[atom] = atom + 1;
  });
  for (const column of [sites.residueNumber, sites.occupancy, sites.hetero]) column.fill(1);
  return sites;
}
