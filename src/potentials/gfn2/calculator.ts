// GFN2 for one list of atoms. This is all of it that a worker holds.
import { BirkhoffError, PotentialError } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import { Gfn2Calculation, type Gfn2System } from "../../wasm/gfn2.js";
import type { Answer, Calculator, Call, Traits } from "../calculator.js";
import { runCycles } from "../cycles.js";

export interface Gfn2Data extends Gfn2System {
  guessLength: number;
}

export const GFN2_TRAITS: Traits = {
  cost: "high",
  noise: 2e-5,
  electrons: true,
  invariant: true,
  tested: true,
};

const FAILURES = {
  memory: "GFN2 needs more memory than this machine gives. Use fewer atoms.",
  "too close": "Two atoms are too close together for GFN2. Check that the coordinates are in Å.",
  failed:
    "GFN2's SCF did not converge, even from hot electrons with strong damping. Check the charge, the spin and the geometry.",
};

function borrow(data: Gfn2Data): Gfn2Calculation {
  try {
    return Gfn2Calculation.borrow(data);
  } catch (cause) {
    throw cause instanceof BirkhoffError ? cause : new PotentialError(FAILURES.memory, { cause });
  }
}

/** One call. It yields before each cycle of the SCF, whose strategies limit their number. */
function* selfConsistentField(
  data: Gfn2Data,
  { positions, atomCount }: Molecule,
  { want, guess }: Call,
): Generator<void, Answer> {
  const calculation = borrow(data);
  try {
    let status = calculation.start(positions, guess);
    for (; status === "running"; status = calculation.cycle()) yield;
    if (status !== "converged") throw new PotentialError(FAILURES[status]);
    const answer = calculation.finish(atomCount, want !== "energy");
    if (Number.isNaN(answer.energy)) throw new PotentialError(FAILURES.failed);
    return want === "properties" ? { ...answer, properties: calculation.properties(atomCount) } : answer;
  } finally {
    calculation.giveBack();
  }
}

export function openGfn2(data: Gfn2Data): Calculator {
  return {
    traits: GFN2_TRAITS,
    guessLength: data.guessLength,
    calculate: (molecule, call) => runCycles(selfConsistentField(data, molecule, call), call),
  };
}
