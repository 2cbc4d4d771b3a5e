// The gradient through the integrals and the core Hamiltonian, with the density and the potentials held.
import { get, getInt, increase, mulAdd, set } from "../../memory";
import { atomA, atomB, forEachPair, pick, reducedDistance } from "./atom-pairs";
import { MULTIPOLES, OPERATORS } from "./basis";
import { Hamiltonian } from "./hamiltonian";
import { distanceFactor } from "./integrals";
import { BLOCK, BY_SEPARATION, SEPARATION, differentiate, finishPair } from "./shell-pair";
import { ShellPair, SpeciesPair } from "./tables";

/**
 * The potentials on A act on integrals about A, which follow from those about B. For each operator about B, this holds
 * in two lanes what both atoms' multipole potentials come to; and then V − 3Ū·R and 3Ū (xx yy zz xy xz yz) of atom A,
 * with Ū the traceless form of its quadrupole potential, through which R enters by itself.
 */
const FIELDS = memory.data(16 * 18, 16);
const PULL = 9;
const TENSOR = 12;
/** Σ P·S and Σ P·D over the pair. */
const SUMS = memory.data(64, 16);

function setLane(index: i32, lane: i32, value: f64): void {
  set(FIELDS, 2 * index + lane, value);
}

function getLane(index: i32, lane: i32): f64 {
  return get(FIELDS, 2 * index + lane);
}

/** Row `axis` of 3Ū, times a vector that is stored as lanes. */
function tensorTimes(axis: i32, lane: i32, vector: usize): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < 3; k++)
    sum += getLane(TENSOR + (k == axis ? k : 2 + k + axis), lane) * get(vector, 2 * k + lane);
  return sum;
}

function combineFields(term: Hamiltonian, lane: i32): void {
  const basis = term.basis;
  const onA = basis.multipolesOf(term.potentials, atomA(lane));
  const onB = basis.multipolesOf(term.potentials, atomB(lane));
  const trace = get(onA, 3) + get(onA, 4);
  setLane(TENSOR, lane, 3 * get(onA, 3) - trace);
  setLane(TENSOR + 1, lane, 3 * get(onA, 4) - trace);
  setLane(TENSOR + 2, lane, -trace);
  for (let k = 3; k < 6; k++) setLane(TENSOR + k, lane, 1.5 * get(onA, 2 + k));
  let onOverlap: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const turned = tensorTimes(axis, lane, SEPARATION);
    setLane(PULL + axis, lane, get(onA, axis) - turned);
    setLane(1 + axis, lane, turned - get(onA, axis) - get(onB, axis));
    onOverlap += (get(onA, axis) - 0.5 * turned) * get(SEPARATION, 2 * axis + lane);
  }
  setLane(0, lane, onOverlap);
  for (let k = 3; k < MULTIPOLES; k++) setLane(1 + k, lane, -get(onA, k) - get(onB, k));
}

/** Fills `BLOCK` with the derivative by each integral of two shells, and returns their Σ P·S. */
function weigh(term: Hamiltonian, a0: i32, a1: i32, b0: i32, b1: i32, onOverlap: v128): v128 {
  const basis = term.basis;
  const orbitals = term.orbitals;
  const rows = basis.firstFunction(a0 + 1) - basis.firstFunction(a0);
  const columns = basis.firstFunction(b0 + 1) - basis.firstFunction(b0);
  let population = f64x2.splat(0);
  for (let m = 0, own = BLOCK; m < rows; m++) {
    const mu0 = basis.firstFunction(a0) + m;
    const mu1 = basis.firstFunction(a1) + m;
    for (let n = 0; n < columns; n++, own += 16 * OPERATORS) {
      const nu0 = basis.firstFunction(b0) + n;
      const nu1 = basis.firstFunction(b1) + n;
      const p = pick(orbitals.density, nu0 * orbitals.stride + mu0, nu1 * orbitals.stride + mu1);
      const w = pick(orbitals.weighted, nu0 * orbitals.stride + mu0, nu1 * orbitals.stride + mu1);
      v128.store(own, f64x2.sub(f64x2.mul(p, onOverlap), f64x2.add(w, w)));
      for (let at: usize = 16; at < 16 * OPERATORS; at += 16)
        v128.store(own + at, f64x2.mul(p, v128.load(at, FIELDS)));
      const first = OPERATORS * nu0 * orbitals.stride + mu0;
      const second = OPERATORS * nu1 * orbitals.stride + mu1;
      population = mulAdd(p, pick(term.integrals, first, second), population);
      for (let k = 1; k < 4; k++)
        v128.store(
          16 * k,
          mulAdd(
            p,
            pick(term.integrals, first + k * orbitals.stride, second + k * orbitals.stride),
            v128.load(16 * k, SUMS),
          ),
          SUMS,
        );
    }
  }
  v128.store(SUMS, f64x2.add(population, v128.load(SUMS)));
  return population;
}


