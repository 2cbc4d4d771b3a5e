import { invertCell } from "../math/cell";
import { bytes, get, getInt, set } from "../memory";
import { Status } from "../neighbours/list";
import { eamBlock, eamEmbed } from "./eam";
import { emtBlock, emtEmbed } from "./emt";
import { Field, Kind, fieldList, prepareField } from "./field";
import { gatherBlock } from "./gather";
import { lennardJonesBlock, morseBlock } from "./pair";
import { scatterDensity, scatterRows } from "./scatter";

const VIRIAL = memory.data(48, 16);
/** Where each element of a 3×3 stress is among the six sums of the virial. */
const VIRIAL_ORDER = memory.data<i32>([0, 5, 2, 5, 1, 3, 2, 3, 4]);

function pairEnergy(field: Field, positions: usize, cell: usize, forces: usize, virial: usize): f64 {
  let energy: f64 = 0;
  for (let from = 0; from < field.atoms;) {
    const to = gatherBlock(field, positions, cell, from, 0);
    const count = getInt(field.rowEnds, to - 1);
    energy += field.kind == Kind.Morse ? morseBlock(field, count) : lennardJonesBlock(field, count);
    scatterRows(field, forces, virial, from, to);
    from = to;
  }
  return energy;
}

function manyBodyEnergy(field: Field, positions: usize, cell: usize, forces: usize, virial: usize): f64 {
  const emt = field.kind == Kind.Emt;
  let energy: f64 = 0;
  memory.fill(field.density, 0, bytes(field.atoms));
  for (let from = 0, offset = 0; from < field.atoms;) {
    const to = gatherBlock(field, positions, cell, from, offset);
    const count = getInt(field.rowEnds, to - 1) - offset;
    energy += emt ? emtBlock(field, offset, count) : eamBlock(field, offset, count);
    scatterDensity(field, from, to, offset);
    from = to;
    offset += count;
  }
  for (let atom = 0; atom < field.atoms; atom++)
    energy += emt ? emtEmbed(field, atom) : eamEmbed(field, atom);
  scatterRows(field, forces, virial, 0, field.atoms);
  return energy;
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
  if (virial) memory.fill(virial, 0, 48);
  set(
    out,
    0,
    field.manyBody
      ? manyBodyEnergy(field, positions, cell, forces, virial)
      : pairEnergy(field, positions, cell, forces, virial),
  );
  if (virial) {
    const volume = abs(invertCell(out + 8, cell));
    for (let i = 0; i < 9; i++) set(out, 1 + i, get(virial, getInt(VIRIAL_ORDER, i)) / volume);
  }
  return Status.Done;
}
