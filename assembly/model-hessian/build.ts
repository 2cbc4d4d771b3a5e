// A guess at the Hessian from the geometry alone, after Lindh et al. (Chem. Phys. Lett. 241, 423): terms on
// distances, angles and torsions that fade with ρ = exp(−½·decay·(r²/rₑ² − 1)), where rₑ is the covalent distance.
// The field's parameters are each atom's radius, and its types are 1 for an atom that is wholly frozen.
import { expLanes } from "../math/exp";
import { bytes, get, getInt, set } from "../memory";
import { Status } from "../neighbours/list";
import { Field, Run, prepareField } from "../field/field";
import { gatherBlock } from "../field/gather";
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
function fade(terms: Terms, field: Field): void {
  const radii = field.parameters;
  for (let at = field.runs, k = 0; at < field.endRun; at += offsetof<Run>()) {
    const run = changetype<Run>(at);
    for (; k < run.end; k++) {
      const covalent = get(radii, run.first) + get(radii, field.secondOf(k));
      // A bond to hydrogen keeps its stiffness to a larger multiple of its length than one between heavy atoms.
      const decay = covalent > 2.5 ? 6 : covalent < 1 ? 2.4 : 2.4 * covalent;
      const ratio = get(field.distances, k) / covalent;
      if (ratio < terms.closest) terms.closest = ratio;
      set(field.slope, k, 0.5 * decay * (1 - ratio * ratio));
    }
  }
  for (let at = field.slope; at < field.slope + bytes(field.count); at += 16)
    v128.store(at, expLanes(v128.load(at)));
}

function addStretches(terms: Terms, field: Field, positions: usize, links: usize): void {
  const radii = field.parameters;
  for (let at = field.runs, k = 0; at < field.endRun; at += offsetof<Run>()) {
    const run = changetype<Run>(at);
    const i = run.first;
    for (; k < run.end; k++) {
      const j = field.secondOf(k);
      const r = get(field.distances, k) + 1e-12;
      const reach = termReach(get(radii, i)) + termReach(get(radii, j));
      const rho = lesser(2, get(field.slope, k));
      if (rho < FAINTEST || r >= reach) continue;
      const stiffness = rho * stretchConstant(get(radii, i) + get(radii, j));
      const root = sqrt(stiffness) / r;
      const x = get(positions, 3 * j) - run.x;
      const y = get(positions, 3 * j + 1) - run.y;
      const z = get(positions, 3 * j + 2) - run.z;
      terms.strain += stiffness * r * r;
      if (!(getInt(field.types, i) & getInt(field.types, j))) terms.add(root * x, root * y, root * z, j, i);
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
  field: Field,
  positions: usize,
  cell: usize,
  links: usize,
): Status {
  const status = prepareField(field, positions, cell);
  if (status != Status.Done) return status;
  terms.entries = terms.strain = 0;
  terms.closest = 1;
  terms.capacity = capacity;
  for (let atom = 0; atom < field.atoms; atom++) store<i32>(links + usize(atom) * LINKS_BYTES, 0);
  for (let atom = 0; atom < field.atoms;) {
    atom = gatherBlock(field, positions, cell, atom);
    fade(terms, field);
    addStretches(terms, field, positions, links);
  }

  terms.stretches = i32(terms.entries);
  addAnglesAndTorsions(terms, links, field.atoms);
  return Status.Done;
}
