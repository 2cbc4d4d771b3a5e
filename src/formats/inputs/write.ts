// Inputs for Gaussian and ORCA, which optimise each frame and take its frequencies. The level of theory is a common
// one for barriers, and stands on one line, for the user to change.
import { statedState } from "../../molecule/electrons.js";
import type { Molecule } from "../../molecule/molecule.js";
import { MASSES } from "../../molecule/periodic-table.js";
import { isMarkedSaddle } from "../../molecule/saddle-mark.js";
import { type Frames, checkFrames } from "../frames.js";

/** Without a stated spin, it is the lowest that the electrons can have. */
function chargeAndMultiplicity(molecule: Molecule): string {
  const { charge = 0, spin } = statedState(molecule);
  return `${charge} ${1 + (spin ?? Math.abs(molecule.numbers.reduce((sum, number) => sum + number, -charge) % 2))}`;
}

/** Each atom with its coordinates as text, and its mass if that is not the element's own. */
function rowsOf(molecule: Molecule) {
  return molecule.symbols.map((symbol, atom) => ({
    symbol,
    coordinates: Array.from(
      molecule.positions.subarray(3 * atom, 3 * atom + 3),
      (value) => ` ${value.toFixed(8).padStart(15)}`,
    ),
    frozen: Array.from(molecule.frozen.subarray(3 * atom, 3 * atom + 3), Boolean),
    mass:
      molecule.masses[atom] === MASSES[molecule.numbers[atom]] ? undefined : molecule.masses[atom].toFixed(6),
  }));
}

export function* gaussianChunks(frames: Frames, onLoss: (what: string) => void): Iterable<string> {
  for (const [k, frame] of checkFrames(frames).entries()) {
    const [atoms, isSaddle] = [rowsOf(frame), isMarkedSaddle(frame)];
    if (atoms.some(({ frozen }) => new Set(frozen).size > 1))
      onLoss("atoms that are frozen along some axes only");
    const anyFrozen = atoms.some(({ frozen }) => !frozen.includes(false));
    const rows = atoms.map(({ symbol, coordinates, frozen, mass }) => {
      const code = anyFrozen ? (frozen.includes(false) ? "  0" : " -1") : "";
      return `${(mass ? `${symbol}(Iso=${mass})` : symbol).padEnd(2)}${code}${coordinates.join("")}\n`;
    });
    const route = `#P wB97XD/def2TZVP ${isSaddle ? "Opt=(TS,CalcFC,NoEigenTest)" : "Opt"} Freq`;
    yield `${k > 0 ? "--Link1--\n" : ""}${route}\n\n${isSaddle ? "Transition state" : "Structure"}\n\n${chargeAndMultiplicity(frame)}\n${rows.join("")}\n`;
  }
}

export function* orcaChunks(frames: Frames): Iterable<string> {
  for (const [k, frame] of checkFrames(frames).entries()) {
    const rows = rowsOf(frame).map(({ symbol, coordinates, frozen, mass }) => {
      const fields = coordinates.map((text, axis) => (frozen[axis] ? `${text}$` : text));
      return `${symbol.padEnd(2)}${fields.join("")}${mass ? ` M ${mass}` : ""}\n`;
    });
    const job = isMarkedSaddle(frame) ? "OptTS Freq\n%geom\n  Calc_Hess true\nend" : "Opt Freq";
    yield `${k > 0 ? "\n$new_job\n" : ""}! wB97X-D3 def2-TZVP ${job}\n* xyz ${chargeAndMultiplicity(frame)}\n${rows.join("")}*\n`;
  }
}
