// Distances, angles and torsions with their gradients. Each angle comes from atan2, which, unlike acos, keeps its
// precision near 0 and π. A gradient is three doubles for each atom of the coordinate, in turn.
import { bytes, get, getInt, set } from "../memory";

/** Below this sine, two bonds lie on a line. */
const COLLINEAR: f64 = 1e-10;

// Scratch vectors: up to three bonds, and two normals.
const U = memory.data(120, 8);
const V = U + 24;
const W = U + 48;
const M = U + 72;
const N = U + 96;


@inline
export function dot3(a: usize, b: usize): f64 {
  return get(a, 0) * get(b, 0) + get(a, 1) * get(b, 1) + get(a, 2) * get(b, 2);
}

function cross3(out: usize, a: usize, b: usize): void {
  set(out, 0, get(a, 1) * get(b, 2) - get(a, 2) * get(b, 1));
  set(out, 1, get(a, 2) * get(b, 0) - get(a, 0) * get(b, 2));
  set(out, 2, get(a, 0) * get(b, 1) - get(a, 1) * get(b, 0));
}

/** Writes the vector between two of the coordinate's atoms, and returns its length. */
@inline
function bond(out: usize, positions: usize, atoms: usize, from: i32, to: i32): f64 {
  const tail = positions + bytes(3 * getInt(atoms, from));
  const head = positions + bytes(3 * getInt(atoms, to));
  const x = get(head, 0) - get(tail, 0);
  const y = get(head, 1) - get(tail, 1);
  const z = get(head, 2) - get(tail, 2);
  set(out, 0, x);
  set(out, 1, y);
  set(out, 2, z);
  return sqrt(x * x + y * y + z * z);
}

function distance(gradient: usize, positions: usize, atoms: usize): f64 {
  const length = bond(gradient, positions, atoms, 1, 0);
  const inverse = 1 / length;
  for (let k = 0; k < 3; k++) {
    const along = get(gradient, k) * inverse;
    set(gradient, k, along);
    set(gradient, 3 + k, -along);
  }
  return length;
}

function angle(gradient: usize, positions: usize, atoms: usize): f64 {
  const u = bond(U, positions, atoms, 1, 0);
  const v = bond(V, positions, atoms, 1, 2);
  cross3(W, U, V);
  const area = sqrt(dot3(W, W));
  const inverse = area > 1e-15 * u * v ? 1 / area : NaN;
  cross3(M, U, W);
  cross3(N, W, V);
  for (let k = 0; k < 3; k++) {
    set(gradient, k, (get(M, k) * inverse) / (u * u));
    set(gradient, 6 + k, (get(N, k) * inverse) / (v * v));
    set(gradient, 3 + k, -get(gradient, k) - get(gradient, 6 + k));
  }
  return u * v > 0 ? Math.atan2(area, dot3(U, V)) : NaN;
}

/** The gradient is Blondel and Karplus's (J. Comput. Chem. 17, 1132), which is regular at 0 and π. */
function dihedral(gradient: usize, positions: usize, atoms: usize): f64 {
  const u = bond(U, positions, atoms, 0, 1);
  const v = bond(V, positions, atoms, 1, 2);
  const w = bond(W, positions, atoms, 2, 3);
  cross3(M, U, V);
  cross3(N, V, W);
  const mm = dot3(M, M);
  const nn = dot3(N, N);
  const defined = sqrt(mm) > COLLINEAR * u * v && sqrt(nn) > COLLINEAR * v * w;
  const near = dot3(U, V) / (v * v);
  const far = dot3(W, V) / (v * v);
  for (let k = 0; k < 3; k++) {
    const first = defined ? (-v * get(M, k)) / mm : NaN;
    const last = (v * get(N, k)) / nn;
    set(gradient, k, first);
    set(gradient, 3 + k, far * last - (1 + near) * first);
    set(gradient, 6 + k, near * first - (1 + far) * last);
    set(gradient, 9 + k, last);
  }
  if (!defined) return NaN;
  const signed = Math.atan2(v * dot3(U, N), dot3(M, N));
  const turned = signed < 0 ? signed + 2 * Math.PI : abs(signed);
  return turned < 2 * Math.PI ? turned : 0;
}

/**
 * Returns the distance, angle or torsion of the `count` (2, 3 or 4) atoms whose indices are at `atoms`, and writes its
 * gradient. The value, or the gradient's first element, is NaN where it is not defined.
 */
export function coordinate(gradient: usize, positions: usize, atoms: usize, count: i32): f64 {
  if (count == 2) return distance(gradient, positions, atoms);
  return count == 3 ? angle(gradient, positions, atoms) : dihedral(gradient, positions, atoms);
}

const DISCARDED = memory.data(96, 8);

/** Measures `count` coordinates. Coordinate k has the atoms from starts[k] up to starts[k + 1] of `atoms`. */
export function measureAll(out: usize, positions: usize, starts: usize, atoms: usize, count: i32): void {
  for (let k = 0; k < count; k++) {
    const first = getInt(starts, k);
    set(out, k, coordinate(DISCARDED, positions, atoms + 4 * usize(first), getInt(starts, k + 1) - first));
  }
}
