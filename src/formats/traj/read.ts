// ASE's trajectories. The elements, masses, constraints and periodic axes stand only in a frame that changes them.
import { InputError, messageOf } from "../../errors.js";
import { type InfoValue, Molecule } from "../../molecule/molecule.js";
import { type ReadOptions, type Source, unpacked } from "../../text/decode.js";
import { warnOfMasses } from "../element-label.js";
import { MAX_FRAMES, tooManyFrames } from "../frames.js";
import { type Item, Ulm, isItem } from "./ulm.js";

/** The arrays of a frame and of its calculator, with the names that ASE gives them in extended XYZ. */
const OWN_COLUMNS = {
  tags: "tags",
  momenta: "momenta",
  magmoms: "initial_magmoms",
  charges: "initial_charges",
};
const RESULT_COLUMNS = { forces: "forces", energies: "energies", magmoms: "magmoms", charges: "charges" };
const RESULTS = ["energy", "free_energy", "magmom"];

type Warn = (message: string) => void;

function frozenBy(file: Ulm, constraints: unknown, count: number, warn: Warn): Uint8Array {
  const frozen = new Uint8Array(3 * count);
  const list = typeof constraints === "string" ? file.parse(constraints) : (constraints ?? []);
  for (const constraint of [list].flat()) {
    const { name, kwargs } = isItem(constraint) ? constraint : ({} as Item);
    if ((name !== "FixAtoms" && name !== "FixCartesian") || !isItem(kwargs)) {
      warn(`the constraint ${String(name)} is left out; only FixAtoms and FixCartesian are read.`);
      continue;
    }
    const mask = [0, 1, 2].map(
      (axis) => name === "FixAtoms" || (Array.isArray(kwargs.mask) && kwargs.mask[axis]),
    );
    for (const index of [kwargs.indices ?? kwargs.a].flat().map(Number)) {
      if (!Number.isInteger(index) || index < -count || index >= count)
        throw file.damaged("a constraint names no atom");
      mask.forEach(
        (fixed, axis) => (frozen[3 * ((index + count) % count) + axis] ||= Number(Boolean(fixed))),
      );
    }
  }
  return frozen;
}

function readHeader(file: Ulm, item: Item, warn: Warn) {
  const numbers = file.array(item, "numbers");
  if (!numbers) throw file.damaged("the first frame has no elements");
  const pbc = Array.from(file.array(item, "pbc") ?? [0, 0, 0], Boolean);
  return {
    numbers,
    pbc,
    masses: file.array(item, "masses"),
    frozen: frozenBy(file, item.constraints, numbers.length, warn),
  };
}

function infoValue(value: unknown): InfoValue | undefined {
  const flat = isItem(value) && Array.isArray(value.__ndarray__) ? (value.__ndarray__[2] as unknown) : value;
  const kind = typeof (Array.isArray(flat) ? flat[0] : flat);
  const plain =
    ["string", "number", "boolean"].includes(kind) && [flat].flat().every((one) => typeof one === kind);
  return plain ? (flat as InfoValue) : undefined;
}

function addResults(file: Ulm, item: Item, { columns, info, atomCount }: Molecule, warn: Warn): void {
  const results = isItem(item["calculator."]) ? item["calculator."] : {};
  for (const [owner, names] of [
    [item, OWN_COLUMNS],
    [results, RESULT_COLUMNS],
  ] as const) {
    for (const [key, name] of Object.entries(names)) {
      const values = file.array(owner, key);
      if (!values) continue;
      if (![1, 3].includes(values.length / atomCount))
        throw file.damaged(`the array ${key} does not fit the atoms`);
      columns.set(name, { type: key === "tags" ? "I" : "R", width: values.length / atomCount, values });
    }
  }
  for (const [key, value] of Object.entries(isItem(item.info) ? item.info : {})) {
    const kept = infoValue(value);
    if (kept === undefined) warn(`the entry ${key} of info is no plain value, and is left out.`);
    else info.set(key, kept);
  }
  for (const key of RESULTS) if (typeof results[key] === "number") info.set(key, results[key]);
  const [stress, dipole] = [file.array(results, "stress"), file.array(results, "dipole")];
  if (stress)
    info.set("stress", stress.length === 6 ? [0, 5, 4, 5, 1, 3, 4, 3, 2].map((k) => stress[k]) : [...stress]);
  if (dipole) info.set("dipole", [...dipole]);
}

export function readTraj(source: Source, { name, onWarning = console.warn }: ReadOptions = {}): Molecule[] {
  const place = name ?? "The trajectory";
  const file = new Ulm(unpacked(source, place), place);
  if (file.count < 1)
    throw new InputError(
      `${place}: the trajectory has no frames. Was the run stopped before its first step?`,
    );
  if (file.count > MAX_FRAMES) throw tooManyFrames(place);
  const said = new Set<string>();
  const warn = (message: string) =>
    said.has(message) || (said.add(message), onWarning(`${place}: ${message}`));
  let first: ReturnType<typeof readHeader> | undefined;
  return Array.from(file.items(), (item, index) => {
    // A frame without a header of its own has that of the first.
    const { frozen, ...header } = first && !("numbers." in item) ? first : readHeader(file, item, warn);
    first ??= { frozen, ...header };
    const [positions = [], cell] = [file.array(item, "positions"), file.array(item, "cell")];
    let molecule: Molecule;
    try {
      molecule = new Molecule(
        { ...header, positions, cell: cell?.some(Boolean) ? cell : undefined, name },
        true,
      );
    } catch (cause) {
      throw new InputError(`${place}, frame ${index}: ${messageOf(cause)}`, { cause });
    }
    warnOfMasses(molecule, warn);
    molecule.frozen.set(frozen);
    addResults(file, item, molecule, warn);
    return molecule;
  });
}
