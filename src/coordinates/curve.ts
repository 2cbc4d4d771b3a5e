import type { Molecule } from "../molecule/molecule.js";
import type { Vec } from "../wasm/vec.js";
import { Point } from "./point.js";
import type { Space } from "./space.js";

/** A string of images, with what the potential said at each. All of it lies in one vector, `all`. */
export class Curve {
  readonly points: Vec;
  readonly gradients: Vec;
  /** The energy at each node; under a pressure, the enthalpy. */
  readonly energies: Vec;
  readonly answers: Vec;
  /** Each node's row of the vectors above. */
  readonly point: Vec[];
  readonly gradient: Vec[];
  /** Each node as a whole, in the same memory. */
  readonly image: Point[];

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
    this.image = this.answers
      .rows(space.answerLength)
      .map(
        (answer, node) =>
          new Point(space, [this.point[node], this.gradient[node], this.energies.part(node, 1), answer]),
      );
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

  /** Takes both ends of another curve, and spaces the others evenly between them, each with its nearer end's guess. */
  straighten(ends: Curve): this {
    const last = this.nodes - 1;
    this.image[0].copy(ends.image[0]);
    this.image[last].copy(ends.image[ends.nodes - 1]);
    for (let i = 1; i < last; i++) this.image[i].between(this.image[0], this.image[last], i / last);
    return this;
  }

  frames(): Molecule[] {
    return this.image.map((image) => image.frame());
  }

  bareFrames(): Molecule[] {
    return this.image.map((image) => image.bareFrame());
  }
}
