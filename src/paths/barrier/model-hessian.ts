// A guess at the Hessian from the geometry alone, after Lindh et al. (Chem. Phys. Lett. 241, 423): springs on distances,
// angles and torsions that fade with ρ = exp(−½·decay·(r²/rₑ² − 1)) of each bond in them.
import { boxOf } from "../../molecule/cell.js";
import { type Vec3, length, plus, times } from "../../molecule/vec3.js";
import { measurePoints } from "../../wasm/measure.js";
import { findPairs } from "../../wasm/neighbours.js";
import { SparseMatrix } from "../../wasm/sparse.js";
import type { Vec } from "../../wasm/vec.js";
import { pairVector } from "../radii.js";
import type { Space } from "../space.js";
import { Springs } from "./springs.js";

/** A bond to hydrogen keeps its stiffness to a larger multiple of its length than one between heavy atoms. */
const decay = (covalent: number) => Math.min(6, 3.2 * Math.max(covalent, 1));
/** Pairs count out to this far past their covalent distance, in Å, and down to this ρ; as bonds, down to the next. */
const REACH = 1.1;
const FAINTEST = 0.004;
const BOND = 0.15;
/** A bond of 1.3 Å has 40 eV/Å², and a longer one less, as by Badger's rule. */
function stretchConstant(distance: number): number {
  const ratio = Math.min(1.3 / distance, 1.1);
  return 40 * ratio * ratio * ratio;
}
/** In eV/rad². */
const BEND = 3.5;
const TWIST = 0.12;
/** Every coordinate gets this share of a typical stretch, for the motions that no spring resists. */
const SOFTEST = 0.004;
/** Where an atom has this many bonds, their lengths fix its angles. */
const MAX_COORDINATION = 7;

interface Link {
  atom: number;
  vector: Vec3;
  rho: number;
}

const sineOf = (a: Vec3, b: Vec3) => Math.sin(measurePoints([a, [0, 0, 0], b]).value);

function addBends(springs: Springs, centre: number, links: Link[]): void {
  links.forEach((a, k) => {
    for (const b of links.slice(0, k)) {
      const atoms = [a.atom, centre, b.atom];
      const constant = BEND * a.rho * b.rho;
      const { value, gradient } = measurePoints([a.vector, [0, 0, 0], b.vector]);
      if (Math.sin(value) > 0.2) springs.add(constant, atoms, gradient);
      else if (value > 1) {
        // A straight angle bends both ways. The row along the line only adds a little to the stretches.
        const [u, v] = [1 / length(a.vector), 1 / length(b.vector)];
        for (let axis = 0; axis < 3; axis++)
          springs.add(
            constant / 2,
            atoms,
            [u, -u - v, v].flatMap((weight) => [0, 1, 2].map((at) => (at === axis ? weight : 0))),
          );
      }
    }
  });
}

/** Torsions about the bond from `centre` along `axis`. */
function addTwists(springs: Springs, centre: number, axis: Link, links: Link[][]): void {
  for (const a of links[centre]) {
    if (a === axis || sineOf(a.vector, axis.vector) < 0.3) continue;
    for (const d of links[axis.atom]) {
      const constant = TWIST * a.rho * axis.rho * d.rho;
      if (
        d.atom === centre ||
        d.atom === a.atom ||
        constant < TWIST * BOND ||
        sineOf(axis.vector, d.vector) < 0.3
      )
        continue;
      springs.add(
        constant,
        [a.atom, centre, axis.atom, d.atom],
        measurePoints([a.vector, [0, 0, 0], axis.vector, plus(axis.vector, d.vector)]).gradient,
      );
    }
  }
}

/** @param tether A stiffness to add to every coordinate, in eV/Å². */
export function modelHessian(space: Space, point: Vec, radii: Float64Array, tether: number): SparseMatrix {
  const { template, free, motion, dimension } = space;
  const positions = space.positionsAt(point).toArray();
  const box = { ...boxOf(template), ...(motion && { basis: space.cellAt(point) }) };
  const columnOf = new Int32Array(positions.length).fill(-1);
  free.forEach((k, column) => (columnOf[k] = column));
  const links = Array.from(radii, (): Link[] => []);
  const pairs = findPairs(
    positions,
    radii.map((radius) => radius + Math.min(REACH / 2, 2 * radius)),
    box,
  );
  const springs = new Springs(columnOf, pairs.length / 5);
  const [ends, gradient] = [[0, 0], new Float64Array(6)];
  let strain = 0;
  for (let at = 0; at < pairs.length; at += 5) {
    const i = (ends[0] = pairs[at]);
    const j = (ends[1] = pairs[at + 1]);
    const vector = pairVector(pairs, at, positions, box.basis);
    const distance = length(vector) || 1e-9;
    const covalent = radii[i] + radii[j];
    const rho = Math.min(2, Math.exp(0.5 * decay(covalent) * (1 - (distance / covalent) ** 2)));
    if (rho < FAINTEST) continue;
    const constant = rho * stretchConstant(covalent);
    for (let k = 0; k < 3; k++) gradient[k] = -(gradient[3 + k] = vector[k] * (1 / distance));
    springs.add(constant, ends, gradient);
    strain += constant * distance ** 2;
    if (rho < BOND) continue;
    if (links[i].length < MAX_COORDINATION) links[i].push({ atom: j, vector, rho });
    if (links[j].length < MAX_COORDINATION) links[j].push({ atom: i, vector: times(vector, -1), rho });
  }
  const directed = links.map((own) => (own.length < MAX_COORDINATION ? own : []));
  directed.forEach((own, centre) => {
    addBends(springs, centre, own);
    for (const axis of own) if (axis.atom > centre) addTwists(springs, centre, axis, directed);
  });
  const meanRadius = radii.reduce((sum, radius) => sum + radius) / radii.length;
  const diagonal = new Float64Array(dimension).fill(tether + SOFTEST * stretchConstant(2 * meanRadius));
  // The cell's stiffness is that of a uniform strain of all the springs, along one of its six modes.
  if (motion)
    diagonal.fill(
      diagonal[0] + strain / 6 / (motion.affine ? space.strainLength : length(box.basis)) ** 2,
      free.length,
    );
  return new SparseMatrix(space.arena, springs.rows(diagonal));
}
