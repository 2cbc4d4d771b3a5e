import type { Molecule } from "../molecule/molecule.js";
import { FORCES_AT, STRESS_AT } from "../wasm/force-field.js";
import type { Vec } from "../wasm/vec.js";
import type { Space } from "./space.js";

/** What a file may say of one geometry, and which is wrong once its atoms move. */
const STALE_INFO = /^(energy|free_energy|enthalpy|stress|virial|dipole|magmom|time_fs|cell_momenta)$/i;
const STALE_COLUMNS = /^(forces?|momenta|energies|stresses)$/i;

/** Points of a space, with what the potential said at each. All of it lies in one vector, `all`. */
export class Curve {
  readonly points: Vec;
  readonly gradients: Vec;
  /** The energy at each node; under a pressure, the enthalpy. */
  readonly energies: Vec;
  readonly answers: Vec;
  /** Each node's row of the vectors above. */
  readonly point: Vec[];
  readonly gradient: Vec[];
  readonly answer: Vec[];

  static size({ dimension, answerLength }: Space, nodes: number): number {
    return nodes * (2 * dimension + answerLength + 1);
  }

  constructor(
    readonly space: Space,
    readonly nodes: number,
    readonly all = space.arena.zeros(Curve.size(space, nodes)),
  ) {
    const length = nodes * space.dimension;
    this.points = all.part(0, length);
    this.gradients = all.part(length, length);
    this.energies = all.part(2 * length, nodes);
    this.answers = all.part(2 * length + nodes);
    this.point = this.points.rows(space.dimension);
    this.gradient = this.gradients.rows(space.dimension);
    this.answer = this.answers.rows(space.answerLength);
  }

  /** The points less the two ends. */
  get inner(): Vec {
    return this.points.part(this.space.dimension, (this.nodes - 2) * this.space.dimension);
  }

  /** The node of highest energy. */
  get highest(): number {
    return this.energies.data.reduce((best, energy, node, all) => (energy > all[best] ? node : best), 0);
  }

  copy(other: Curve): this {
    this.all.copy(other.all);
    return this;
  }

  copyNode(node: number, other: Curve, from: number): void {
    this.point[node].copy(other.point[from]);
    this.gradient[node].copy(other.gradient[from]);
    this.answer[node].copy(other.answer[from]);
    this.energies.data[node] = other.energies.data[from];
  }

  /** Takes both ends of another curve, and spaces the other points evenly on the line between them. */
  straighten(ends: Curve): this {
    const last = this.nodes - 1;
    this.copyNode(0, ends, 0);
    this.copyNode(last, ends, ends.nodes - 1);
    for (let i = 1; i < last; i++)
      this.point[i].combine(1 - i / last, this.point[0], i / last, this.point[last]);
    return this;
  }

  /** The structure at a node, with nothing that a potential gave. */
  bareFrame(node: number): Molecule {
    const frame = this.space.decode(this.point[node]);
    for (const key of frame.info.keys()) if (STALE_INFO.test(key)) frame.info.delete(key);
    for (const key of frame.columns.keys()) if (STALE_COLUMNS.test(key)) frame.columns.delete(key);
    frame.name = undefined;
    return frame;
  }

  /** The structure at an evaluated node, with its `energy`, `forces`, and `stress` and `enthalpy` where they exist. */
  frame(node: number): Molecule {
    const frame = this.bareFrame(node);
    const answer = this.answer[node].data;
    frame.info.set("energy", answer[0]);
    if (this.space.motion) frame.info.set("enthalpy", this.energies.data[node]);
    if (frame.pbc.every(Boolean) && !Number.isNaN(answer[STRESS_AT]))
      frame.info.set("stress", Array.from(answer.subarray(STRESS_AT, FORCES_AT)));
    frame.columns.set("forces", { type: "R", width: 3, values: answer.slice(FORCES_AT) });
    return frame;
  }

  frames(): Molecule[] {
    return this.point.map((_, node) => this.frame(node));
  }
}
