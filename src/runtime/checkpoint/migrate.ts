// Version 1 of the format kept a whole guess in each answer, after a flag. Version 2 keeps its key there.
import type { Space } from "../../coordinates/space.js";
import type { GuessStore } from "../guess-store.js";
import { CACHE_PREFIX } from "./force-cache.js";
import type { Snapshot } from "./solver-state.js";

/** The arrays of version 1 that hold one curve each. */
const CURVES = ["curve", "ends", "sweep.curve"];

/** Moves the guesses of a checkpoint of version 1 into the store, and leaves their keys in its arrays. */
export function moveGuessesOut(arrays: Snapshot, { dimension, guessAt }: Space, guesses: GuessStore): void {
  const width = guessAt + 1 + guesses.guessLength;
  const nodeHead = 2 * dimension + 1;
  /** Converts an array in which answers follow `head` other numbers. */
  const converted = (values: Float64Array, head: number): number[] => {
    const parts = [Array.from(values.subarray(0, head))];
    for (let at = head; at + width <= values.length; at += width) {
      const guess = values[at + guessAt] ? values.subarray(at + guessAt + 1, at + width) : undefined;
      parts.push([...values.subarray(at, at + guessAt), guesses.put(guess)]);
    }
    return parts.flat();
  };
  for (const [name, values] of guesses.guessLength > 0 ? arrays : []) {
    const nodes = Math.floor(values.length / (nodeHead + width));
    const node = (k: number) => values.subarray(k * (nodeHead + width), (k + 1) * (nodeHead + width));
    const write = (numbers: number[]) => arrays.set(name, Float64Array.from(numbers));
    if (name === "input.answers") write(converted(values, 0));
    else if (name.startsWith(CACHE_PREFIX)) write(converted(values, 1));
    else if (CURVES.includes(name)) write(converted(values, nodes * nodeHead));
    else if (name === "shoot.basins")
      write(Array.from({ length: nodes }, (_, k) => converted(node(k), nodeHead)).flat());
  }
}
