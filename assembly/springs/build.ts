// A guess at the Hessian from the geometry alone, after Lindh et al. (Chem. Phys. Lett. 241, 423): springs on
// distances, angles and torsions that fade with ρ = exp(−½·decay·(r²/rₑ² − 1)), where rₑ is the covalent distance.
// The field's parameters are each atom's radius, and its types are 1 for an atom that is wholly frozen.
import { expLanes } from "../math/exp";
import { bytes, get, getInt, set } from "../memory";
import { Status } from "../neighbours/list";
import { Field, prepareField } from "../potentials/field";
import { gatherBlock } from "../potentials/gather";
import { BOND, LINKS_BYTES, addAnglesAndTorsions, addLink } from "./bends";
import { Network } from "./network";

const FAINTEST: f64 = 0.004;

/** How far an atom's springs reach: 0.55 Å past its radius, and less for a tiny one. */
export function springReach(radius: f64): f64 {
  return radius + min(0.55, 2 * radius);
}

/** In eV/Å². A bond of 1.3 Å has 40, and a longer one less, as by Badger's rule. */
export function stretchConstant(distance: f64): f64 {
  const ratio = min(1.3 / distance, 1.1);
  return 40 * ratio * ratio * ratio;
}

function addStretches(network: Network, field: Field, links: usize, count: i32): void {
  const radii = field.parameters;
  const rhos = field.slope;
  for (let k = 0; k <= count; k++) {
    const covalent = get(radii, field.pair(k).first) + get(radii, field.pair(k).second);
    // A bond to hydrogen keeps its stiffness to a larger multiple of its length than one between heavy atoms.
    const decay = covalent > 1.875 ? 6 : covalent < 1 ? 3.2 : 3.2 * covalent;
    const ratio = get(field.squares, k) / (covalent * covalent);
    if (ratio < network.closest) network.closest = ratio;
    set(rhos, k, 0.5 * decay * (1 - ratio));
  }
  for (let at = rhos; at < rhos + bytes(count); at += 16) v128.store(at, expLanes(v128.load(at)));
  for (let k = 0; k < count; k++) {
    const pair = field.pair(k);
    const i = pair.first;
    const j = pair.second;
    const square = get(field.squares, k) + 1e-18;
    const reach = springReach(get(radii, i)) + springReach(get(radii, j));
    const rho = min(2, get(rhos, k));
    if (rho < FAINTEST || square >= reach * reach) continue;
    const stiffness = rho * stretchConstant(get(radii, i) + get(radii, j));
    const root = sqrt(stiffness / square);
    network.strain += stiffness * square;
    if (!(getInt(field.types, i) & getInt(field.types, j)))
      network.add(root * pair.x, root * pair.y, root * pair.z, j, i);
    if (rho < BOND) continue;
    addLink(links, i, j, pair.x, pair.y, pair.z, rho);
    addLink(links, j, i, -pair.x, -pair.y, -pair.z, rho);
  }
}

/** Writes a network with room for `capacity` entries, and returns a `Status`. `links` holds 256 bytes an atom. */
export function buildSprings(
  network: Network,
  capacity: i32,
  field: Field,
  positions: usize,
  cell: usize,
  links: usize,
): Status {
  const status = prepareField(field, positions, cell);
  if (status != Status.Done) return status;
  network.entries = network.strain = 0;
  network.closest = 1;
  network.capacity = capacity;
  for (let atom = 0; atom < field.atoms; atom++) store<i32>(links + usize(atom) * LINKS_BYTES, 0);
  for (let atom = 0; atom < field.atoms;) {
    atom = gatherBlock(field, positions, cell, atom, 0);
    addStretches(network, field, links, getInt(field.rowEnds, atom - 1));
  }
  network.closest = sqrt(network.closest);
  network.stretches = i32(network.entries);
  addAnglesAndTorsions(network, links, field.atoms);
  return Status.Done;
}
