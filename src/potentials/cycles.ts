// Runs the cycles of a self-consistent call, so that a long one can be watched and cancelled.
import { platform } from "#platform";
import type { Answer, Call } from "./calculator.js";

/** A call that has a signal shares its thread once it has taken this long, in ms. */
const LONG_CALL = 20;

/** @param cycles Yields before each cycle. A call that is cancelled has its reason thrown into it there. */
export function runCycles(
  cycles: Generator<void, Answer>,
  { signal, onProgress }: Call,
): Answer | Promise<Answer> {
  let count = 0;
  const goOn = (): Answer | Promise<Answer> => {
    const started = performance.now();
    for (;;) {
      const next = signal?.aborted ? cycles.throw(signal.reason) : cycles.next();
      if (next.done) return next.value;
      onProgress?.(`SCF cycle ${++count}`);
      if (signal && performance.now() - started > LONG_CALL) return platform.nextTask().then(goOn);
    }
  };
  return goOn();
}
