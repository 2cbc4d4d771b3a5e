import { isList } from "../../checks.js";
import { InputError } from "../../errors.js";
import { centreOf, correlationOf, shifted } from "../../geometry/superpose.js";
import { rotorAt } from "../../geometry/torsions.js";
import { determinant } from "../../math/mat3.js";
import { neighboursOf } from "../../molecule/bonding.js";
import { Molecule } from "../../molecule/molecule.js";
import { selectAtoms } from "../../molecule/select.js";
import { units } from "../../molecule/units.js";
import { getSymmetry } from "../../symmetry/find.js";
import { symmetricEigen } from "../../wasm/dense.js";
import { FAINT, HBAR, WAVENUMBER } from "./constants.js";
import { type NormalModes, type Vibrations, quantaOf } from "./vibrations.js";
import { type Given } from "../../options/option.js";
import { THERMOCHEMISTRY } from "../../options/jobs.js";
import { checkOptions } from "../../options/option.js";

export type ThermochemistryOptions = Given<typeof THERMOCHEMISTRY>;

export interface Thermochemistry {
  temperature: number;
  /** A free molecule is an ideal gas of rigid rotors; anything periodic, frozen or in a field is a harmonic solid. */
  model: "ideal gas" | "harmonic";
  /** Of a gas. */
  symmetryNumber?: number;
  /** In eV. */
  zeroPointEnergy: number;
  /** With the potential energy, in eV. For a solid, the internal energy. */
  enthalpy: number;
  /** In eV/K. */
  entropy: number;
  /** The enthalpy less T·S, in eV. */
  freeEnergy: number;
  warnings: string[];
}

/** How far an atom may lie from its image under a rotation, in Å. */
const SYMMETRY_TOLERANCE = 0.05;
/** Grimme's: the frequency at which half of a mode is a rotor, in cm⁻¹, and the largest moment, 1e-44 kg·m² in amu·Å². */
const ROTOR = { frequency: 100, moment: 602.214 };
/** No mode counts as softer than this, in cm⁻¹, or its entropy would have no bound. */
const SOFTEST = 1;

/** An oscillator's entropy over k, at x = hν/kT. */
function oscillatorEntropy(x: number): number {
  return x / Math.expm1(x) - Math.log(-Math.expm1(-x));
}

/** Grimme (Chem. Eur. J. 18, 9955): that entropy, blended with a free rotor's of the same frequency. */
function blendedEntropy(quantum: number, kT: number): number {
  const mu = HBAR ** 2 / (2 * quantum);
  const moment = (mu * ROTOR.moment) / (mu + ROTOR.moment);
  const rotor = 0.5 + Math.log(Math.sqrt(2 * Math.PI * moment * kT) / HBAR);
  const w = 1 / (1 + ((ROTOR.frequency * WAVENUMBER) / quantum) ** 4);
  return w * oscillatorEntropy(quantum / kT) + (1 - w) * rotor;
}

/** Whether each operation of the point group is a rotation. Isotopes differ. A linear molecule lists only those that count. */
function operationsOf({ numbers, masses, positions }: Molecule): boolean[] {
  // Each isotope stands as an element of its own.
  const isotopes = Array.from(numbers, (number, atom) => `${number} ${masses[atom].toFixed(1)}`);
  const kinds = [...new Set(isotopes)];
  const labelled = new Molecule({
    numbers: isotopes.map((isotope) => 1 + (kinds.indexOf(isotope) % 118)),
    positions,
  });
  const { symbol, elems } = getSymmetry(labelled, { tolerance: SYMMETRY_TOLERANCE });
  if (symbol === "Dinfh" || symbol === "Cinfv")
    return symbol === "Dinfh" ? [true, true, false] : [true, false];
  return elems.map(({ matrix }) => determinant(matrix.flat()) > 0);
}

function symmetryNumberOf(molecule: Molecule): number {
  return operationsOf(molecule).filter(Boolean).length;
}

/** Whether a structure differs from its mirror image by more than the turn of its methyl groups, which is nearly free. */
export function isChiral(molecule: Molecule): boolean {
  const neighbours = neighboursOf(molecule);
  const turning = [...neighbours.keys()].flatMap((atom) => rotorAt(molecule, neighbours, atom) ?? []);
  const frame = [...neighbours.keys()].filter((atom) => !turning.includes(atom));
  return frame.length > 3 && !operationsOf(selectAtoms(molecule, [frame])).includes(false);
}

