// The charge and spin of a molecule, from options or from what its file said.
import { wholeNumber } from "../checks.js";
import { InputError } from "../errors.js";
import { checkMolecule } from "./check.js";
import type { Molecule } from "./molecule.js";
import { refuseAlternates } from "./overlap.js";

export interface ElectronOptions {
  /** Default: what the structure's file says, or else 0. */
  charge?: number;
  /** The number of unpaired electrons, 2S. Default: what the structure's file says, or else the fewest possible. */
  spin?: number;
}

export interface ElectronicState {
  charge: number;
  /** Unpaired electrons. */
  spin: number;
}

/** The last element with parameters in the xTB methods. */
export const RADON = 86;
/** The key in `info` of one molecule out of a reaction, whose charge and spin are not those that a potential was given. */
export const OWN_STATE = "separate_molecule";
/** The column of each atom's formal charge. */
export const FORMAL_CHARGES = "formal_charges";
const LIMIT = 100;
/** The names that files have for each, in lower case. A plain `spin` may be either of the last two. */
const KEYS = {
  charge: ["charge", "total_charge", "chrg"],
  unpaired: ["unpaired", "unpaired_electrons", "uhf"],
  multiplicity: ["multiplicity", "spin_multiplicity", "mult"],
  either: ["spin"],
};

export function checkElectronOptions({ charge, spin }: ElectronOptions): void {
  if (charge !== undefined) wholeNumber(charge, "charge", -LIMIT, LIMIT);
  if (spin !== undefined) wholeNumber(spin, "spin", 0, LIMIT);
}

export function isStateKey(key: string): boolean {
  return Object.values(KEYS).some((names) => names.includes(key.toLowerCase()));
}

/** What `info` says under any of some keys; or, if it says nothing of charge or spin, the title, as in "a radical, charge=0 spin=1". */
function stated({ info, title, name }: Molecule, keys: string[], least: number): number | undefined {
  const inInfo = [...info].filter(([key]) => keys.includes(key.toLowerCase()));
  const inTitle = [
    ...title.matchAll(new RegExp(`(?<![\\w-])(${keys.join("|")})\\s*[=:]\\s*([+−-]?[\\d.]+)`, "gi")),
  ];
  const entries = [...info.keys()].some(isStateKey)
    ? inInfo
    : inTitle.map(([, key, text]) => [key, text] as const);
  const place = name ?? "The structure";
  const values = entries.map(([key, value]) => {
    const number =
      typeof value === "string" ? Number(value.replace("−", "-").replace(/[,;]$/, "") || NaN) : value;
    return wholeNumber(number, `${place}: its ${key}`, least, LIMIT + 1) + 0;
  });
  if (new Set(values).size < 2) return values[0];
  throw new InputError(
    `${place} says both ${entries.map((entry) => entry.join("=")).join(" and ")}. Keep one.`,
  );
}

/** The total of the formal charges of a PDB or mmCIF file, or of ASE's initial charges or magnetic moments. */
function summed(values: ArrayLike<number | string> | undefined): number | undefined {
  const sum = Array.from(values ?? [], Number).reduce((total, value) => total + value, 0);
  return Math.round(sum) || undefined;
}

/** Each atom's formal charge, as a molfile or a PDB file gave it. */
export function formalCharges(molecule: Molecule): number[] {
  const { columns, sites, numbers } = molecule;
  const given = columns.get(FORMAL_CHARGES)?.values ?? sites?.charge;
  return Array.from(numbers, (_, atom) => Number(given?.[atom] ?? 0));
}

/** The total charge, if the structure's file tells it. */
export function statedCharge(molecule: Molecule): number | undefined {
  return (
    stated(molecule, KEYS.charge, -LIMIT) ??
    summed(formalCharges(molecule)) ??
    summed(molecule.columns.get("initial_charges")?.values)
  );
}

/** What a file says of the charge and the spin, for a writer. A field of those names that means something else says nothing. */
export function statedState(molecule: Molecule): Partial<ElectronicState> {
  try {
    const charge = statedCharge(molecule);
    return { charge, spin: statedSpin(molecule, Math.abs(electronsOf(molecule, charge ?? 0) % 2)) };
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

/** The electrons that the xTB methods count, up to an even number in the core. The f electrons are in the core. */
function electronsOf({ numbers }: Molecule, charge: number): number {
  return numbers.reduce(
    (sum, number) => sum + number - (number > 57 && number < 72 ? number - 57 : 0),
    -charge,
  );
}

function statedSpin(molecule: Molecule, odd: number): number | undefined {
  const [unpaired, multiplicity, either] = [
    stated(molecule, KEYS.unpaired, 0),
    stated(molecule, KEYS.multiplicity, 1),
    stated(molecule, KEYS.either, 0),
  ];
  // One more than a possible count of unpaired electrons is no such count itself, so it must be a multiplicity.
  const guessed = either && either % 2 !== odd ? either - 1 : either;
  const said = [unpaired, multiplicity && multiplicity - 1, guessed].filter((value) => value !== undefined);
  if (new Set(said).size > 1)
    throw new InputError(
      `${molecule.name ?? "The structure"} gives its spin twice, as ${said.join(" and ")} unpaired electrons. Keep one.`,
    );
  const moments = summed(molecule.columns.get("initial_magmoms")?.values);
  return said[0] ?? (moments && Math.abs(moments));
}

/**
 * The charge and spin for an xTB method: from the options, or else from the file.
 * @throws InputError for a periodic structure, an element past radon, or a spin that the electrons cannot have.
 */
export function electronicState(molecule: Molecule, given: ElectronOptions, method: string): ElectronicState {
  const { numbers, pbc, name = "The structure" } = checkMolecule(molecule, "The structure");
  const options = molecule.info.has(OWN_STATE) ? {} : given;
  refuseAlternates(molecule);
  if (pbc.includes(true))
    throw new InputError(
      `${name} is periodic, and ${method} is run only on molecules. Turn pbc off, or use an engine through ipi.`,
    );
  const unknown = numbers.findIndex((number) => number === 0 || number > RADON);
  if (unknown >= 0)
    throw new InputError(
      `${name}: atom ${unknown} is ${molecule.atomAt(unknown).symbol}, for which ${method} has no parameters. It covers H to Rn.`,
    );
  const charge = options.charge ?? statedCharge(molecule) ?? 0;
  const odd = Math.abs(electronsOf(molecule, charge) % 2);
  // A file's spin belongs to the file's charge. Another charge may turn its parity, and it then says nothing.
  const fileCharge =
    options.charge === undefined ? charge : (stated(molecule, KEYS.charge, -LIMIT) ?? charge);
  const spin = options.spin ?? (fileCharge === charge ? statedSpin(molecule, odd) : undefined) ?? odd;
  if (spin % 2 === odd) return { charge, spin };
  throw new InputError(
    `${name} has an ${odd ? "odd" : "even"} number of electrons at the charge ${charge}, so ${spin} cannot be the unpaired ones. spin is 2S: 0 for a singlet, 1 for a doublet, 2 for a triplet.`,
  );
}
