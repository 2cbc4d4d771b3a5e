// The wwPDB format, version 3.3. Beyond that it takes hybrid-36 numbers, four-letter residues, two-letter chains,
// short lines, a missing element, bond orders as repeated CONECT entries, and frames that only END separates.
import type { Molecule } from "../../molecule/molecule.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { parseReal } from "../../text/values.js";
import { cellFromParameters, isPlaceholder, orientedCell } from "../crystal.js";
import { ModelBuilder } from "../model-builder.js";
import { AssemblyReader } from "./assemblies.js";
import { AtomReader } from "./atoms.js";
import { type Connections, applyConect, readConect } from "./conect.js";
import { Records } from "./record.js";

/** "ATOM" and "HETA" as `Records.code` packs them, and the bits that make letters lower case. */
const [ATOM, HETA, CASE] = [0x4d4f5441, 0x41544548, 0x20202020];
const CRYST1_COLUMNS = [
  [7, 15],
  [16, 24],
  [25, 33],
  [34, 40],
  [41, 47],
  [48, 54],
];
/** Counts that are out of date once the file is written again, and uncertainties that are tied to its lines. */
const NOT_KEPT = /^(MASTER|NUMMDL)/;
const DROPPED = /^(SIGATM|SIGUIJ)/;

export class PdbReader {
  private readonly models: Molecule[] = [];
  private readonly builder: ModelBuilder;
  private readonly atoms: AtomReader;
  private readonly assemblies: AssemblyReader;
  private readonly entry = {
    records: [] as string[],
    assemblies: {},
    spaceGroup: undefined as string | undefined,
  };
  private readonly doubts = new Set<string>();
  private cell: number[] | undefined;
  /** The rows of SCALEn, and whether REMARK 290 lists a second symmetry operation. */
  private scale: number[][] = [];
  private symmetric = false;
  /** The CONECT records not yet applied, and the first model that they may be for. */
  private connections: Connections = new Map();
  private firstUnconnected = 0;

  constructor(
    private readonly records: Records,
    private readonly options: ReadOptions,
  ) {
    this.builder = new ModelBuilder(records.size / 79, options.name);
    this.atoms = new AtomReader(records, this.builder, (message) => this.doubts.add(message));
    this.assemblies = new AssemblyReader(records);
  }

  read(): Molecule[] {
    const { records, models, entry } = this;
    while (records.advance()) {
      const head = records.code(1, 4) & ~CASE;
      if (head === ATOM || head === HETA) this.atoms.read(head === HETA);
      else if (records.length > 0) this.readOther(records.text(1, 6).toUpperCase());
    }
    this.endModel(true);
    if (models.length === 0)
      throw records.error(
        "the file has no atoms: it ends without an ATOM or HETATM record. Is it a PDB file, and whole?",
      );
    entry.assemblies = this.assemblies.finish();
    const title = entry.records
      .filter((line) => line.startsWith("TITLE "))
      .map((line) => line.slice(10).trim())
      .join(" ");
    for (const model of models) model.title = title;
    for (const doubt of this.doubts) (this.options.onWarning ?? console.warn)(doubt);
    return models;
  }

  private readOther(kind: string): void {
    const { records, builder } = this;
    if (kind === "ANISOU") builder.sites.anisou.set(builder.count - 1, records.raw(29, 70));
    else if (/^TER\b/.test(kind)) builder.sites.ter[builder.count - 1] = 1;
    else if (kind === "CONECT") readConect(records, this.connections);
    else if (kind.startsWith("MODEL") || kind === "ENDMDL" || kind === "END") this.endModel(kind === "END");
    else if (DROPPED.test(kind)) this.doubts.add(`${records.name}: the ${kind} records are left out.`);
    else if (
      /\b(ATOM|HETATM) .*\d\.\d.*\d\.\d.*\d\.\d/.test(records.raw(1, 80)) &&
      !kind.startsWith("REMARK") &&
      records.at(1) <= 32
    ) {
      throw records.error(
        "this atom's record does not start in column 1, so its fields are out of place. Remove the blanks before it.",
      );
    } else this.keep(kind);
  }

  private keep(kind: string): void {
    const { records } = this;
    if (kind === "CRYST1") this.readCell();
    if (/^SCALE[123]$/.test(kind))
      this.scale[Number(kind[5]) - 1] = [11, 21, 31].map((from) => parseReal(records.text(from, from + 9)));
    if (/^REMARK 290 +SMTRY1 +2 /.test(records.raw(1, 30))) this.symmetric = true;
    // Each frame of a simulation repeats its header.
    if (this.models.length > 0 || NOT_KEPT.test(kind) || kind === "") return;
    if (records.raw(1, 10) === "REMARK 350") this.assemblies.read();
    this.entry.records.push(records.raw().trimEnd());
  }

  private readCell(): void {
    const { records } = this;
    const parameters = CRYST1_COLUMNS.map(([from, to]) =>
      records.real(from, to, "a length or angle of the cell"),
    );
    if (this.cell) this.scale = [];
    this.entry.spaceGroup = records.text(56, 66) || (this.symmetric ? "?" : "");
    this.cell = isPlaceholder(parameters) ? undefined : cellFromParameters(parameters);
    if (!this.cell && !isPlaceholder(parameters))
      throw records.error(
        "these lengths and angles make a singular cell. Correct or remove the CRYST1 record.",
      );
  }

  private turnedCell(): number[] | undefined {
    const { cell, scale } = this;
    if (!cell || scale.length === 0) return cell;
    const turned = orientedCell(cell, scale.flat());
    if (!turned)
      this.doubts.add(`${this.records.name}: SCALE1–3 do not fit the cell of CRYST1, and are not used.`);
    return turned ?? cell;
  }

  /** CONECT records inside a model are for that model; those after the last, for all. */
  private endModel(ofFile: boolean): void {
    const { builder, models, connections } = this;
    const own = builder.count > 0;
    if (own) models.push(builder.finish(this.turnedCell(), this.entry));
    if (connections.size > 0 && (own || ofFile)) {
      const [serial] = models
        .slice(own ? -1 : this.firstUnconnected)
        .flatMap((model) => applyConect(model, connections));
      if (serial !== undefined)
        this.doubts.add(
          `${this.records.name}: CONECT names serial numbers, such as ${serial}, that belong to no atom or to several. Their bonds are left out.`,
        );
      this.connections = new Map();
      this.firstUnconnected = models.length;
    }
  }
}

/**
 * One molecule for each model of a PDB file. Its bonds are those of the CONECT records; `assignBiopolymerBonds` adds
 * the rest. Every alternate location is an atom.
 * @throws InputError, with the line, if the file is damaged or has no atoms.
 */
export function readPdb(source: Source, options: ReadOptions = {}): Molecule[] {
  return new PdbReader(new Records(source, options.name ?? "PDB text"), options).read();
}