@inline
function addToCn(term: Hamiltonian, first: i32, second: i32, amounts: v128, count: i32): void {
  increase(term.coordination.derivatives, first, f64x2.extract_lane(amounts, 0));
  if (count == 2) increase(term.coordination.derivatives, second, f64x2.extract_lane(amounts, 1));
}

function differentiatePair(term: Hamiltonian, pair: SpeciesPair, count: i32): void {
  const basis = term.basis;
  const left = basis.speciesOf(atomA(0));
  const right = basis.speciesOf(atomB(0));
  const rho = reducedDistance(pair);
  let byRho = f64x2.splat(0);
  for (let lane = 0; lane < 2; lane++) combineFields(term, lane);
  for (let at: usize = 0; at < 64; at += 16) v128.store(at, byRho, SUMS);
  for (let i = 0; i < left.shellCount; i++) {
    for (let j = 0; j < right.shellCount; j++) {
      const shellPair = changetype<ShellPair>(getInt(pair.shellPairs, i * right.shellCount + j));
      const a0 = basis.firstShell(atomA(0)) + i;
      const a1 = basis.firstShell(atomA(1)) + i;
      const b0 = basis.firstShell(atomB(0)) + j;
      const b1 = basis.firstShell(atomB(1)) + j;
      const leftFactor = distanceFactor(left.shell(i), rho);
      const rightFactor = distanceFactor(right.shell(j), rho);
      const scale = f64x2.mul(f64x2.splat(shellPair.scale), f64x2.mul(leftFactor, rightFactor));
      const level = f64x2.add(pick(term.levels, a0, a1), pick(term.levels, b0, b1));
      const shift = f64x2.add(pick(term.potentials, a0, a1), pick(term.potentials, b0, b1));
      const population = weigh(
        term,
        a0,
        a1,
        b0,
        b1,
        mulAdd(level, scale, f64x2.sub(v128.load(FIELDS), shift)),
      );
      differentiate(shellPair, pair.negligible);
      const slope = mulAdd(
        f64x2.splat(left.shell(i).polynomial),
        rightFactor,
        f64x2.mul(f64x2.splat(right.shell(j).polynomial), leftFactor),
      );
      byRho = mulAdd(f64x2.mul(population, level), f64x2.mul(f64x2.splat(shellPair.scale), slope), byRho);
      const byLevel = f64x2.mul(population, scale);
      addToCn(term, atomA(0), atomA(1), f64x2.mul(byLevel, f64x2.splat(-left.shell(i).levelSlope)), count);
      addToCn(term, atomB(0), atomB(1), f64x2.mul(byLevel, f64x2.splat(-right.shell(j).levelSlope)), count);
    }
  }
  finishPair(pair, basis.tables.monomialSteps);
  // ρ goes as the fourth root of R².
  const throughRho = f64x2.div(
    f64x2.mul(byRho, f64x2.mul(rho, f64x2.splat(0.25))),
    v128.load(SEPARATION, 48),
  );
  v128.store(BY_SEPARATION, f64x2.add(throughRho, v128.load(BY_SEPARATION, 48)), 48);
  for (let lane = 0; lane < count; lane++)
    term.atoms.addPairGradient(atomA(lane), atomB(lane), total(0, lane), total(1, lane), total(2, lane));
}

function total(axis: i32, lane: i32): f64 {
  const throughIntegrals =
    get(BY_SEPARATION, 2 * axis + lane) + 2 * get(SEPARATION, 2 * axis + lane) * get(BY_SEPARATION, 6 + lane);
  return throughIntegrals + get(SUMS, lane) * getLane(PULL + axis, lane) + tensorTimes(axis, lane, SUMS + 16);
}

function skipPair(_term: Hamiltonian, _a: i32, _b: i32): void {}

export function addIntegralGradient(term: Hamiltonian): void {
  const basis = term.basis;
  const orbitals = term.orbitals;
  forEachPair(term, false, differentiatePair, skipPair);
  for (let atom = 0, shell = 0; atom < term.atoms.count; atom++) {
    const species = basis.speciesOf(atom);
    for (let k = 0; k < species.shellCount; k++, shell++)
      for (let mu = basis.firstFunction(shell); mu < basis.firstFunction(shell + 1); mu++)
        increase(
          term.coordination.derivatives,
          atom,
          -species.shell(k).levelSlope * get(orbitals.row(orbitals.density, mu), mu),
        );
  }
}
