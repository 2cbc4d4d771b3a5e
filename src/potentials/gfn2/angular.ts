// The angular part of the integrals between two shells, worked out once for each pair of l.
//
// The product of Gaussians on A and B, with exponents α and β and p = α + β, is one Gaussian with the variance
// σ = 1/2p on each axis. Measured by u from its centre, r − A = u + a·R and r − B = u + b·R, where R = A − B,
// a = −β/p and b = α/p. Each integral is so a sum of terms: a constant, times a monomial of R, times a radial function
// Σ weight·aᴷ·bᴸ·σᴹ·exp(−αβR²/p) over the primitives. The primitives are thus summed before any angle enters.

/** Terms of a coefficient and the powers of x, y and z. */
type Polynomial = number[][];

const ROOT_3 = /* @__PURE__ */ Math.sqrt(3);

/** The real solid harmonics, by l. */
// prettier-ignore
const harmonicsOf = (l: number): Polynomial[] => [
  [[[1, 0, 0, 0]]],
  [[[1, 1, 0, 0]], [[1, 0, 1, 0]], [[1, 0, 0, 1]]],
  [[[ROOT_3, 1, 1, 0]], [[ROOT_3, 1, 0, 1]], [[ROOT_3, 0, 1, 1]], [[ROOT_3 / 2, 2, 0, 0], [-ROOT_3 / 2, 0, 2, 0]],
    [[1, 0, 0, 2], [-0.5, 2, 0, 0], [-0.5, 0, 2, 0]]],
][l];

/** About B: the overlap, the dipole, and xx, yy, xy, xz and yz of the traceless quadrupole. */
// prettier-ignore
const OPERATORS: Polynomial[] = [
  [[1, 0, 0, 0]], [[1, 1, 0, 0]], [[1, 0, 1, 0]], [[1, 0, 0, 1]],
  [[1, 2, 0, 0], [-0.5, 0, 2, 0], [-0.5, 0, 0, 2]], [[-0.5, 2, 0, 0], [1, 0, 2, 0], [-0.5, 0, 0, 2]],
  [[1.5, 1, 1, 0]], [[1.5, 1, 0, 1]], [[1.5, 0, 1, 1]],
];

const MAX_DEGREE = 6;
/** The mean of uⁿ over σ^(n/2). */
const MOMENTS = [1, 0, 1, 0, 3, 0, 15];

export function monomialsUpTo(degree: number): number {
  return ((degree + 1) * (degree + 2) * (degree + 3)) / 6;
}

/** Monomials stand in order of degree. */
function monomialIndex(x: number, y: number, z: number): number {
  return monomialsUpTo(x + y + z - 1) + ((y + z) * (y + z + 1)) / 2 + z;
}

/** For each monomial, an earlier one and the axis whose coordinate makes it from that. */
export function monomialSteps(): number[][] {
  const steps = [[0, 0]];
  for (let degree = 1; degree <= MAX_DEGREE; degree++) {
    for (let rest = 0; rest <= degree; rest++) {
      for (let z = 0; z <= rest; z++) {
        const [x, y] = [degree - rest, rest - z];
        steps.push(
          x
            ? [monomialIndex(x - 1, y, z), 0]
            : y
              ? [monomialIndex(0, y - 1, z), 1]
              : [monomialIndex(0, 0, z - 1), 2],
        );
      }
    }
  }
  return steps;
}

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}

/** The mean of (u + a·R)ⁱ·(u + b·R)ʲ along one axis, as a coefficient and the powers of a, b and σ for each term. */
function axisMean(i: number, j: number): number[][] {
  const terms = [];
  for (let k = 0; k <= i; k++)
    for (let l = (i + j - k) % 2; l <= j; l += 2)
      terms.push([binomial(i, k) * binomial(j, l) * MOMENTS[i + j - k - l], k, l, (i + j - k - l) / 2]);
  return terms;
}

/** One integral's coefficients, by a key with a monomial's index in its low byte, and then K, L and M. */
function expand(left: Polynomial, right: Polynomial, operator: Polynomial): Map<number, number> {
  const sums = new Map<number, number>();
  for (const a of left)
    for (const b of right)
      for (const c of operator) {
        const [xs, ys, zs] = [1, 2, 3].map((axis) => axisMean(a[axis], b[axis] + c[axis]));
        for (const x of xs)
          for (const y of ys)
            for (const z of zs) {
              const radial = x[1] + y[1] + z[1] + 8 * (x[2] + y[2] + z[2]) + 64 * (x[3] + y[3] + z[3]);
              const key = monomialIndex(x[1] + x[2], y[1] + y[2], z[1] + z[2]) + 256 * radial;
              sums.set(key, (sums.get(key) ?? 0) + a[0] * b[0] * c[0] * x[0] * y[0] * z[0]);
            }
      }
  return sums;
}

export interface AngularPart {
  /** K, L and M of each radial function. */
  radials: number[][];
  /** The monomial and the radial function of each distinct product. */
  products: number[][];
  /** An integral's index is 9·(μ·(2·lb + 1) + ν) + its operator. */
  terms: { coefficient: number; product: number; integral: number }[];
}

function build(la: number, lb: number): AngularPart {
  const [radials, products] = [new Map<number, number>(), new Map<number, number>()];
  const indexIn = (list: Map<number, number>, key: number) =>
    list.get(key) ?? list.set(key, list.size).size - 1;
  const integrals = harmonicsOf(la).flatMap((left) =>
    harmonicsOf(lb).flatMap((right) => OPERATORS.map((operator) => expand(left, right, operator))),
  );
  const terms = integrals.flatMap((sums, integral) =>
    [...sums]
      .filter(([, coefficient]) => Math.abs(coefficient) > 1e-12)
      .map(([key, coefficient], rank) => ({ coefficient, product: indexIn(products, key), integral, rank })),
  );
  const pairs = [...products.keys()].map((key) => [key & 255, indexIn(radials, key >> 8)]);
  return {
    radials: [...radials.keys()].map((key) => [key & 7, (key >> 3) & 7, key >> 6]),
    products: pairs,
    // Terms that follow each other then add to different sums, and need not wait for each other.
    terms: terms.sort((a, b) => a.rank - b.rank),
  };
}

const known: AngularPart[] = [];

export function angularPart(la: number, lb: number): AngularPart {
  return (known[3 * la + lb] ??= build(la, lb));
}
