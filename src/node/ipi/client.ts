// One client: which frame it needs, and the mistakes in its input that show in its answers.
import { largestDifference } from "../../checks.js";
import { plus, pointAt } from "../../math/vec3.js";
import { boxOf } from "../../molecule/cell.js";
import type { Molecule } from "../../molecule/molecule.js";
import { morse } from "../../potentials/pair/pair.js";
import type { Evaluation } from "../../potentials/potential.js";
import { findPairs } from "../../wasm/neighbours.js";
import type { Connection } from "./connection.js";
import { translate } from "./convert.js";
import type { Frame } from "./frames.js";
import type { Reply, Request } from "./wire.js";

/** Any potential makes atoms this near feel each other, in Å. */
const TOUCHING = 3.2;
/** Stands in for any potential, to tell which components of the forces a structure's symmetry makes equal. */
const GENERIC = { depth: 1, alpha: 0.8, r0: 2, cutoff: 6 };

/** Whether forces have a symmetry that the structure lacks: two components equal, or one zero, to the last digits. */
function areSymmetrised(molecule: Molecule, { forces }: Evaluation): boolean {
  const [own, model] = [forces, morse(GENERIC).evaluate(molecule).forces].map((values) => [
    ...values.filter((_, k) => !molecule.frozen[k]).map(Math.abs),
    0,
  ]);
  const order = [...own.keys()].sort((a, b) => own[a] - own[b]);
  return order.some(
    (at, k) => own[at] - own[order[k - 1]] < 1e-13 && Math.abs(model[at] - model[order[k - 1]]) > 1e-3,
  );
}

export class Client {
  private readonly checked = new Set<string>();

  /** @param frame If none is given, it is told from how the client first answers. */
  constructor(
    readonly connection: Connection,
    private frame: Frame | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  /** The protocol carries no program's name, but these differ in their first exchange. */
  private async recognise({ virial }: Reply): Promise<Frame> {
    const { connection } = this;
    // Quantum ESPRESSO asks for INIT at once, and appends nothing.
    if (connection.neededInit[0]) return connection.extra === 0 ? "given" : "upright";
    // LAMMPS fills one triangle of the virial.
    if (connection.extra !== 1)
      return virial.some(Boolean) && ![3, 6, 7].some((k) => virial[k]) ? "lammps" : "upright";
    // ASE appends a byte, and asks for INIT after each call.
    await connection.greet();
    return connection.neededInit[1] ? "given" : "upright";
  }

  private async again(request: Request): Promise<Reply> {
    await this.connection.greet();
    return this.connection.compute(request);
  }

  /** True once for each check. */
  private due(check: string): boolean {
    return !this.checked.has(check) && !!this.checked.add(check);
  }

  /** LAMMPS takes any cell and any count of atoms without complaint, so moves whose outcome is known test them. */
  private async probe(
    molecule: Molecule,
    { cell, positions }: Request,
    { energy, forces }: Reply,
  ): Promise<void> {
    const last = molecule.atomCount - 1;
    const changeBy = async (...moves: [atom: number, step: number[]][]) => {
      const moved = positions.slice();
      for (const [atom, step] of moves) moved.set(plus(pointAt(moved, atom), step), 3 * atom);
      return Math.abs((await this.again({ cell, positions: moved })).energy - energy);
    };
    if (!forces.subarray(3 * last).some(Boolean) && last > 0 && this.due("atoms")) {
      const pairs = findPairs(
        molecule.positions,
        new Float64Array(last + 1).fill(TOUCHING / 2),
        boxOf(molecule),
      );
      const touches = pairs.some((atom, k) => k % 5 === 0 && (atom === last) !== (pairs[k + 1] === last));
      if (touches && (await changeBy([last, [0.03, 0.05, 0.07]])) === 0)
        this.connection.wire.fail(
          `takes no notice of the last of the ${last + 1} atoms. Start it on the same structure`,
        );
    }
    if ([1, 2, 5].some((k) => cell[k] !== 0) && this.due("tilt")) {
      const across = (atom: number, axis: number): [number, number[]] => [
        atom,
        [0, 3, 6].map((k) =>
          molecule.pbc[axis] ? (positions[3 * atom + axis] < 0 ? 1 : -1) * cell[k + axis] : 0,
        ),
      ];
      if ((await changeBy(across(0, 1), across(last, 2))) > 1e-6 * (1 + Math.abs(energy)))
        this.connection.wire.fail(
          'does not repeat along the tilted cell vectors. Give LAMMPS a triclinic box, as by "change_box all triclinic", and the same boundaries as the structure',
        );
    }
  }

  /** One force call on a client that has been greeted. */
  async evaluate(molecule: Molecule): Promise<Evaluation> {
    const { connection } = this;
    // The first frame must be one that the client survives: Quantum ESPRESSO keeps it, and LAMMPS exits on most.
    let { request, read } = translate(
      molecule,
      this.frame ?? (connection.neededInit[0] ? "given" : "lammps"),
    );
    let reply = await connection.compute(request);
    if (!this.frame) {
      const tried = request;
      ({ request, read } = translate(molecule, (this.frame = await this.recognise(reply))));
      if (
        largestDifference(tried.cell, request.cell) + largestDifference(tried.positions, request.positions) >
        1e-11
      )
        reply = await this.again(request);
    }
    if (this.frame === "lammps") await this.probe(molecule, request, reply);
    const answer = read(reply);
    if (
      connection.neededInit[0] &&
      molecule.pbc.every(Boolean) &&
      !this.checked.has("symmetry") &&
      areSymmetrised(molecule, answer) &&
      this.due("symmetry")
    )
      this.warn(
        "An i-PI client's forces have a symmetry that the structure lacks, so its energies are wrong too. Give Quantum ESPRESSO nosym=.true., and fix no atoms in its input.",
      );
    return answer;
  }
}
