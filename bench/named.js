// Named reactions as a chemist types them, against the same with their textbook atom mappings.
import { readFileSync } from "node:fs";
import { findMechanism, gfn2, units } from "birkhoff";
import { halfOf } from "../test/support/barrier-sets.ts";
import { python } from "../test/support/peers.ts";
import { heading, row } from "./measure.js";
import { CONFORMER_PAIRS, conformerPairs } from "../test/support/conformer-pairs.ts";

const RESPELL = `
from rdkit import Chem, rdBase
rdBase.SeedRandomNumberGenerator(1)
def spelt(side):
    mol = Chem.MolFromSmiles(side)
    return Chem.MolToSmiles(mol, canonical=False, doRandom=True)
answer([[">>".join(map(spelt, smiles.split(">>"))) for _ in range(3)] for smiles in given])`;

/** Each reaction with its mapped form, its plain one, and the other forms that must give the same saddle. */
export function namedReactions() {
  const rows = readFileSync(new URL("named-reactions.tsv", import.meta.url), "utf8")
    .trim()
    .split("\n")
    .slice(2);
  const cases = rows
    .map((line) => line.split("\t"))
    .map(([, name, mapped]) => ({ name, mapped, plain: mapped.replace(/:\d+]/g, "]") }));
  const spellings = python(
    RESPELL,
    cases.map(({ plain }) => plain),
  );
  return cases.map((one, k) => {
    const [reactants, products] = one.plain.split(">>");
    return {
      ...one,
      forms: [
        ...spellings[k],
        `${reactants.split(".").reverse().join(".")}>>${products}`,
        `${products}>>${reactants}`,
      ],
    };
  });
}

/** The highest saddle in kcal/mol: −Infinity without a barrier, and Infinity if the ends were not joined. */
const topOf = ({ converged, barrierless, saddleEnergy }) =>
  !converged ? Infinity : barrierless ? -Infinity : saddleEnergy / units.kcalPerMol;

export async function scoreNamed({ name, mapped, plain, forms }, withForms = true) {
  const solve = (smiles, options) => findMechanism(smiles, { potential: gfn2(), ...options });
  const [own, told] = [await solve(plain), await solve(mapped, { temperature: 298 })];
  const tops = [own, told].map(topOf);
  for (const form of withForms ? forms : []) tops.push(topOf(await solve(form)));
  const above = tops[0] === tops[1] && own.converged ? 0 : own.converged ? tops[0] - tops[1] : Infinity;
  return {
    ...{ name, own, told, tops, above, right: above <= 1, warned: own.warnings.length > 0 || !own.converged },
    agree: own.converged && tops.every((top) => top === tops[0] || Math.abs(top - tops[0]) < 0.5),
    rated: told.converged && (told.barrierless || told.rate !== undefined),
  };
}

export async function named() {
  heading(
    "Named reactions",
    "Count",
    "At most 1 kcal/mol above the mapped",
    "5 above, in silence",
    "Right, with a warning",
    "Seven forms agree",
    "A rate, or no barrier",
    "Median force calls",
  );
  for (const [label, half] of [
    ["developed on", "developed on"],
    ["untouched", "regression"],
  ]) {
    const scores = [];
    for (const one of halfOf(namedReactions(), half)) scores.push(await scoreNamed(one));
    const count = (test) => scores.filter(test).length;
    const calls = scores.map(({ own }) => own.forceCalls).sort((a, b) => a - b);
    row(
      label,
      scores.length,
      ...[
        ({ right }) => right,
        ({ above, warned }) => above > 5 && !warned,
        ({ right, warned }) => right && warned,
      ].map(count),
      ...[({ agree }) => agree, ({ rated }) => rated].map(count),
      calls[calls.length >> 1],
    );
  }
}

export async function conformers() {
  const results = [];
  for (const [start, end] of conformerPairs(CONFORMER_PAIRS))
    results.push(await findMechanism(start, end, { potential: gfn2() }));
  const joined = results.filter(
    ({ converged, steps }) => converged && !steps.some(({ description }) => /inverts C/.test(description)),
  );
  heading("Pairs of RDKit's conformers", "Joined without inverting a centre", "Highest barrier, kcal/mol");
  row(
    results.length,
    joined.length,
    (Math.max(...joined.map(({ barrier }) => barrier)) / units.kcalPerMol).toFixed(1),
  );
}
