import { chainEnds } from "../../biopolymers/links.js";
import type { Molecule } from "../../molecule/molecule.js";
import { type Source, toText } from "../../text/decode.js";
import { residueEnd } from "./atoms.js";
import { encodeHybrid36 } from "./hybrid36.js";
import { Records } from "./record.js";
import { checkMolecule } from "../../molecule/check.js";

/**
 * A copy of a PDB file with a TER record after each amino acid or nucleotide whose backbone does not go on to the next
 * residue. The file's chains and residue numbers must be those of `molecule`. Text gives text, and bytes give bytes.
 */
export function insertTerRecords(molecule: Molecule, pdbFile: string): string;
export function insertTerRecords(molecule: Molecule, pdbFile: Exclude<Source, string>): Uint8Array;
export function insertTerRecords(molecule: Molecule, pdbFile: Source): string | Uint8Array {
  const ends = new Set(
    chainEnds(checkMolecule(molecule, "The molecule")).map(({ name, chain, number, insertionCode }) =>
      [name, chain.name, number, insertionCode].join(),
    ),
  );
  const text = toText(pdbFile, "PDB text");
  const records = new Records(text, "PDB text");
  const lines: string[] = [];
  let open: { key: string; ter: string } | undefined;
  const close = () => {
    if (open && ends.has(open.key)) lines.push(open.ter);
    open = undefined;
  };
  while (records.advance()) {
    const line = records.raw();
    if (/^(ATOM|HETATM)/.test(line)) {
      const last = residueEnd(records);
      const key = [
        records.text(18, last),
        records.text(last + 1, 22),
        records.integer(23, 26, "the residue number", 0),
        records.text(27, 27),
      ].join();
      if (key !== open?.key) close();
      const serial = encodeHybrid36((records.integerOrNaN(7, 11) || 0) + 1, 5);
      open = { key, ter: `TER   ${serial}      ${records.raw(18, 27)}` };
    } else if (line.startsWith("TER")) open = undefined;
    else if (!/^(ANISOU|SIG)/.test(line)) close();
    lines.push(line);
  }
  close();
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const result = lines.join(newline) + (/[\r\n]$/.test(text) ? newline : "");
  return typeof pdbFile === "string" ? result : new TextEncoder().encode(result);
}
