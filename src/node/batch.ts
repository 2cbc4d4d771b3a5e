import { PotentialError } from "../errors.js";
import type { Evaluation } from "../potentials/potential.js";

/** Waits for all the calls. Of the failures it throws the first, with its place in the batch as the `node`. */
export async function settleBatch(calls: Promise<Evaluation>[]): Promise<Evaluation[]> {
  return (await Promise.allSettled(calls)).map((outcome, node) => {
    if (outcome.status === "fulfilled") return outcome.value;
    throw outcome.reason instanceof PotentialError
      ? new PotentialError(outcome.reason.message, { node, cause: outcome.reason })
      : outcome.reason;
  });
}
