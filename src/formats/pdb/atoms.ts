import { templateName } from "../../biopolymers/names.js";
import { show } from "../../checks.js";
import { type Species, speciesOf } from "../element-label.js";
import type { ModelBuilder } from "../model-builder.js";
import { inferSpecies } from "./elements.js";
import { IRREGULAR, type Records } from "./record.js";

const SPACE = 32;
const isDigit = (byte: number) => byte >= 48 && byte <= 57;

/** Column 21 holds the fourth letter of a CHARMM or GROMACS residue, or else the first of a two-letter chain. */
export function residueEnd(records: Records): number {
  if (records.at(21) === SPACE) return 20;
  const wideChain =
    records.at(22) !== SPACE && templateName(records.text(18, 20)) && !templateName(records.text(18, 21));
  return wideChain ? 20 : 21;
}

function chargeOf(records: Records): number {
  const [first, second] = [records.at(79), records.at(80)];
  const [digit, sign] = isDigit(first) ? [first, second] : [second, first];
  return isDigit(digit) && sign !== SPACE ? (digit - 48) * (sign === 45 ? -1 : 1) : 0;
}

/** Reads ATOM and HETATM records into a model. */
export class AtomReader {
  private readonly declared = new Map<number, Species | undefined>();
  private readonly inferred = new Map<number, Map<number, Species>>();
  private warned = false;
  /** The last atom's, with the columns that it was read from. */
  private readonly residue = { words: new Int32Array(3), end: 20, name: 0, chain: 0, number: 0 };

  constructor(
    private readonly records: Records,
    private readonly model: ModelBuilder,
    private readonly warn: (message: string) => void,
  ) {}

  private species(numbered: boolean, residueCode: number, lastOfResidue: number): Species {
    const { records } = this;
    const code = numbered ? 0 : records.code(77, 78);
    const known = this.declared.get(code);
    if (known) return known;
    const symbol = code === 0 ? "" : records.text(77, 78);
    if (/[a-z]/i.test(symbol)) {
      const species = speciesOf(symbol);
      this.declared.set(code, species);
      return species ?? this.bead(symbol);
    }
    const field = records.at(13) | (records.at(14) << 7) | (records.at(15) << 14) | (records.at(16) << 21);
    const inResidue = this.inferred.get(residueCode) ?? new Map<number, Species>();
    let species = inResidue.get(field);
    if (species) return species;
    species = inferSpecies(records.raw(13, 16), records.text(18, lastOfResidue));
    if (!species)
      throw records.error(
        `the name ${show(records.text(13, 16))} tells no element. Write the element in columns 77–78, or X for a dummy atom.`,
      );
    this.inferred.set(residueCode, inResidue.set(field, species));
    return species;
  }

  /** Coarse-grained models call their beads A, B, C… in both the name and the element. */
  private bead(symbol: string): Species {
    const { records } = this;
    if (symbol.length > 1 || records.text(13, 16) !== symbol) {
      throw records.error(
        `${show(symbol)}, in columns 77–78, is an unknown element. Write a symbol such as FE, or X for a dummy atom.`,
      );
    }
    if (!this.warned)
      this.warn(records.error(`${symbol} is no element. Atoms so named are read as the dummy X.`).message);
    this.warned = true;
    return { number: 0 };
  }

  read(hetero: boolean): void {
    const { records, model } = this;
    const { length } = records;
    if (
      length < 54 ||
      (records.unterminated && length < 66 && length % 6 !== 0 && records.at(length) !== SPACE)
    ) {
      throw records.error(
        `the record is cut off at column ${length}; its coordinates run to column 54, and its other numbers to 66. Is the file truncated?`,
      );
    }
    // Before 1996, columns 73–80 held the entry's code and a line number.
    const numbered = isDigit(records.at(80)) && (isDigit(records.at(79)) || records.at(79) === SPACE);
    const { residue } = this;
    if (
      records.word(18) !== residue.words[0] ||
      records.word(22) !== residue.words[1] ||
      records.word(24) !== residue.words[2]
    ) {
      residue.end = residueEnd(records);
      residue.name = records.code(18, residue.end);
      residue.chain = records.code(residue.end + 1, 22);
      residue.number = records.integer(23, 26, "the residue number", 0);
      for (let k = 0; k < 3; k++) residue.words[k] = records.word(k === 0 ? 18 : 20 + 2 * k);
    }
    const species = this.species(numbered, residue.name, residue.end);
    const x = records.thousandths(31, 38);
    const y = records.thousandths(39, 46);
    const z = records.thousandths(47, 54);
    const atom =
      Math.max(x, y, z) < IRREGULAR
        ? model.add(species, x / 1000, y / 1000, z / 1000)
        : model.add(species, records.real(31, 38, "x"), records.real(39, 46, "y"), records.real(47, 54, "z"));
    const { sites } = model;
    const previous = atom > 0 ? sites.serial[atom - 1] : 0;
    let serial = records.integerOrNaN(7, 11);
    // Past 99999, some programs write stars or hexadecimal.
    if (Number.isNaN(serial))
      serial = previous >= 99_999 ? previous + 1 : records.integer(7, 11, "the serial number", previous + 1);
    sites.serial[atom] = serial;
    sites.name.codes[atom] = records.code(13, 16);
    sites.residueName.codes[atom] = residue.name;
    sites.chain.codes[atom] = residue.chain;
    sites.residueNumber[atom] = residue.number;
    const occupancy = records.thousandths(55, 60);
    const bFactor = records.thousandths(61, 66);
    sites.occupancy[atom] =
      occupancy < IRREGULAR ? occupancy / 1000 : length < 55 ? 1 : records.real(55, 60, "the occupancy", 1);
    sites.bFactor[atom] =
      bFactor < IRREGULAR
        ? bFactor / 1000
        : length < 61
          ? 0
          : records.real(61, 66, "the temperature factor", 0);
    // These are mostly blank, and a column that is never written takes no memory.
    if (records.at(17) !== SPACE) sites.altLoc.codes[atom] = records.code(17, 17);
    if (records.at(27) !== SPACE) sites.insertionCode.codes[atom] = records.code(27, 27);
    if (hetero) sites.hetero[atom] = 1;
    if (numbered) return;
    const segment = records.code(73, 76);
    const charge = records.at(79) === SPACE && records.at(80) === SPACE ? 0 : chargeOf(records);
    if (segment) sites.segment.codes[atom] = segment;
    if (charge) sites.charge[atom] = charge;
  }
}