/** The principal moments of inertia in rising order, in amu·Å². */
function momentsOf({ positions, masses }: Molecule): number[] {
  const centred = shifted(positions, centreOf(positions, masses), -1);
  const { values } = symmetricEigen(
    correlationOf(
      centred,
      centred.map((value, k) => value * masses[Math.floor(k / 3)]),
    ),
  );
  return [values[0] + values[1], values[0] + values[2], values[1] + values[2]];
}

/** The entropy over k of moving and of turning about 0, 2 or 3 axes. */
function gasEntropy(molecule: Molecule, axes: number, sigma: number, kT: number, pressure: number): number {
  const mass = molecule.masses.reduce((sum, value) => sum + value);
  const moving = Math.log((((mass * kT) / (2 * Math.PI * HBAR ** 2)) ** 1.5 * kT) / pressure) + 2.5;
  if (axes === 0) return moving;
  const product = momentsOf(molecule)
    .slice(3 - axes)
    .reduce((all, moment) => (all * 2 * moment * kT) / HBAR ** 2, axes === 3 ? Math.PI : 1);
  return moving + Math.log(Math.sqrt(product) / sigma) + axes / 2;
}

function warningsOf(frequencies: Float64Array): string[] {
  const imaginary = [...frequencies]
    .filter((frequency) => frequency <= -FAINT)
    .map((frequency) => `${(-frequency).toFixed(0)}i`);
  const faint = frequencies.some((frequency) => frequency < SOFTEST && frequency > -FAINT);
  return [
    imaginary.length === 1 &&
      `The imaginary frequency, ${imaginary} cm⁻¹, is left out, as for a transition state. If this should be a minimum, move it along that mode and use \`relax\`.`,
    imaginary.length > 1 &&
      `There are ${imaginary.length} imaginary frequencies (${imaginary.slice(0, 4).join(", ")} cm⁻¹), so this is neither a minimum nor a transition state, and its free energy means nothing. Move it along the last of them, and use \`relax\` or \`findSaddle\`.`,
    faint &&
      `A frequency between ${FAINT}i and ${SOFTEST} cm⁻¹ is counted as real, and makes the entropy unsure. Converge the structure more tightly, or use \`freeRotor\`.`,
  ].filter((warning) => warning !== false);
}

/**
 * The enthalpy, entropy and free energy that go with the result of `vibrations`. It makes no force call.
 * @throws InputError for a temperature that is not positive, or a result without frequencies.
 */
export function thermochemistry(
  result: NormalModes & Partial<Pick<Vibrations, "converged" | "spin">>,
  given: ThermochemistryOptions = {},
): Thermochemistry {
  const options = checkOptions(THERMOCHEMISTRY, given, "thermochemistry");
  if (!isList(result?.frequencies) || result.converged === false)
    throw new InputError("thermochemistry needs the converged result of vibrations.");
  const { molecule, energy, frequencies, zeroPointEnergy } = result;
  const { temperature, pressure, spin = result.spin ?? 0 } = options;
  const kT = units.kB * temperature;
  let [enthalpy, entropy] = [energy + zeroPointEnergy, 0];
  for (const quantum of quantaOf(frequencies).map((value) => Math.max(value, SOFTEST * WAVENUMBER))) {
    enthalpy += quantum / Math.expm1(quantum / kT);
    entropy += options.freeRotor ? blendedEntropy(quantum, kT) : oscillatorEntropy(quantum / kT);
  }
  const axes = molecule.positions.length - frequencies.length - 3;
  const gas = axes >= 0 && !molecule.pbc.includes(true) && !molecule.frozen.some(Boolean);
  const sigma = gas ? (options.symmetryNumber ?? symmetryNumberOf(molecule)) : undefined;
  if (sigma) {
    enthalpy += (2.5 + axes / 2) * kT;
    entropy += gasEntropy(molecule, axes, sigma, kT, pressure) + Math.log(spin + 1);
  }
  return {
    temperature,
    ...(sigma ? { model: "ideal gas", symmetryNumber: sigma } : { model: "harmonic" }),
    ...{ zeroPointEnergy, enthalpy, entropy: units.kB * entropy, freeEnergy: enthalpy - kT * entropy },
    warnings: warningsOf(frequencies),
  };
}
