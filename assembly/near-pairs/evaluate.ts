// One force call on a system. A potential's entry point passes its own radial kernel to one of the two exports.
// Each writes a result, with a stress only if all three axes are periodic, and returns a `Status`.
// The result depends on the positions and the cell alone, to the last bit.
import { invertCell } from "../math/cell";
import { bytes, get, getInt, set } from "../memory";
import { Status } from "../neighbours/list";
import { PairSystem, pairSystemList, prepareField } from "./system";
import { gatherBlock } from "./gather";
import { addToVirial, scatterDensity, scatterRuns } from "./scatter";

/** Works on a system's current block, or on all its densities, and returns their energy. */
type Pass = (system: PairSystem) => f64;

/** A result holds the energy, and then from these offsets, in doubles, the nine elements of the stress and the forces. */
export const STRESS_AT = 1;
export const FORCES_AT = STRESS_AT + 9;

const VIRIAL = memory.data(56, 16);
/** Where each element of a 3×3 stress is among the sums of the virial. */
const VIRIAL_ORDER = memory.data<i32>([0, 1, 4, 1, 3, 5, 4, 5, 6]);

function writeStress(stress: usize, positions: usize, cell: usize, forces: usize, atoms: i32): void {
  for (let at: usize = 0; at < bytes(3 * atoms); at += 24) {
    const place = positions + at;
    addToVirial(
      VIRIAL,
      -get(place, 0),
      -get(place, 1),
      -get(place, 2),
      v128.load(forces + at),
      get(forces + at, 2),
    );
  }
  const volume = abs(invertCell(stress, cell));
  for (let i = 0; i < 9; i++) set(stress, i, get(VIRIAL, getInt(VIRIAL_ORDER, i)) / volume);
}

function evaluate(
  out: usize,
  system: PairSystem,
  positions: usize,
  cell: usize,
  block: Pass,
  embed: Pass | null,
): Status {
  const status = prepareField(system, positions, cell);
  if (status != Status.Done) return status;
  const forces = out + bytes(FORCES_AT);
  const virial = pairSystemList(system).periodic == 7 ? VIRIAL : 0;
  memory.fill(forces, 0, bytes(3 * system.atoms));
  if (virial) memory.fill(virial, 0, 56);
  if (embed) memory.fill(system.density, 0, bytes(system.atoms));
  let energy: f64 = 0;
  for (let atom = 0; atom < system.atoms;) {
    atom = gatherBlock(system, positions, cell, atom);
    energy += block(system);
    if (embed) scatterDensity(system);
    else scatterRuns(system, positions, forces, virial);
  }
  if (embed) {
    energy += embed(system);
    scatterRuns(system, positions, forces, virial);
  }
  set(out, 0, energy);
  if (virial) writeStress(out + bytes(STRESS_AT), positions, cell, forces, system.atoms);
  return Status.Done;
}

/** `block` reads each pair's distance, and writes dV/dr over r to its slope. */
export function evaluatePairs(
  out: usize,
  system: PairSystem,
  positions: usize,
  cell: usize,
  block: Pass,
): Status {
  return evaluate(out, system, positions, cell, block, null);
}

/** `block` also writes each pair's gains of density, and `embed` replaces each density by dF/dρ. */
export function evaluateManyBody(
  out: usize,
  system: PairSystem,
  positions: usize,
  cell: usize,
  block: Pass,
  embed: Pass,
): Status {
  return evaluate(out, system, positions, cell, block, embed);
}
