// All that the kernels need to know of one list of atoms. assembly/quantum/gfn2/tables.ts names each field.
import { TableWriter } from "../../wasm/table-writer.js";
import { type D4Parameters, writeD4 } from "../d4/tables.js";
import { type AngularPart, angularPart, monomialSteps, monomialsUpTo } from "./angular.js";
import { BOHR, HARTREE, type Shell, type Species, speciesOf } from "./parameters.js";

/** The scale of the Hamiltonian between two shells, by their l. */
const HUECKEL = [
  [1.85, 2.04, 2],
  [2.04, 2.23, 2],
  [2, 2, 2.23],
];
const HUECKEL_POLARITY = 0.02;
const DISPERSION: D4Parameters = { s6: 1, s8: 2.7, s9: 5, a1: 0.52, a2: 5 };
/** A product of Gaussians is dropped where it has fallen by e to this power, which is 2e-12. */
const NEGLIGIBLE = 27;

function writeSpecies(out: TableWriter, species: Species): number {
  const { repulsionCharge, dipoleKernel, quadrupoleKernel, multipoleRadius, valence } = species;
  const shells = species.shells.flatMap((shell) => [
    shell.level,
    shell.levelSlope,
    shell.polynomial,
    shell.hardness,
    shell.thirdOrder,
    shell.occupation,
    2 * shell.l + 1,
  ]);
  return out.record(
    [repulsionCharge, dipoleKernel, quadrupoleKernel, multipoleRadius, valence],
    [species.shells.length, out.record(shells)],
  );
}

function writeAngular(out: TableWriter, { radials, products, terms }: AngularPart): number {
  const productList = out.record(
    [],
    products.flat().map((index) => 16 * index),
  );
  const [termList] = terms.map(({ coefficient, product, integral }) =>
    out.record([coefficient], [16 * product, 16 * integral]),
  );
  return out.record([], [radials.length, products.length, productList, terms.length, termList]);
}

/** For each product of Gaussians, from the most diffuse: its exponent, and its weight in each radial function. */
function primitivesOf(left: Shell, right: Shell): number[][] {
  const { radials } = angularPart(left.l, right.l);
  const rows = left.exponents.flatMap((alpha, i) =>
    right.exponents.map((beta, k) => {
      const p = alpha + beta;
      const weight = left.coefficients[i] * right.coefficients[k] * (Math.PI / p) ** 1.5;
      return [
        (alpha * beta) / p,
        ...radials.map(([K, L, M]) => weight * (-beta / p) ** K * (alpha / p) ** L * (2 * p) ** -M),
      ];
    }),
  );
  return rows.sort((a, b) => a[0] - b[0]);
}

function writePair(
  out: TableWriter,
  A: Species,
  B: Species,
  angularAt: (la: number, lb: number) => number,
): number {
  const polarity = 1 + HUECKEL_POLARITY * (A.electronegativity - B.electronegativity) ** 2;
  let slowest = Infinity;
  const shellPairs = A.shells.flatMap((a) =>
    B.shells.map((b) => {
      const primitives = primitivesOf(a, b);
      slowest = Math.min(slowest, primitives[0][0]);
      const scale =
        HUECKEL[a.l][b.l] * Math.sqrt((2 * Math.sqrt(a.zeta * b.zeta)) / (a.zeta + b.zeta)) * polarity;
      return out.record([scale], [angularAt(a.l, b.l), primitives.length, out.record(primitives.flat())]);
    }),
  );
  const highest = ({ shells }: Species) => Math.max(...shells.map(({ l }) => l));
  return out.record(
    [
      NEGLIGIBLE,
      NEGLIGIBLE / slowest,
      A.atomicRadius + B.atomicRadius,
      (4 / 3) * (A.covalentRadius + B.covalentRadius),
      Math.sqrt(A.repulsionExponent * B.repulsionExponent),
    ],
    [
      Number(Math.max(A.number, B.number) <= 2),
      monomialsUpTo(highest(A) + highest(B) + 2),
      out.record([], shellPairs),
    ],
  );
}

/** @param electrons The valence electrons of each spin. */
export function tablesFor(numbers: Uint8Array, charge: number, electrons: number[]): Uint8Array {
  const out = new TableWriter();
  // Heavier elements come first, since fewer terms arise with the operators on the smaller shell.
  const present = [...new Set(numbers)].sort((a, b) => b - a);
  const species = present.map(speciesOf);
  const angular: number[] = [];
  const angularAt = (la: number, lb: number) =>
    (angular[3 * la + lb] ??= writeAngular(out, angularPart(la, lb)));
  const table = out.elementTable(
    species,
    Array.from(numbers, (number) => present.indexOf(number)),
    (one) => writeSpecies(out, one),
    (A, B) => writePair(out, A, B, angularAt),
  );
  const steps = out.record(
    [],
    monomialSteps()
      .flat()
      .map((index) => 16 * index),
  );
  return out.finish(
    [charge, BOHR, HARTREE],
    [numbers.length, ...electrons, table, writeD4(out, numbers, DISPERSION, BOHR), steps],
  );
}
