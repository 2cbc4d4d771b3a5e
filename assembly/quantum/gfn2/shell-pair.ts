// The integrals of two shells, and by the reverse of the same sums their gradient. Every number here has two lanes,
// for two pairs of atoms of the same species.
import { expLanes } from "../../math/exp";
import { bytes, mulAdd } from "../../memory";
import { ShellPair, SpeciesPair } from "./tables";

const MAX_MONOMIALS = 84;
const MAX_RADIALS = 32;
const MAX_PRODUCTS = 512;

/** x, y and z of R, and then R². */
export const SEPARATION = memory.data(64, 16);
/** The integrals of one shell pair; or, on the way back, the energy's derivative by each. */
export const BLOCK = memory.data(16 * 9 * 25, 16);
/** The energy's derivatives by x, y, z and R². */
export const BY_SEPARATION = memory.data(64, 16);

const MONOMIALS = memory.data(16 * MAX_MONOMIALS, 16);
const BY_MONOMIAL = memory.data(16 * MAX_MONOMIALS, 16);
const GAUSSIANS = memory.data(16 * 36, 16);
const RADIALS = memory.data(16 * MAX_RADIALS, 16);
/** Their derivatives by R². */
const RADIAL_SLOPES = memory.data(16 * MAX_RADIALS, 16);
const PRODUCTS = memory.data(16 * MAX_PRODUCTS, 16);


@inline
function addProduct(at: usize, a: v128, b: v128): void {
  v128.store(at, mulAdd(a, b, v128.load(at)));
}

/** Works out the monomials of `SEPARATION`, and clears the derivatives. */
export function startPair(pair: SpeciesPair, monomialSteps: usize): void {
  const zero = f64x2.splat(0);
  v128.store(MONOMIALS, f64x2.splat(1));
  for (
    let at: usize = 16, step = monomialSteps + 8;
    at < usize(16 * pair.monomialCount);
    at += 16, step += 8
  ) {
    v128.store(
      at,
      f64x2.mul(v128.load(load<u32>(step), MONOMIALS), v128.load(load<u32>(step, 4), SEPARATION)),
      MONOMIALS,
    );
    v128.store(at, zero, BY_MONOMIAL);
  }
  for (let at: usize = 0; at < 64; at += 16) v128.store(at, zero, BY_SEPARATION);
}


@inline
function sumPrimitives(shellPair: ShellPair, negligible: f64, withSlopes: bool): void {
  const count = shellPair.angular.radialCount;
  const step = bytes(count + 1);
  const square = v128.load(SEPARATION, 48);
  const limit = negligible / min(f64x2.extract_lane(square, 0), f64x2.extract_lane(square, 1));
  const first = shellPair.primitives;
  let used: usize = 0;
  for (
    let at = first, end = first + step * shellPair.primitiveCount;
    at < end && load<f64>(at) < limit;
    at += step, used += 16
  )
    v128.store(used, expLanes(f64x2.neg(f64x2.mul(v128.load64_splat(at), square))), GAUSSIANS);
  for (let k = 0; k < count; k++) {
    let sum = f64x2.splat(0);
    let slope = sum;
    const column = bytes(k + 1);
    for (let at: usize = 0, row = first; at < used; at += 16, row += step) {
      const term = f64x2.mul(v128.load64_splat(row + column), v128.load(at, GAUSSIANS));
      sum = f64x2.add(sum, term);
      if (withSlopes) slope = f64x2.sub(slope, f64x2.mul(term, v128.load64_splat(row)));
    }
    v128.store(16 * k, sum, RADIALS);
    if (withSlopes) v128.store(16 * k, slope, RADIAL_SLOPES);
  }
}

/** Writes the `count` integrals to `BLOCK`. */
export function integrate(shellPair: ShellPair, negligible: f64, count: i32): void {
  const angular = shellPair.angular;
  sumPrimitives(shellPair, negligible, false);
  for (
    let at: usize = 0, entry = angular.products, end = usize(16 * angular.productCount);
    at < end;
    at += 16, entry += 8
  )
    v128.store(
      at,
      f64x2.mul(v128.load(load<u32>(entry), MONOMIALS), v128.load(load<u32>(entry, 4), RADIALS)),
      PRODUCTS,
    );
  for (let at: usize = 0; at < usize(16 * count); at += 16) v128.store(at, f64x2.splat(0), BLOCK);
  for (let term = angular.terms, end = term + 16 * angular.termCount; term < end; term += 16)
    addProduct(BLOCK + load<u32>(term, 12), v128.load64_splat(term), v128.load(load<u32>(term, 8), PRODUCTS));
}

/** Carries the derivatives in `BLOCK` back to the monomials and to R². */
export function differentiate(shellPair: ShellPair, negligible: f64): void {
  const angular = shellPair.angular;
  const end = usize(16 * angular.productCount);
  sumPrimitives(shellPair, negligible, true);
  for (let at: usize = 0; at < end; at += 16) v128.store(at, f64x2.splat(0), PRODUCTS);
  for (let term = angular.terms, last = term + 16 * angular.termCount; term < last; term += 16)
    addProduct(PRODUCTS + load<u32>(term, 8), v128.load64_splat(term), v128.load(load<u32>(term, 12), BLOCK));
  let bySquare = v128.load(BY_SEPARATION, 48);
  for (let at: usize = 0, entry = angular.products; at < end; at += 16, entry += 8) {
    const byProduct = v128.load(at, PRODUCTS);
    const monomial = load<u32>(entry);
    const radial = load<u32>(entry, 4);
    addProduct(BY_MONOMIAL + monomial, byProduct, v128.load(radial, RADIALS));
    bySquare = mulAdd(
      f64x2.mul(byProduct, v128.load(monomial, MONOMIALS)),
      v128.load(radial, RADIAL_SLOPES),
      bySquare,
    );
  }
  v128.store(BY_SEPARATION, bySquare, 48);
}

/** Carries the derivatives by the monomials back to x, y and z. */
export function finishPair(pair: SpeciesPair, monomialSteps: usize): void {
  for (let index = pair.monomialCount - 1; index > 0; index--) {
    const step = monomialSteps + 8 * index;
    const own = v128.load(16 * index, BY_MONOMIAL);
    addProduct(BY_MONOMIAL + load<u32>(step), own, v128.load(load<u32>(step, 4), SEPARATION));
    addProduct(BY_SEPARATION + load<u32>(step, 4), own, v128.load(load<u32>(step), MONOMIALS));
  }
}
