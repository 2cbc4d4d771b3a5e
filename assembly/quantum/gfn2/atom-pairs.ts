// Goes through the pairs of atoms that have integrals, two pairs of the same species at a time.
import { lanes } from "../../math/lanes";
import { get, getInt, set, setInt } from "../../memory";
import { Hamiltonian } from "./hamiltonian";
import { SEPARATION, startPair } from "./shell-pair";
import { SpeciesPair } from "./tables";

/** A and B of the first pair, and of the second. An odd pair at the end fills both lanes. */
const CURRENT = memory.data(16, 16);


@inline
export function atomA(lane: i32): i32 {
  return getInt(CURRENT, 2 * lane);
}


@inline
export function atomB(lane: i32): i32 {
  return getInt(CURRENT, 2 * lane + 1);
}

function place(term: Hamiltonian, lane: i32, a: i32, b: i32): f64 {
  let square: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const along = term.atoms.separation(a, b, axis);
    set(SEPARATION, 2 * axis + lane, along);
    square += along * along;
  }
  set(SEPARATION, 6 + lane, square);
  setInt(CURRENT, 2 * lane, a);
  setInt(CURRENT, 2 * lane + 1, b);
  return square;
}

/**
 * Calls `near` with the count of lanes that hold distinct pairs, and `far` for each pair that is out of reach.
 * @param withSelf Whether each atom is paired with itself too.
 */
export function forEachPair(
  term: Hamiltonian,
  withSelf: bool,
  near: (term: Hamiltonian, pair: SpeciesPair, count: i32) => void,
  far: (term: Hamiltonian, a: i32, b: i32) => void,
): void {
  const atoms = term.atoms;
  const species = term.basis.tables.species;
  const monomialSteps = term.basis.tables.monomialSteps;
  for (let first = 0; first < species.kindCount; first++) {
    for (let second = first; second < species.kindCount; second++) {
      const pair = species.pairOfKinds(first, second);
      let filled = 0;
      for (let a = 0; a < atoms.count; a++) {
        if (species.kindOf(a) != first) continue;
        for (let b = 0, end = first != second ? atoms.count : a + i32(withSelf); b < end; b++) {
          if (species.kindOf(b) != second) continue;
          if (place(term, filled, a, b) > pair.reachSquared) far(term, a, b);
          else if (++filled == 2) {
            startPair(pair, monomialSteps);
            near(term, pair, 2);
            filled = 0;
          }
        }
      }
      if (filled == 0) continue;
      place(term, 1, atomA(0), atomB(0));
      startPair(pair, monomialSteps);
      near(term, pair, 1);
    }
  }
}

/** ρ = √(R/Rₐₜ), in which the Hamiltonian's scale is a polynomial. */
export function reducedDistance(pair: SpeciesPair): v128 {
  return f64x2.sqrt(f64x2.div(f64x2.sqrt(v128.load(SEPARATION, 48)), f64x2.splat(pair.atomicDistance)));
}

/** Two elements of an array, as lanes. */
@inline
export function pick(array: usize, first: i32, second: i32): v128 {
  return lanes(get(array, first), get(array, second));
}
