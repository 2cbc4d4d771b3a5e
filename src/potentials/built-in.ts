// What turns a built-in calculator into the public `Potential` that its function returns.
import { doubles } from "../checks.js";
import { checkMolecule } from "../molecule/check.js";
import type { Molecule } from "../molecule/molecule.js";
import { refuseAlternates } from "../molecule/overlap.js";
import { withMethod } from "./adapter.js";
import type { Answer, Call, Calculator } from "./calculator.js";
import type { Evaluation, Potential, SyncPotential } from "./potential.js";

export interface BuiltIn<Data> {
  /** Those of its spec. */
  name: string;
  settings: object;
  /** Works out the data that `open` needs for a list of atoms. It must survive being sent to a thread. */
  fit(molecule: Molecule): Data;
  /** The `open` of the potential's definition. */
  open(data: Data): Calculator;
  electronicState?: Potential["electronicState"];
}

/** The calculators that `evaluate` has used lately, the latest first. They are few, so that a potential needs no closing. */
const recent: { fit: unknown; numbers: Uint8Array; electrons: string; calculator: Calculator }[] = [];
const MAX_RECENT = 8;

/** Apart from `sameValues`, which sees every kind of array and so runs several times slower. */
function sameElements(a: Uint8Array, b: Uint8Array): boolean {
  let differences = a.length ^ b.length;
  for (let i = 0; i < a.length && differences === 0; i++) differences = a[i] ^ b[i];
  return differences === 0;
}

function recentCalculator<Data>(
  { fit, open, electronicState }: BuiltIn<Data>,
  molecule: Molecule,
): Calculator {
  const { numbers } = molecule;
  const electrons = electronicState ? JSON.stringify(electronicState(molecule)) : "";
  const index = recent.findIndex(
    (entry) => entry.fit === fit && entry.electrons === electrons && sameElements(entry.numbers, numbers),
  );
  if (index > 0) recent.unshift(...recent.splice(index, 1));
  if (index < 0)
    recent.unshift({ fit, numbers: numbers.slice(), electrons, calculator: open(fit(molecule)) });
  if (recent.length > MAX_RECENT) recent.pop()?.calculator.close?.();
  return recent[0].calculator;
}

/** Potentials that share a `fit` share their calculators too. */
export function builtIn<Data>(parts: BuiltIn<Data>): SyncPotential {
  const { name, settings, fit, open, electronicState } = parts;
  const evaluator =
    (want: Call["want"]) =>
    (molecule: Molecule, given?: Float64Array): Evaluation => {
      if (!molecule?.positions) checkMolecule(molecule, "The structure");
      refuseAlternates(molecule);
      const calculator = recentCalculator(parts, molecule);
      const { guessLength } = calculator;
      const start =
        guessLength && given instanceof Float64Array ? doubles(given, "The guess", guessLength) : undefined;
      const { energy, forces, stress, guess, properties } = calculator.calculate(molecule, {
        want,
        guess: start,
      }) as Answer;
      const answer: Evaluation = { energy, forces: forces.slice() };
      if (stress && molecule.pbc.every(Boolean)) answer.stress = stress.slice();
      return guess || properties ? { ...answer, guess, ...properties } : answer;
    };
  const potential: SyncPotential = { evaluate: evaluator("properties") };
  if (electronicState) {
    // A user's wrapper reaches the guesses through `setUp`.
    const setUp = (molecule: Molecule) => ({
      evaluate: evaluator("forces"),
      guessLength: recentCalculator(parts, molecule).guessLength,
    });
    Object.assign(potential, { setUp, electronicState });
  }
  return withMethod(potential, () => ({
    spec: { [name]: settings },
    open: (molecule) => open(fit(molecule)),
    fit: (molecule) => ({ [name]: fit(molecule) }),
  }));
}
