// How programs declare a unit or a cell outside the extended format: i-PI, BigDFT, QCElemental, Octopus and others.
import { show } from "../../checks.js";
import { transpose } from "../../math/mat3.js";
import { units } from "../../molecule/units.js";
import { type Lines, words } from "../../text/lines.js";
import { parseReal } from "../../text/values.js";
import { cellFromParameters, isPlaceholder } from "../crystal.js";

export interface Declared {
  /** The unit of the positions, in Å. */
  unit: number;
  /** In Å. */
  cell?: number[];
  pbc?: boolean[];
  /** What is left of the comment, which must not declare them again once they are converted. */
  comment: string;
}

const LENGTHS: [name: RegExp, size: number][] = [
  [/^(a|å|ang|angs|[aå]ngstr(o|oe|ö)ms?(d0)?|ase)$/i, 1],
  [/^(b|bohrs?(d0)?|a\.?u\.?|a0|atomic(d0|_units?)?)$/i, units.bohr],
  [/^(nm|nanomet(er|re)s?)$/i, 10],
  [/^(pm|picomet(er|re)s?)$/i, 0.01],
];
const NUMBER = String.raw`[+-]?[\d.]+(?:[eEdD][+-]?\d+)?`;
const I_PI = /CELL[({[](abcABC|H|GENH)[)}\]]:?((?:\s+[+-]?[\d.]\S*){6,9})/;
const UNIT_KEY =
  /(?<![\w-])(?:(?:length|positions?|pos|coord(?:inate)?s?|distance)[_ -]?)?units?\s*[=:]\s*["']?([\p{L}\w.]+)["']?/iu;

/** An extended comment without any of these is spared the slower patterns. */
const MAY_DECLARE = /unit|bohr|nm|nanom|fract|coord|geom|position|[{(]/i;

function sizeOf(name: string): number | undefined {
  return LENGTHS.find(([pattern]) => pattern.test(name))?.[1];
}

function knownSize(lines: Lines, name: string): number {
  const size = sizeOf(name);
  if (size === undefined) throw lines.error(`the unit ${show(name)} is not known. Convert the file to Å.`);
  return size;
}

function fromIPi(lines: Lines, comment: string): Declared {
  const [, form, numbers = ""] = I_PI.exec(comment) ?? [];
  const tags = [...comment.matchAll(/(?<!\w)(\w+)(?:\(\S{0,20}\))?\{(\w*)\}(?!:)/g)];
  const quantity = tags.find(([, name]) => name !== "cell");
  if (quantity && !/^(positions?|x_centroid|Traj)$/.test(quantity[1]))
    throw lines.error(`this i-PI file holds ${quantity[1]}, not positions. Name its file of positions.`);
  if (!quantity) lines.warn("this i-PI file does not state its units. They are taken to be Å.");
  const unit = quantity ? knownSize(lines, quantity[2] || "bohr") : 1;
  const cellTag = tags.find(([, name]) => name === "cell");
  const cellUnit = cellTag ? knownSize(lines, cellTag[2] || "bohr") : unit;
  const rest = tags.reduce((text, [tag]) => text.replace(tag, ""), comment.replace(I_PI, ""));
  const declared = { unit, comment: words(rest.replace(/^\s*#/, "")).join(" ") };
  if (!form) return declared;
  const given = lines.reals(words(numbers), "a value of CELL", form === "abcABC" ? 6 : 9);
  if (form === "abcABC" && (given[0] < 0 || isPlaceholder(given))) return declared;
  // In CELL(H) the vectors are columns, and in CELL(GENH) rows.
  const cell = form === "abcABC" ? cellFromParameters(given) : form === "H" ? transpose(given) : given;
  if (!cell) throw lines.error("the lengths and angles of CELL make a singular cell. Correct them.");
  return { ...declared, cell: cell.map((value) => value * cellUnit) };
}

/** Warns of what reads like a unit or a cell, in a form that is too loose to act on. */
function warnOfHints(lines: Lines, comment: string, unit: number | undefined): void {
  const loose =
    /\b(bohrs?|nm|nanomet(?:er|re)s?|atomic units|fractional|crystal coord\w*|(?:coord\w*|geometry|positions?)\W+(?:in\W+)?a\.?u)\b/i;
  const hint = unit === undefined && loose.exec(comment.replace(/\/\s?(bohr|nm)/gi, ""));
  if (hint)
    lines.warn(
      `the comment says ${show(hint[1])}, but the positions are read as Å. If they are in bohr, write units=bohr there.`,
    );
  if (/(^|\s)lattice\s*=/i.test(comment)) return;
  const named = new RegExp(
    String.raw`(cell|box|lattice|pbc|abc)[^\d\n]{0,24}(${NUMBER}[^\d\n.+-]{1,8}){2}${NUMBER}`,
    "i",
  );
  const numbers = words(comment).map(parseReal);
  const bare =
    [3, 6, 9].includes(numbers.length) &&
    !numbers.some(Number.isNaN) &&
    (numbers.length === 9 || numbers.every((value) => value > 1));
  if (bare || named.test(comment))
    lines.warn(
      'the comment seems to give a cell, which is not read in that form. Write its vectors as Lattice="ax ay az bx by bz cx cy cz".',
    );
}

/** @param afterCount What follows the number of atoms on its line. */
export function readDeclared(lines: Lines, afterCount: string, comment: string): Declared {
  if (afterCount === "" && /^\s*lattice=/i.test(comment) && !MAY_DECLARE.test(comment))
    return { unit: 1, comment };
  if (I_PI.test(comment) || /\b(positions|x_centroid)\{\w*\}/.test(comment)) return fromIPi(lines, comment);
  const [word = ""] = words(afterCount.replace(/[()[\]]/g, " "));
  if (/^(reduced|fractional|direct|crystal)$/i.test(word))
    throw lines.error(
      `the positions are ${word} coordinates, which are not read from XYZ. Convert them to Å.`,
    );
  const keyed = UNIT_KEY.exec(comment);
  const fromKey = keyed ? sizeOf(keyed[1]) : undefined;
  const unit = sizeOf(word) ?? fromKey;
  const rest = keyed && fromKey !== undefined && fromKey !== 1 ? comment.replace(keyed[0], "") : comment;
  const [boundary, ...edges] = words(comment);
  const pbc = { periodic: [true, true, true], surface: [true, false, true], wire: [false, false, true] }[
    boundary as "wire"
  ];
  if (unit !== undefined && Array.isArray(pbc) && edges.length >= 3) {
    const [a, b, c] = edges
      .slice(0, 3)
      .map((edge, axis) => (pbc[axis] ? unit * lines.real(edge, "a cell length") : 0));
    return { unit, cell: [a, 0, 0, 0, b, 0, 0, 0, c], pbc, comment: "" };
  }
  warnOfHints(lines, rest.slice(0, 2000), unit);
  return { unit: unit ?? 1, comment: rest };
}
