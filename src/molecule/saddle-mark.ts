// A frame that is a saddle says so in its `info`, so that an input which is written from it asks for a transition state.
import type { Molecule } from "./molecule.js";

const KEY = "transition_state";

export function markSaddle(frame: Molecule): Molecule {
  frame.info.set(KEY, true);
  return frame;
}

export function isMarkedSaddle({ info }: Molecule): boolean {
  return info.get(KEY) === true;
}
