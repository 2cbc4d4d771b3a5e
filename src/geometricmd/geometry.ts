import { type Numbers, doubles, finite, largestDifference, wholeNumber } from "../checks.js";
import { type Ends, checkDifferent, copyEnds, joinEnds } from "../ends/join.js";
import { InputError } from "../errors.js";
import type { Trajectory } from "../methods/trajectory/result.js";
import type { Molecule } from "../molecule/molecule.js";
import { checkPathSize } from "../runtime/inputs.js";
import { between, rowsOf } from "./arguments.js";

/** The positions of a molecule, or rows of positions, as one new flat vector. */
export function convert_atoms_to_vector(atoms: Molecule | Numbers): Float64Array {
  return doubles((atoms as Molecule)?.positions ?? atoms, "atoms").slice();
}

/** A flat vector as one row an atom. */
export function convert_vector_to_atoms(vector: ArrayLike<number>, dimension = 3): Float64Array[] {
  const flat = doubles(vector, "vector");
  if (flat.length % wholeNumber(dimension, "dimension", 1) !== 0) {
    throw new InputError(`The length of vector, ${flat.length}, must be a multiple of ${dimension}.`);
  }
  return rowsOf(flat.slice(), dimension);
}

/** A curve between two structures. Iterating over it gives each node as it becomes movable in one Birkhoff sweep. */
export class Curve {
  readonly start_point: Float64Array;
  readonly end_point: Float64Array;
  readonly number_of_nodes: number;
  energy: number;
  /** The step from one node of the straight line to the next. */
  readonly tangent: Float64Array;
  readonly points: Float64Array[];
  /** The counters that a sweep starts with. A node is movable once its counter reaches 2. */
  readonly default_initial_state: number[];
  /** The sum over this sweep's moves of the largest change of a coordinate, over the number of nodes. */
  movement = 0;
  /** 1 for each node that this sweep has moved, and for the ends, which need no move. */
  nodes_moved: number[] = [];
  node_movable: number[] = [];
  number_of_distinct_nodes_moved = 0;
  /** The start structure as `molecule`, and the settings of the last `compute_trajectory`. */
  readonly configuration: { molecule: Molecule } & Record<string, unknown>;
  protected readonly ends: Ends;

  /** @param start_point Its `potential` is the curve's. */
  constructor(start_point: Molecule, end_point: Molecule, number_of_nodes: number, energy: number) {
    this.ends = checkDifferent(joinEnds(copyEnds(start_point, end_point), this.cellMoves()));
    const [start, end] = this.ends;
    const last = checkPathSize(number_of_nodes, start) - 1;
    this.start_point = start.positions.slice();
    this.end_point = end.positions.slice();
    this.number_of_nodes = number_of_nodes;
    this.energy = finite(energy, "energy");
    this.tangent = end.positions.map((value, k) => (value - start.positions[k]) / last);
    this.points = between(start.positions, end.positions, number_of_nodes);
    this.default_initial_state = this.points.map((_, node) => (node % 2 === 1 && node < last ? 2 : 0));
    this.configuration = { molecule: start_point };
    this.set_node_movable();
  }

  protected cellMoves(): boolean {
    return false;
  }

  *[Symbol.iterator](): Generator<number> {
    // A node that the caller leaves unmoved is given once, or the loop would never end.
    const given = new Set<number>();
    for (let node = this.nextExcept(given); node !== null; node = this.nextExcept(given)) {
      given.add(node);
      yield node;
    }
  }

  __iter__(): this {
    return this;
  }

  private nextExcept(skipped: Set<number>): number | null {
    const node = this.node_movable.findIndex(
      (counter, k) => counter >= 2 && !this.nodes_moved[k] && !skipped.has(k),
    );
    return node < 0 ? null : node;
  }

  /** The lowest movable node that this sweep has not moved, or null. */
  next(): number | null {
    return this.nextExcept(new Set());
  }

  all_nodes_moved(): boolean {
    return this.nodes_moved.every(Boolean);
  }

  get_points(): Float64Array[] {
    return this.points;
  }

  /** Starts a new sweep. */
  set_node_movable(): void {
    this.movement = 0;
    this.node_movable = [...this.default_initial_state];
    this.nodes_moved = this.points.map((_, node) => Number(node % (this.number_of_nodes - 1) === 0));
    this.number_of_distinct_nodes_moved = 0;
  }

  /** Moves an inner node, and counts that towards releasing its neighbours. Frozen coordinates stay. */
  set_node_position(node_number: number, new_position: ArrayLike<number>): void {
    const last = this.number_of_nodes - 1;
    const point = this.points[wholeNumber(node_number, "node_number", 1, last - 1)];
    const { frozen } = this.ends[0];
    const position = doubles(new_position, "new_position", point.length).map((value, k) =>
      frozen[k] ? point[k] : value,
    );
    this.movement += largestDifference(position, point) / this.number_of_nodes;
    this.points[node_number] = position;
    if (!this.nodes_moved[node_number]) this.number_of_distinct_nodes_moved++;
    this.nodes_moved[node_number] = 1;
    this.node_movable[node_number] = 0;
    for (const neighbour of [node_number - 1, node_number + 1]) {
      // An even node beside the end has only one neighbour that moves.
      if (neighbour % last !== 0)
        this.node_movable[neighbour] += neighbour === last - 1 && neighbour % 2 === 0 ? 2 : 1;
    }
  }

  /** @internal The structure at each node. */
  frames(): Molecule[] {
    const { potential } = this.configuration.molecule;
    return this.points.map((positions, node) =>
      Object.assign(this.ends[0].copy(), { positions, potential, name: this.ends[node && 1].name }),
    );
  }

  /** @internal */
  takeResult({ frames, movement = 0, energy }: Trajectory): void {
    frames.forEach((frame, node) => (this.points[node] = frame.positions.slice()));
    this.set_node_movable();
    Object.assign(this, { movement, energy });
  }
}
