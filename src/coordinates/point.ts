import type { Molecule } from "../molecule/molecule.js";
import type { Vec } from "../wasm/vec.js";
import { ANSWER } from "./answer.js";
import type { Space } from "./space.js";

/** What a file may say of one geometry, and which is wrong once its atoms move. */
const STALE_INFO =
  /^(energy|free_energy|enthalpy|stress|virial|dipole|magmom|time_fs|cell_momenta|transition_state)$/i;
const STALE_COLUMNS = /^(forces?|momenta|energies|stresses)$/i;

/** A point of a space, with what the potential said there. */
export class Point {
  readonly x: Vec;
  readonly gradient: Vec;
  /** As `ANSWER` describes it. */
  readonly answer: Vec;
  private readonly level: Vec;

  constructor(
    readonly space: Space,
    storage = [space.dimension, space.dimension, 1, space.answerLength].map((length) =>
      space.arena.zeros(length),
    ),
  ) {
    [this.x, this.gradient, this.level, this.answer] = storage;
  }

  /** In eV; under a pressure, the enthalpy. */
  get energy(): number {
    return this.level.data[0];
  }

  /** The largest force on an atom, or on a row of the cell, in eV/Å. */
  get maxForce(): number {
    return this.space.largest(this.gradient);
  }

  /** The energy without the pressure's term, in eV. */
  get potentialEnergy(): number {
    return this.answer.data[ANSWER.energy];
  }

  /** The key, in the job's store, of the guess that the next force call here starts from. 0 is a cold start. */
  get guessKey(): number {
    return this.answer.data[this.space.guessAt] ?? 0;
  }

  set guessKey(key: number) {
    this.answer.data.fill(key, this.space.guessAt);
  }

  /** Takes the guess of a point nearby; without one, the next force call here starts cold. */
  guessFrom(near?: Point): this {
    if (this.space.guessAt < this.space.answerLength) this.guessKey = near?.guessKey ?? 0;
    return this;
  }

  /** Works out the energy and the gradient from the answer. */
  reduce(): void {
    const energy = this.space.reduce(this.gradient, this.x, this.answer);
    this.level.data[0] = energy;
  }

  copy(other: Point): this {
    this.x.copy(other.x);
    this.gradient.copy(other.gradient);
    this.answer.copy(other.answer);
    this.level.copy(other.level);
    return this;
  }

  /** Moves to origin + factor·step, to be evaluated from the origin's guess. */
  stepFrom(origin: Point, factor: number, step: Vec): this {
    this.x.combine(1, origin.x, factor, step);
    return this.guessFrom(origin);
  }

  /** Moves to a fraction of the way from a to b, to be evaluated from the nearer one's guess. */
  between(a: Point, b: Point, fraction: number): this {
    this.x.combine(1 - fraction, a.x, fraction, b.x);
    return this.guessFrom(fraction > 0.5 ? b : a);
  }

  /** The structure here, with nothing that a potential gave. */
  bareFrame(): Molecule {
    const frame = this.space.decode(this.x);
    for (const key of frame.info.keys()) if (STALE_INFO.test(key)) frame.info.delete(key);
    for (const key of frame.columns.keys()) if (STALE_COLUMNS.test(key)) frame.columns.delete(key);
    frame.name = undefined;
    return frame;
  }

  /** The structure at an evaluated point, with its `energy`, `forces`, and `stress` and `enthalpy` where they exist. */
  frame(): Molecule {
    const frame = this.bareFrame();
    const answer = this.answer.data;
    frame.info.set("energy", answer[ANSWER.energy]);
    if (this.space.motion) frame.info.set("enthalpy", this.energy);
    if (frame.pbc.every(Boolean) && !Number.isNaN(answer[ANSWER.stress]))
      frame.info.set("stress", Array.from(answer.subarray(ANSWER.stress, ANSWER.forces)));
    frame.columns.set("forces", {
      type: "R",
      width: 3,
      values: answer.slice(ANSWER.forces, this.space.guessAt),
    });
    return frame;
  }
}
