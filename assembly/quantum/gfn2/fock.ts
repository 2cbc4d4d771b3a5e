// From potentials to the Fock matrix, and from the density to moments. Each is one pass over the integrals.
import { bytes, increase, mulAdd, set, sumLanes } from "../../memory";
import { Hamiltonian } from "./hamiltonian";

/** Row ν of `work1` = Σ potential × integral, for the potentials on ν's shell and atom. */
function contractRow(term: Hamiltonian, nu: i32, onShell: usize, on: usize): void {
  const orbitals = term.orbitals;
  const step = bytes(orbitals.stride);
  const v = v128.load64_splat(onShell);
  const v0 = v128.load64_splat(on, 0);
  const v1 = v128.load64_splat(on, 8);
  const v2 = v128.load64_splat(on, 16);
  const v3 = v128.load64_splat(on, 24);
  const v4 = v128.load64_splat(on, 32);
  const v5 = v128.load64_splat(on, 40);
  const v6 = v128.load64_splat(on, 48);
  const v7 = v128.load64_splat(on, 56);
  for (
    let at = term.integralsOf(nu), to = orbitals.row(orbitals.work1, nu), end = at + step;
    at < end;
    at += 16, to += 16
  ) {
    let even = f64x2.mul(v, v128.load(at));
    let odd = f64x2.mul(v0, v128.load(at + step));
    even = mulAdd(v1, v128.load(at + step * 2), even);
    odd = mulAdd(v2, v128.load(at + step * 3), odd);
    even = mulAdd(v3, v128.load(at + step * 4), even);
    odd = mulAdd(v4, v128.load(at + step * 5), odd);
    even = mulAdd(v5, v128.load(at + step * 6), even);
    odd = mulAdd(v6, v128.load(at + step * 7), odd);
    even = mulAdd(v7, v128.load(at + step * 8), even);
    v128.store(to, f64x2.add(even, odd));
  }
}

/** F = H₀ − (M + Mᵀ)/2, where M holds the integrals times `potentials`. */
export function buildFock(term: Hamiltonian): void {
  const basis = term.basis;
  const orbitals = term.orbitals;
  for (let atom = 0; atom < term.atoms.count; atom++)
    for (let shell = basis.firstShell(atom); shell < basis.firstShell(atom + 1); shell++)
      for (let nu = basis.firstFunction(shell); nu < basis.firstFunction(shell + 1); nu++)
        contractRow(term, nu, term.potentials + bytes(shell), basis.multipolesOf(term.potentials, atom));
  const step = bytes(orbitals.stride);
  const half = f64x2.splat(-0.5);
  const sums = orbitals.work1;
  const core = term.core;
  const fock = orbitals.fock;
  if (orbitals.functions & 1) memory.fill(orbitals.row(sums, orbitals.functions), 0, step);
  for (let i = 0; i < orbitals.functions; i += 2) {
    let across = sums + bytes(i);
    for (let at = step * i, end = at + bytes(orbitals.functions); at < end; at += 16, across += step * 2) {
      const first = v128.load(across);
      const second = v128.load(across + step);
      const upper = f64x2.add(v128.load(sums + at), v128.shuffle<f64>(first, second, 0, 2));
      const lower = f64x2.add(v128.load(sums + at + step), v128.shuffle<f64>(first, second, 1, 3));
      v128.store(fock + at, mulAdd(half, upper, v128.load(core + at)));
      v128.store(fock + at + step, mulAdd(half, lower, v128.load(core + at + step)));
    }
  }
}

/** Takes from a shell's charge and its atom's multipoles what row ν of the density holds. */
function populateRow(term: Hamiltonian, nu: i32, charge: usize, own: usize): void {
  const orbitals = term.orbitals;
  const step = bytes(orbitals.stride);
  let s = f64x2.splat(0),
    s0 = s,
    s1 = s,
    s2 = s,
    s3 = s,
    s4 = s,
    s5 = s,
    s6 = s,
    s7 = s;
  for (
    let at = term.integralsOf(nu), from = orbitals.row(orbitals.density, nu), end = at + step;
    at < end;
    at += 16, from += 16
  ) {
    const p = v128.load(from);
    s = mulAdd(p, v128.load(at), s);
    s0 = mulAdd(p, v128.load(at + step), s0);
    s1 = mulAdd(p, v128.load(at + step * 2), s1);
    s2 = mulAdd(p, v128.load(at + step * 3), s2);
    s3 = mulAdd(p, v128.load(at + step * 4), s3);
    s4 = mulAdd(p, v128.load(at + step * 5), s4);
    s5 = mulAdd(p, v128.load(at + step * 6), s5);
    s6 = mulAdd(p, v128.load(at + step * 7), s6);
    s7 = mulAdd(p, v128.load(at + step * 8), s7);
  }
  increase(charge, 0, -sumLanes(s));
  subtractSums(own, s0, s1);
  subtractSums(own + 16, s2, s3);
  subtractSums(own + 32, s4, s5);
  subtractSums(own + 48, s6, s7);
}


@inline
function subtractSums(at: usize, a: v128, b: v128): void {
  v128.store(
    at,
    f64x2.sub(v128.load(at), f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3))),
  );
}

/** Writes the Mulliken moments of `density`. */
export function takeMoments(term: Hamiltonian, out: usize): void {
  const basis = term.basis;
  memory.fill(out, 0, bytes(basis.momentCount));
  for (let atom = 0, shell = 0; atom < term.atoms.count; atom++) {
    const species = basis.speciesOf(atom);
    for (let k = 0; k < species.shellCount; k++, shell++) {
      set(out, shell, species.shell(k).occupation);
      for (let nu = basis.firstFunction(shell); nu < basis.firstFunction(shell + 1); nu++)
        populateRow(term, nu, out + bytes(shell), basis.multipolesOf(out, atom));
    }
  }
}
