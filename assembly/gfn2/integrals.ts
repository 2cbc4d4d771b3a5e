// The overlap, dipole and quadrupole integrals, and the core Hamiltonian.
import { bytes, get, getInt, mulAdd, set } from "../memory";
import { atomA, atomB, forEachPair, pick, reducedDistance } from "./atom-pairs";
import { BLOCK, SEPARATION, integrate } from "./shell-pair";
import {
  OPERATORS,
  atoms,
  cn,
  core,
  firstFunction,
  firstFunctionOf,
  firstShell,
  integralsOf,
  levels,
  rowOf,
  shells,
  stride,
  tables,
} from "./state";
import { Shell, ShellPair, SpeciesPair } from "./tables";

/** Stores the lanes of a value at two addresses. */
@inline
function scatter(first: usize, second: usize, value: v128): void {
  v128.store64_lane(first, value, 0);
  v128.store64_lane(second, value, 1);
}

/** Stores one function pair's integrals about B, and their counterparts about A, where s becomes s − R. */
@inline
function storeIntegrals(own: usize, aboutB0: usize, aboutB1: usize, aboutA0: usize, aboutA1: usize): void {
  const step = bytes(stride);
  for (let k = 0; k < OPERATORS; k++)
    scatter(aboutB0 + step * k, aboutB1 + step * k, v128.load(own + 16 * k));
  const x = v128.load(SEPARATION);
  const y = v128.load(SEPARATION, 16);
  const z = v128.load(SEPARATION, 32);
  const overlap = v128.load(own);
  const dx = f64x2.sub(v128.load(own, 16), f64x2.mul(x, overlap));
  const dy = f64x2.sub(v128.load(own, 32), f64x2.mul(y, overlap));
  const dz = f64x2.sub(v128.load(own, 48), f64x2.mul(z, overlap));
  // With m the mean of the two dipoles, sᵢsⱼ falls by Rᵢmⱼ + mᵢRⱼ.
  const half = f64x2.splat(0.5);
  const mx = f64x2.mul(half, f64x2.add(dx, v128.load(own, 16)));
  const my = f64x2.mul(half, f64x2.add(dy, v128.load(own, 32)));
  const mz = f64x2.mul(half, f64x2.add(dz, v128.load(own, 48)));
  const trace = mulAdd(x, mx, mulAdd(y, my, f64x2.mul(z, mz)));
  const diagonal = f64x2.splat(-3);
  const mixed = f64x2.splat(-1.5);
  scatter(aboutA0, aboutA1, overlap);
  scatter(aboutA0 + step, aboutA1 + step, dx);
  scatter(aboutA0 + step * 2, aboutA1 + step * 2, dy);
  scatter(aboutA0 + step * 3, aboutA1 + step * 3, dz);
  scatter(
    aboutA0 + step * 4,
    aboutA1 + step * 4,
    mulAdd(diagonal, f64x2.mul(x, mx), f64x2.add(trace, v128.load(own, 64))),
  );
  scatter(
    aboutA0 + step * 5,
    aboutA1 + step * 5,
    mulAdd(diagonal, f64x2.mul(y, my), f64x2.add(trace, v128.load(own, 80))),
  );
  scatter(
    aboutA0 + step * 6,
    aboutA1 + step * 6,
    mulAdd(mixed, mulAdd(x, my, f64x2.mul(y, mx)), v128.load(own, 96)),
  );
  scatter(
    aboutA0 + step * 7,
    aboutA1 + step * 7,
    mulAdd(mixed, mulAdd(x, mz, f64x2.mul(z, mx)), v128.load(own, 112)),
  );
  scatter(
    aboutA0 + step * 8,
    aboutA1 + step * 8,
    mulAdd(mixed, mulAdd(y, mz, f64x2.mul(z, my)), v128.load(own, 128)),
  );
}

/** 1 + polynomial·ρ. */
@inline
export function distanceFactor(shell: Shell, rho: v128): v128 {
  return mulAdd(f64x2.splat(shell.polynomial), rho, f64x2.splat(1));
}

function integratePair(pair: SpeciesPair, _count: i32): void {
  const left = tables.speciesOf(atomA(0));
  const right = tables.speciesOf(atomB(0));
  const rho = reducedDistance(pair);
  for (let i = 0; i < left.shellCount; i++) {
    for (let j = 0; j < right.shellCount; j++) {
      const shellPair = changetype<ShellPair>(getInt(pair.shellPairs, i * right.shellCount + j));
      const a0 = getInt(firstShell, atomA(0)) + i;
      const a1 = getInt(firstShell, atomA(1)) + i;
      const b0 = getInt(firstShell, atomB(0)) + j;
      const b1 = getInt(firstShell, atomB(1)) + j;
      const rows = i32(left.shell(i).functions);
      const columns = i32(right.shell(j).functions);
      integrate(shellPair, pair.negligible, OPERATORS * rows * columns);
      const level = f64x2.mul(
        f64x2.splat(0.5 * shellPair.scale),
        f64x2.add(pick(levels, a0, a1), pick(levels, b0, b1)),
      );
      const scale = f64x2.mul(
        level,
        f64x2.mul(distanceFactor(left.shell(i), rho), distanceFactor(right.shell(j), rho)),
      );
      for (let m = 0, own = BLOCK; m < rows; m++) {
        const mu0 = getInt(firstFunction, a0) + m;
        const mu1 = getInt(firstFunction, a1) + m;
        for (let n = 0; n < columns; n++, own += 16 * OPERATORS) {
          const nu0 = getInt(firstFunction, b0) + n;
          const nu1 = getInt(firstFunction, b1) + n;
          storeIntegrals(
            own,
            integralsOf(nu0) + bytes(mu0),
            integralsOf(nu1) + bytes(mu1),
            integralsOf(mu0) + bytes(nu0),
            integralsOf(mu1) + bytes(nu1),
          );
          const element = f64x2.mul(scale, v128.load(own));
          scatter(rowOf(core, mu0) + bytes(nu0), rowOf(core, mu1) + bytes(nu1), element);
          scatter(rowOf(core, nu0) + bytes(mu0), rowOf(core, nu1) + bytes(mu1), element);
        }
      }
    }
  }
}

function clearBlock(a: i32, b: i32): void {
  for (let row = firstFunctionOf(a); row < firstFunctionOf(a + 1); row++) {
    for (let column = firstFunctionOf(b); column < firstFunctionOf(b + 1); column++) {
      set(rowOf(core, row), column, 0);
      for (let k = 0; k < OPERATORS; k++) set(integralsOf(row), k * stride + column, 0);
    }
  }
}

function clearPair(a: i32, b: i32): void {
  clearBlock(a, b);
  clearBlock(b, a);
}

/** Fills `levels`, `integrals` and `core`. */
export function buildIntegrals(): void {
  for (let atom = 0, shell = 0; atom < atoms; atom++) {
    const species = tables.speciesOf(atom);
    for (let k = 0; k < species.shellCount; k++)
      set(levels, shell++, species.shell(k).level - species.shell(k).levelSlope * get(cn, atom));
  }
  forEachPair(true, integratePair, clearPair);
  // The functions of one atom are orthogonal, so only the diagonal of its block is left to set.
  for (let shell = 0; shell < shells; shell++)
    for (let mu = getInt(firstFunction, shell); mu < getInt(firstFunction, shell + 1); mu++)
      set(rowOf(core, mu), mu, get(levels, shell));
}
