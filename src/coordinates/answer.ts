/**
 * Where a point keeps each part of the potential's answer. The forces are those on all atoms, and the stress is NaN if
 * there is none. If the potential has guesses, the key of one follows the forces. Checkpoints hold answers in this layout.
 */
export const ANSWER = { energy: 0, stress: 1, forces: 10 };
