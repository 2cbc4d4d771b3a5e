import { show } from "../../checks.js";
import { InputError } from "../../errors.js";
import { transformed } from "../../geometry/superpose.js";
import { determinant, inverse, product } from "../../math/mat3.js";
import { formalCharges } from "../../molecule/electrons.js";
import type { Molecule } from "../../molecule/molecule.js";
import { SYMBOLS, hydrogenIsotopeMass } from "../../molecule/periodic-table.js";
import { type Sites, defaultSites } from "../../molecule/sites.js";
import { isUpright, parametersOfCell, uprightCell } from "../crystal.js";
import { type Frames, checkFrames } from "../frames.js";
import { formatAssemblies } from "./assemblies.js";
import { encodeHybrid36 } from "./hybrid36.js";

const AFTER_CELL = /^(ORIGX|SCALE|MTRIX|TVECT)/;

function refuse(what: string, value: unknown, width: number): never {
  throw new InputError(
    `${what}, ${show(value)}, does not fit the ${width} column${width > 1 ? "s" : ""} that a PDB file has for it. Change it, or write extended XYZ.`,
  );
}

function text(value: string, width: number, what: string): string {
  return value.length <= width && /^[ -~]*$/.test(value) ? value : refuse(what, value, width);
}

function fixed(value: number, width: number, decimals: number, what: string): string {
  const digits = value.toFixed(decimals);
  return digits.length <= width && Number.isFinite(value)
    ? digits.padStart(width)
    : refuse(what, value, width);
}

function integer(value: number, width: number, what: string): string {
  return encodeHybrid36(value, width) ?? refuse(what, value, width);
}

/** Columns 18–27. */
function residueFields(sites: Sites, atom: number): string {
  const name = text(sites.residueName.get(atom), 4, "The residue name").padStart(3).padEnd(4);
  const chain = text(sites.chain.get(atom), 1, "The chain name").padEnd(1);
  return (
    name +
    chain +
    integer(sites.residueNumber[atom], 4, "The residue number") +
    text(sites.insertionCode.get(atom), 1, "The insertion code").padEnd(1)
  );
}

/** The file's own serial numbers if they still rise, or else new ones that leave one for each TER. */
function serialsOf({ serial, ter }: Sites): ArrayLike<number> {
  if (serial.every((value, atom) => value > (atom ? serial[atom - 1] + ter[atom - 1] : 0))) return serial;
  let next = 0;
  return Array.from(ter, (_, atom) => (next += 1 + (atom ? ter[atom - 1] : 0)));
}

function atomLines(
  molecule: Molecule,
  sites: Sites,
  positions: Float64Array,
  serial: number,
  atom: number,
): string {
  const heavyHydrogen = molecule.numbers[atom] === 1 && molecule.masses[atom] === hydrogenIsotopeMass("D");
  const symbol = heavyHydrogen ? "D" : SYMBOLS[molecule.numbers[atom]].toUpperCase();
  const name = text(sites.name.get(atom), 4, "The name");
  const aligned = name.length < 4 && symbol.length === 1 && !/^\d/.test(name) ? ` ${name}` : name;
  const residue = residueFields(sites, atom);
  const identity = `${integer(serial, 5, "The serial number")} ${aligned.padEnd(4)}${text(sites.altLoc.get(atom), 1, "The alternate location").padEnd(1)}${residue}`;
  const place = [0, 1, 2].map((axis) => fixed(positions[3 * atom + axis], 8, 3, "A coordinate")).join("");
  const factors =
    fixed(sites.occupancy[atom], 6, 2, "The occupancy") +
    fixed(sites.bFactor[atom], 6, 2, "The temperature factor");
  const charge = sites.charge[atom]
    ? text(`${Math.abs(sites.charge[atom])}${sites.charge[atom] > 0 ? "+" : "-"}`, 2, "The charge")
    : "  ";
  const tail = text(sites.segment.get(atom), 4, "The segment").padEnd(4) + symbol.padStart(2) + charge;
  const anisou = sites.anisou.get(atom);
  return [
    `${sites.hetero[atom] ? "HETATM" : "ATOM  "}${identity}   ${place}${factors}      ${tail}\n`,
    anisou ? `ANISOU${identity} ${anisou.padEnd(44)}${tail}\n` : "",
    sites.ter[atom] ? `TER   ${integer(serial + 1, 5, "The serial number")}      ${residue}\n` : "",
  ].join("");
}

