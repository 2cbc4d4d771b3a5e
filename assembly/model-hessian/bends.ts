// The terms on the angles and torsions of atoms with few bonds. Each fades with the ρ of every bond in it.
import { coordinate, dot3 } from "../constraints/coordinate";
import { bytes, get, getInt, set, setInt } from "../memory";
import { Terms, WIDE } from "./terms";

/** The least ρ of a bond. */
export const BOND: f64 = 0.15;
/** Where an atom has more bonds than this, their lengths fix its angles. */
const MAX_LINKS = 6;
/** In eV/rad². */
const BEND: f64 = 3;
const TWIST: f64 = 0.12;

// An atom's links: | count | x y z ρ atom | x y z ρ atom | ...
export const LINKS_BYTES = 8 + 40 * MAX_LINKS;
const RHO = 3;
const ATOM = 8;

/** Four points, of which the second stays at the origin; their indices; and the row's gradient and atoms. */
const POINTS = memory.data(96, 8);
const IN_ORDER = memory.data<i32>([0, 1, 2, 3]);
const GRADIENT = memory.data(96, 8);
const ATOMS = memory.data(16, 4);

/** Notes a bond of `atom`, with the vector to the other one. */
export function addLink(links: usize, atom: i32, other: i32, x: f64, y: f64, z: f64, rho: f64): void {
  const own = links + usize(atom) * LINKS_BYTES;
  const count = load<i32>(own);
  store<i32>(own, count + 1);
  if (count >= MAX_LINKS) return;
  const link = own + 8 + 40 * usize(count);
  set(link, 0, x);
  set(link, 1, y);
  set(link, 2, z);
  set(link, RHO, rho);
  setInt(link, ATOM, other);
}

function firstLink(links: usize, atom: i32): usize {
  return links + usize(atom) * LINKS_BYTES + 8;
}

function endOfLinks(links: usize, atom: i32): usize {
  const count = load<i32>(firstLink(links, atom) - 8);
  return firstLink(links, atom) + (count > MAX_LINKS ? 0 : 40 * usize(count));
}

function sine(a: usize, b: usize): f64 {
  return sqrt(max(0, 1 - (dot3(a, b) * dot3(a, b)) / (dot3(a, a) * dot3(b, b))));
}

function addRow(terms: Terms, stiffness: f64, count: i32, straight: bool = false): void {
  for (let k = 0; k < WIDE; k++) {
    const root = k < count ? sqrt(stiffness) : 0;
    const part = GRADIENT + bytes(3 * min(k, count - 1));
    const atom = getInt(ATOMS, min(k, count - 1));
    terms.add(root * get(part, 0), root * get(part, 1), root * get(part, 2), atom, straight ? 0 : count);
  }
}

function addBend(terms: Terms, a: usize, b: usize): void {
  const stiffness = BEND * get(a, RHO) * get(b, RHO);
  if (sine(a, b) > 0.2) {
    coordinate(GRADIENT, POINTS, IN_ORDER, 3);
    addRow(terms, stiffness, 3);
  } else if (dot3(a, b) < 0) {
    // A straight angle bends both ways. The row along the line only adds a little to the stretches.
    for (let axis = 0; axis < 3; axis++) {
      memory.fill(GRADIENT, 0, 72);
      set(GRADIENT, axis, 1 / sqrt(dot3(a, a)));
      set(GRADIENT, 6 + axis, 1 / sqrt(dot3(b, b)));
      set(GRADIENT, 3 + axis, -get(GRADIENT, axis) - get(GRADIENT, 6 + axis));
      addRow(terms, 0.5 * stiffness, 3, true);
    }
  }
}

/** The torsions that start with the angle between the links `a` and `axis`. */
function addTwists(terms: Terms, links: usize, centre: i32, a: usize, axis: usize): void {
  const far = getInt(axis, ATOM);
  for (let d = firstLink(links, far); d < endOfLinks(links, far); d += 40) {
    const rho = get(a, RHO) * get(axis, RHO) * get(d, RHO);
    const last = getInt(d, ATOM);
    if (last == centre || last == getInt(a, ATOM) || rho < BOND || sine(axis, d) < 0.3) continue;
    for (let k = 0; k < 3; k++) set(POINTS, 9 + k, get(axis, k) + get(d, k));
    setInt(ATOMS, 3, last);
    coordinate(GRADIENT, POINTS, IN_ORDER, 4);
    addRow(terms, TWIST * rho, 4);
  }
}

export function addAnglesAndTorsions(terms: Terms, links: usize, atoms: i32): void {
  for (let centre = 0; centre < atoms; centre++) {
    const end = endOfLinks(links, centre);
    for (let a = firstLink(links, centre); a < end; a += 40) {
      for (let b = firstLink(links, centre); b < end; b += 40) {
        if (a == b) continue;
        for (let k = 0; k < 3; k++) {
          set(POINTS, k, get(a, k));
          set(POINTS, 6 + k, get(b, k));
        }
        setInt(ATOMS, 0, getInt(a, ATOM));
        setInt(ATOMS, 1, centre);
        setInt(ATOMS, 2, getInt(b, ATOM));
        if (b < a) addBend(terms, a, b);
        if (getInt(b, ATOM) > centre && sine(a, b) >= 0.3) addTwists(terms, links, centre, a, b);
      }
    }
  }
}
