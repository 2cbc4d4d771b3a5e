import { type Numbers, doubles } from "../checks.js";
import type { Molecule } from "../molecule/molecule.js";
import { cellMotion } from "../runtime/inputs.js";
import type { Trajectory } from "../methods/trajectory/result.js";
import { between, rowsOf } from "./arguments.js";
import { Curve as FixedCellCurve } from "./geometry.js";

export { convert_atoms_to_vector, convert_vector_to_atoms } from "./geometry.js";

/** A curve whose nodes each have a cell. */
export class Curve extends FixedCellCurve {
  /** Three vectors for each node. */
  readonly cells: Float64Array[][];

  constructor(start_point: Molecule, end_point: Molecule, number_of_nodes: number, energy: number) {
    super(start_point, end_point, number_of_nodes, energy);
    const [start, end] = this.ends;
    cellMotion(start, 0);
    this.cells = between(start.cell as Float64Array, end.cell as Float64Array, number_of_nodes).map((cell) =>
      rowsOf(cell, 3),
    );
  }

  protected override cellMoves(): boolean {
    return true;
  }

  /** Moves an inner node and, if one is given, sets its cell. */
  override set_node_position(node_number: number, new_position: ArrayLike<number>, new_cell?: Numbers): void {
    const cell = new_cell && rowsOf(doubles(new_cell, "new_cell", 9).slice(), 3);
    super.set_node_position(node_number, new_position);
    if (cell) this.cells[node_number] = cell;
  }

  /** @internal */
  override frames(): Molecule[] {
    return super.frames().map((frame, node) => Object.assign(frame, { cell: this.cells[node] }));
  }

  /** @internal */
  override takeResult(result: Trajectory): void {
    super.takeResult(result);
    result.frames.forEach(({ cell }, node) => (this.cells[node] = rowsOf((cell as Float64Array).slice(), 3)));
  }
}
