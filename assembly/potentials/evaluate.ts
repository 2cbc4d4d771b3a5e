import { invertCell } from "../math/cell";
import { bytes, get, getInt, set } from "../memory";
import { Status } from "../neighbours/list";
import { eamBlock, eamEmbed } from "./eam";
import { emtBlock, emtEmbed } from "./emt";
import { Field, Kind, fieldList, prepareField } from "./field";
import { gatherBlock } from "./gather";
import { lennardJonesBlock, morseBlock } from "./pair";
import { addToVirial, scatterDensity, scatterRuns } from "./scatter";

const VIRIAL = memory.data(56, 16);
/** Where each element of a 3×3 stress is among the sums of the virial. */
const VIRIAL_ORDER = memory.data<i32>([0, 1, 4, 1, 3, 5, 4, 5, 6]);

function pairEnergy(field: Field, positions: usize, cell: usize, forces: usize, virial: usize): f64 {
  let energy: f64 = 0;
  for (let atom = 0; atom < field.atoms;) {
    atom = gatherBlock(field, positions, cell, atom);
    energy += field.kind == Kind.Morse ? morseBlock(field) : lennardJonesBlock(field);
    scatterRuns(field, positions, forces, virial);
  }
  return energy;
}

function manyBodyEnergy(field: Field, positions: usize, cell: usize, forces: usize, virial: usize): f64 {
  const emt = field.kind == Kind.Emt;
  let energy: f64 = 0;
  memory.fill(field.density, 0, bytes(field.atoms));
  for (let atom = 0; atom < field.atoms;) {
    atom = gatherBlock(field, positions, cell, atom);
    energy += emt ? emtBlock(field) : eamBlock(field);
    scatterDensity(field);
  }
  if (emt) energy += emtEmbed(field);
  else for (let atom = 0; atom < field.atoms; atom++) energy += eamEmbed(field, atom);
  scatterRuns(field, positions, forces, virial);
  return energy;
}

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

/**
 * Writes the energy, the nine elements of the stress (if all three axes are periodic) and then the forces, and
 * returns a `Status`. The result depends on the positions and the cell alone, to the last bit.
 */
export function fieldEvaluate(out: usize, field: Field, positions: usize, cell: usize): Status {
  const status = prepareField(field, positions, cell);
  if (status != Status.Done) return status;
  const forces = out + 80;
  const virial = fieldList(field).periodic == 7 ? VIRIAL : 0;
  memory.fill(forces, 0, bytes(3 * field.atoms));
  if (virial) memory.fill(virial, 0, 56);
  set(
    out,
    0,
    field.manyBody
      ? manyBodyEnergy(field, positions, cell, forces, virial)
      : pairEnergy(field, positions, cell, forces, virial),
  );
  if (virial) writeStress(out + 8, positions, cell, forces, field.atoms);
  return Status.Done;
}
