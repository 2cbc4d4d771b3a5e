// The tables, read into named numbers in atomic units.
import { rowOf } from "../../text/table-rows.js";
import { ELEMENT_TABLE, STO_TABLE } from "./element-table.js";

/** The method was fitted with these values, and its results need them. */
export const BOHR = 0.52917726;
export const HARTREE = 27.21138505;

export interface Shell {
  l: number;
  zeta: number;
  /** Its Gaussians. The coefficients hold the norm. */
  exponents: number[];
  coefficients: number[];
  level: number;
  levelSlope: number;
  polynomial: number;
  hardness: number;
  thirdOrder: number;
  occupation: number;
}

/** Of the third-order term, by l. */
const THIRD_ORDER_SCALE = [1, 0.5, 0.25];

function gaussiansOf(n: number, l: number, zeta: number): Pick<Shell, "exponents" | "coefficients"> {
  const [, unscaled, weights] = rowOf(
    STO_TABLE,
    STO_TABLE.split("\n").findIndex((line) => line.startsWith(`${n} ${l} `)),
  );
  const exponents = unscaled.map((exponent) => exponent * zeta ** 2);
  let square = 0;
  exponents.forEach((a, i) =>
    exponents.forEach(
      (b, k) => (square += weights[i] * weights[k] * ((2 * Math.sqrt(a * b)) / (a + b)) ** (l + 1.5)),
    ),
  );
  const norm = (a: number) =>
    (((2 * a) / Math.PI) ** 0.75 * (4 * a) ** (l / 2)) / Math.sqrt((l === 2 ? 3 : 1) * square);
  return { exponents, coefficients: exponents.map((a, k) => weights[k] * norm(a)) };
}

function read(number: number) {
  const [own, ...shells] = rowOf(ELEMENT_TABLE, number - 1);
  const [
    electronegativity,
    atomicRadius,
    covalentRadius,
    hardness,
    thirdOrder,
    repulsionExponent,
    repulsionCharge,
  ] = own;
  const [dipoleKernel, quadrupoleKernel, multipoleRadius, valence] = own.slice(7);
  return {
    ...{ number, electronegativity, repulsionExponent, repulsionCharge },
    ...{ dipoleKernel, quadrupoleKernel, multipoleRadius, valence },
    atomicRadius: atomicRadius / BOHR,
    covalentRadius: covalentRadius / BOHR,
    shells: shells.map(([n, l, zeta, level, levelSlope, polynomial, hardnessScale, occupation]): Shell => ({
      ...{ l, zeta, polynomial, occupation, ...gaussiansOf(n, l, zeta) },
      level: level / HARTREE,
      levelSlope: levelSlope / HARTREE,
      hardness: hardness * hardnessScale,
      thirdOrder: thirdOrder * THIRD_ORDER_SCALE[l],
    })),
  };
}

export type Species = ReturnType<typeof read>;

const known: Species[] = [];

export function speciesOf(number: number): Species {
  return (known[number] ??= read(number));
}
