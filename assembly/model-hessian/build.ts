// A guess at the Hessian from the geometry alone, after Lindh et al. (Chem. Phys. Lett. 241, 423): terms on
// distances, angles and torsions that fade with ρ = exp(−½·decay·(r²/rₑ² − 1)), where rₑ is the covalent distance.
// The system's parameters are each atom's radius, and its types are 1 for an atom that is wholly frozen.
import { expLanes } from "../math/exp";
import { bytes, get, getInt, set } from "../memory";
import { Status } from "../neighbours/list";
import { PairSystem, Run, prepareField } from "../near-pairs/system";
import { gatherBlock } from "../near-pairs/gather";
import { BOND, LINKS_BYTES, addAnglesAndTorsions, addLink } from "./bends";
import { Terms } from "./terms";

const FAINTEST: f64 = 0.004;

/** Cheaper than `min`, which must also mind NaN and the sign of zero. */
function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

/** How far an atom's terms reach: 0.55 Å past its radius, and less for a tiny one. */
export function termReach(radius: f64): f64 {
  return radius + lesser(0.55, 2 * radius);
}

/** In eV/Å². A bond of 1.3 Å has 40, and a longer one less, as by Badger's rule. */
export function stretchConstant(distance: f64): f64 {
  const ratio = lesser(1.3 / distance, 1.1);
  return 40 * ratio * ratio * ratio;
}

/** Writes the ρ of each pair of the current block to its slopes. */
function fade(terms: Terms, system: PairSystem): void {
  const radii = system.parameters;
  for (let at = system.runs, k = 0; at < system.endRun; at += offsetof<Run>()) {
    const run = changetype<Run>(at);
    for (; k < run.end; k++) {
      const covalent = get(radii, run.first) + get(radii, system.secondOf(k));
      // A bond to hydrogen keeps its stiffness to a larger multiple of its length than one between heavy atoms.
      const decay = covalent > 2.5 ? 6 : covalent < 1 ? 2.4 : 2.4 * covalent;
      const ratio = get(system.distances, k) / covalent;
      if (ratio < terms.closest) terms.closest = ratio;
      set(system.slope, k, 0.5 * decay * (1 - ratio * ratio));
    }
  }
  for (let at = system.slope; at < system.slope + bytes(system.count); at += 16)
    v128.store(at, expLanes(v128.load(at)));
}

function addStretches(terms: Terms, system: PairSystem, positions: usize, links: usize): void {
  const radii = system.parameters;
  for (let at = system.runs, k = 0; at < system.endRun; at += offsetof<Run>()) {
    const run = changetype<Run>(at);
    const i = run.first;
    for (; k < run.end; k++) {
      const j = system.secondOf(k);
      const r = get(system.distances, k) + 1e-12;
      const reach = termReach(get(radii, i)) + termReach(get(radii, j));
      const rho = lesser(2, get(system.slope, k));
      if (rho < FAINTEST || r >= reach) continue;
      const stiffness = rho * stretchConstant(get(radii, i) + get(radii, j));
      const root = sqrt(stiffness) / r;
      const x = get(positions, 3 * j) - run.x;
      const y = get(positions, 3 * j + 1) - run.y;
      const z = get(positions, 3 * j + 2) - run.z;
      terms.strain += stiffness * r * r;
      if (!(getInt(system.types, i) & getInt(system.types, j))) terms.add(root * x, root * y, root * z, j, i);
      if (rho < BOND) continue;
      addLink(links, i, j, x, y, z, rho);
      addLink(links, j, i, -x, -y, -z, rho);
    }
  }
}

/** Writes the terms, with room for `capacity` entries, and returns a `Status`. `links` holds 256 bytes an atom. */
export function buildLindh(
  terms: Terms,
  capacity: i32,
  system: PairSystem,
  positions: usize,
  cell: usize,
  links: usize,
): Status {
  const status = prepareField(system, positions, cell);
  if (status != Status.Done) return status;
  terms.entries = terms.strain = 0;
  terms.closest = 1;
  terms.capacity = capacity;
  for (let atom = 0; atom < system.atoms; atom++) store<i32>(links + usize(atom) * LINKS_BYTES, 0);
  for (let atom = 0; atom < system.atoms;) {
    atom = gatherBlock(system, positions, cell, atom);
    fade(terms, system);
    addStretches(terms, system, positions, links);
  }

  terms.stretches = i32(terms.entries);
  addAnglesAndTorsions(terms, links, system.atoms);
  return Status.Done;
}
