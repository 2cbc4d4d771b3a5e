// The one place where an object with the public `Potential` interface becomes a method.
import { isPromise, wholeNumber } from "../checks.js";
import { InputError, PotentialError, messageOf } from "../errors.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Calculator, Method } from "./calculator.js";
import { type Evaluation, type Potential, checkPotential, flawOf } from "./potential.js";

/** What is assumed of a potential that iterates from a guess, in eV/Å. It is what GFN2 has. */
const ASSUMED_NOISE = 2e-5;
const MAX_GUESS = 10_000_000;

/** An answer that cannot be used. Its message follows the words "The potential". */
export class FlawedAnswer extends PotentialError {}

// Keyed by the function, so that a wrapper which replaces `evaluate` is not mistaken for what it wraps.
const builtInMethods = /* @__PURE__ */ new WeakMap<
  Potential["evaluate"],
  { method: () => Method | undefined; setUp: Potential["setUp"] }
>();

/** Lets jobs use a potential's own method, where it has one, instead of calling its `evaluate`. */
export function withMethod<P extends Potential>(potential: P, method: () => Method | undefined): P {
  builtInMethods.set(potential.evaluate, { method, setUp: potential.setUp });
  return potential;
}

/** The potential that serves one job on this structure. */
export async function setUpPotential(potential: Potential, molecule: Molecule): Promise<Potential> {
  let made: Potential | void = undefined;
  try {
    if (typeof potential.setUp === "function") made = await potential.setUp(molecule.copy());
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new PotentialError(`The potential failed in setUp: ${messageOf(cause)}`, { cause });
  }
  return made?.evaluate ? checkPotential(made, "What setUp returned") : potential;
}

/** The potential gets a copy of each structure and guess, since it may keep or change them. */
function calculatorOf(potential: Potential): Calculator {
  const guessLength = wholeNumber(potential.guessLength ?? 0, "The potential's guessLength", 0, MAX_GUESS);
  const flawIn = (answer: Evaluation, { atomCount }: Molecule) => {
    const flaw = flawOf(answer, atomCount, guessLength);
    return flaw === undefined ? undefined : new FlawedAnswer(`returned ${flaw}.`);
  };
  const calculator: Calculator = {
    traits: guessLength > 0 ? { cost: "high", noise: ASSUMED_NOISE } : { cost: "low", noise: 0 },
    guessLength,
    calculate(molecule, { guess }) {
      const checked = (answer: Evaluation) => {
        const flaw = flawIn(answer, molecule);
        if (flaw) throw flaw;
        return answer;
      };
      const answer = guess
        ? potential.evaluate(molecule.copy(), guess.slice())
        : potential.evaluate(molecule.copy());
      return isPromise(answer) ? Promise.resolve(answer).then(checked) : checked(answer);
    },
  };
  if (!potential.evaluateBatch) return calculator;
  calculator.calculateAll = async (molecules, calls) => {
    const guesses: [(Float64Array | undefined)[]] | [] =
      guessLength > 0 ? [calls.map(({ guess }) => guess?.slice())] : [];
    const answers = await potential.evaluateBatch?.(
      molecules.map((molecule) => molecule.copy()),
      ...guesses,
    );
    if (answers?.length === molecules.length)
      return answers.map((answer, k) => flawIn(answer, molecules[k]) ?? answer);
    throw new FlawedAnswer(
      `returned ${answers?.length ?? "no"} results for a batch of ${molecules.length} structures.`,
    );
  };
  return calculator;
}

export function methodOf(potential: Potential): Method {
  const builtIn = builtInMethods.get(potential.evaluate);
  const own = !potential.evaluateBatch && potential.setUp === builtIn?.setUp ? builtIn?.method() : undefined;
  return {
    ...(own ?? { open: async (molecule) => calculatorOf(await setUpPotential(potential, molecule)) }),
    electronicState:
      typeof potential.electronicState === "function" ? potential.electronicState.bind(potential) : undefined,
  };
}

/** The method of a module whose default export is a potential. Each worker imports it for itself. */
export async function methodOfModule(url: string): Promise<Method> {
  let module: { default?: unknown };
  try {
    module = await import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  } catch (cause) {
    throw new InputError(`${url}: cannot load this module as a potential: ${messageOf(cause)}`, { cause });
  }
  const { open, electronicState } = methodOf(checkPotential(module.default, `${url}: the default export`));
  return { open, electronicState, fit: () => ({ module: url }) };
}
