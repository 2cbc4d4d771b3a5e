// The overlap, dipole and quadrupole integrals, and the core Hamiltonian.
import { bytes, get, getInt, mulAdd, set } from "../../memory";
import { atomA, atomB, forEachPair, pick, reducedDistance } from "./atom-pairs";
import { OPERATORS } from "./basis";
import { Hamiltonian } from "./hamiltonian";
import { BLOCK, SEPARATION, integrate } from "./shell-pair";
import { Shell, ShellPair, SpeciesPair } from "./tables";

/** Stores the lanes of a value at two addresses. */
@inline
function scatter(first: usize, second: usize, value: v128): void {
  v128.store64_lane(first, value, 0);
  v128.store64_lane(second, value, 1);
}

/** Stores one function pair's integrals about B, and their counterparts about A, where s becomes s − R. */
@inline
function storeIntegrals(
  step: usize,
  own: usize,
  aboutB0: usize,
  aboutB1: usize,
  aboutA0: usize,
  aboutA1: usize,
): void {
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

function integratePair(term: Hamiltonian, pair: SpeciesPair, _count: i32): void {
  const basis = term.basis;
  const orbitals = term.orbitals;
  const left = basis.speciesOf(atomA(0));
  const right = basis.speciesOf(atomB(0));
  const rho = reducedDistance(pair);
  for (let i = 0; i < left.shellCount; i++) {
    for (let j = 0; j < right.shellCount; j++) {
      const shellPair = changetype<ShellPair>(getInt(pair.shellPairs, i * right.shellCount + j));
      const a0 = basis.firstShell(atomA(0)) + i;
      const a1 = basis.firstShell(atomA(1)) + i;
      const b0 = basis.firstShell(atomB(0)) + j;
      const b1 = basis.firstShell(atomB(1)) + j;
      const rows = i32(left.shell(i).functions);
      const columns = i32(right.shell(j).functions);
      integrate(shellPair, pair.negligible, OPERATORS * rows * columns);
      const level = f64x2.mul(
        f64x2.splat(0.5 * shellPair.scale),
        f64x2.add(pick(term.levels, a0, a1), pick(term.levels, b0, b1)),
      );
      const scale = f64x2.mul(
        level,
        f64x2.mul(distanceFactor(left.shell(i), rho), distanceFactor(right.shell(j), rho)),
      );
      for (let m = 0, own = BLOCK; m < rows; m++) {
        const mu0 = basis.firstFunction(a0) + m;
        const mu1 = basis.firstFunction(a1) + m;
        for (let n = 0; n < columns; n++, own += 16 * OPERATORS) {
          const nu0 = basis.firstFunction(b0) + n;
          const nu1 = basis.firstFunction(b1) + n;
          storeIntegrals(
            bytes(orbitals.stride),
            own,
            term.integralsOf(nu0) + bytes(mu0),
            term.integralsOf(nu1) + bytes(mu1),
            term.integralsOf(mu0) + bytes(nu0),
            term.integralsOf(mu1) + bytes(nu1),
          );
          const element = f64x2.mul(scale, v128.load(own));
          scatter(
            orbitals.row(term.core, mu0) + bytes(nu0),
            orbitals.row(term.core, mu1) + bytes(nu1),
            element,
          );
          scatter(
            orbitals.row(term.core, nu0) + bytes(mu0),
            orbitals.row(term.core, nu1) + bytes(mu1),
            element,
          );
        }
      }
    }
  }
}

function clearBlock(term: Hamiltonian, a: i32, b: i32): void {
  const basis = term.basis;
  const orbitals = term.orbitals;
  for (
    let row = basis.firstFunction(basis.firstShell(a));
    row < basis.firstFunction(basis.firstShell(a + 1));
    row++
  ) {
    for (
      let column = basis.firstFunction(basis.firstShell(b));
      column < basis.firstFunction(basis.firstShell(b + 1));
      column++
    ) {
      set(orbitals.row(term.core, row), column, 0);
      for (let k = 0; k < OPERATORS; k++) set(term.integralsOf(row), k * orbitals.stride + column, 0);
    }
  }
}

function clearPair(term: Hamiltonian, a: i32, b: i32): void {
  clearBlock(term, a, b);
  clearBlock(term, b, a);
}

/** Fills `levels`, `integrals` and `core`. */
export function buildIntegrals(term: Hamiltonian): void {
  const basis = term.basis;
  for (let atom = 0, shell = 0; atom < term.atoms.count; atom++) {
    const species = basis.speciesOf(atom);
    for (let k = 0; k < species.shellCount; k++)
      set(
        term.levels,
        shell++,
        species.shell(k).level - species.shell(k).levelSlope * get(term.coordination.values, atom),
      );
  }
  forEachPair(term, true, integratePair, clearPair);
  // The functions of one atom are orthogonal, so only the diagonal of its block is left to set.
  for (let shell = 0; shell < basis.shells; shell++)
    for (let mu = basis.firstFunction(shell); mu < basis.firstFunction(shell + 1); mu++)
      set(term.orbitals.row(term.core, mu), mu, get(term.levels, shell));
}