function modelLines(molecule: Molecule, sites: Sites): string {
  const { cell } = molecule;
  // CRYST1 gives only lengths and angles, so the atoms turn with the cell into the orientation that those imply.
  const upright = cell && uprightCell(cell);
  const positions = upright
    ? transformed(molecule.positions, product(inverse(cell), upright))
    : molecule.positions;
  const serials = serialsOf(sites);
  return Array.from(molecule.numbers, (_, atom) => {
    try {
      return atomLines(molecule, sites, positions, serials[atom], atom);
    } catch (cause) {
      throw cause instanceof InputError
        ? new InputError(`Atom ${molecule.atomAt(atom)}: ${cause.message}`)
        : cause;
    }
  }).join("");
}

function conectLines({ knownBonds: bonds }: Molecule, sites: Sites): string {
  if (!bonds?.orders.length) return "";
  const serials = Array.from(serialsOf(sites), (serial) => integer(serial, 5, "The serial number"));
  const lines = serials.flatMap((serial, atom) => {
    const entries = bonds.neighbours(atom).flatMap((other) => {
      const order = bonds.orders[bonds.find(atom, other)];
      if (!Number.isInteger(order) || order > 8)
        throw new InputError(
          `A PDB file cannot hold a bond of order ${order}. Give whole orders, as in a Kekulé form.`,
        );
      return new Array<string>(order).fill(serials[other]);
    });
    return entries.flatMap((_, k) => (k % 4 ? [] : `CONECT${serial}${entries.slice(k, k + 4).join("")}\n`));
  });
  return lines.join("");
}

function cellLine({ cell, entry }: Molecule): string[] {
  const original = entry?.records.find((line) => line.startsWith("CRYST1"));
  if (!cell) return [];
  if (!(determinant(cell) > 0))
    throw new InputError(
      "A PDB file needs a right-handed cell of three vectors. Swap two of them, or write extended XYZ.",
    );
  const fields = parametersOfCell(cell).map((value, k) =>
    k < 3 ? fixed(value, 9, 3, "A cell length") : fixed(value, 7, 2, "A cell angle"),
  );
  return [
    `CRYST1${fields.join("")} ${text(entry?.spaceGroup || "P 1", 11, "The space group").padEnd(11)}${original?.slice(66, 70) ?? ""}`,
  ];
}

function headerLines(molecule: Molecule): string[] {
  const { records = [], assemblies = {} } = molecule.entry ?? {};
  const cell = cellLine(molecule);
  const sameCell =
    (!molecule.cell || isUpright(molecule.cell)) &&
    records.some((line) => line.slice(0, 54) === cell[0]?.slice(0, 54));
  const pieces = records.some((line) => line.startsWith("TITLE "))
    ? []
    : (molecule.title.replace(/\s+/g, " ").match(/\S.{0,68}(?= |$)|\S{69}/g) ?? []);
  return [
    ...pieces.map((piece, k) => `TITLE  ${k ? `${String(k + 1).padStart(3)} ` : "   "}${piece}`),
    ...records.filter((line) => !line.startsWith("CRYST1") && !AFTER_CELL.test(line)),
    ...(records.some((line) => line.startsWith("REMARK 350")) ? [] : formatAssemblies(assemblies)),
    ...cell,
    ...records.filter((line) => AFTER_CELL.test(line) && (sameCell || !line.startsWith("SCALE"))),
  ];
}

/** The text of the header and of each model in turn. */
export function* pdbChunks(frames: Frames): Generator<string> {
  const models = checkFrames(frames);
  const [first] = models;
  const sitesOf = (model: Molecule): Sites => ({
    ...(model.sites ?? defaultSites(model.symbols)),
    charge: Int8Array.from(formalCharges(model)),
  });
  const joined = (lines: string[]) => lines.map((line) => `${line}\n`).join("");
  const conects = models.map((model) => conectLines(model, sitesOf(model)));
  const shared = conects.every((lines) => lines === conects[0]);
  yield joined(headerLines(first));
  for (const [k, model] of models.entries()) {
    const body = modelLines(model, sitesOf(model)) + (shared ? "" : conects[k]);
    const cell = k > 0 && cellLine(model)[0] !== cellLine(models[k - 1])[0] ? cellLine(model) : [];
    yield models.length === 1 ? body : `${joined(cell)}MODEL ${String(k + 1).padStart(8)}\n${body}ENDMDL\n`;
  }
  yield `${shared ? conects[0] : ""}END\n`;
}

/**
 * A PDB file, with one model a frame, hybrid-36 numbers, and every bond that has been given or found.
 * @throws InputError if a value does not fit its columns.
 */
export function writePdb(frames: Frames): string {
  return [...pdbChunks(frames)].join("");
}
