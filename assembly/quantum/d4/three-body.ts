// The Axilrod–Teller–Muto term of D4, for neutral atoms. With x₁, x₂ and x₃ the squared sides of a triangle, it is
//
//   s₉·w₁w₂w₃·f·(1 + 3u/(8·x₁x₂x₃)),   w = √C6/R³,   f = 1/(1 + 6·z₁z₂z₃),   z = (R₀/R)^(16/3)
//
// and u = (x₁ + x₂ − x₃)(x₁ − x₂ + x₃)(x₂ + x₃ − x₁). All that needs a root or a power so belongs to one side.
import { exp, log } from "../../math/exp";
import { held } from "../../math/lanes";
import { bytes, get, increase, mulAdd, set, sumLanes } from "../../memory";
import { D4 } from "./model";
import { multiplyAlphas, polarise } from "./polarisability";

const DAMPING_POWER: f64 = 16.0 / 3;

/** The matrices in `D4.work`. */
export const enum Table {
  Square,
  InverseSquare,
  Strength,
  Damping,
  Energy,
  C6,
  C6Slope,
  Count,
}


@inline
function tableRow(d4: D4, table: Table, atom: i32): usize {
  return d4.atoms.row(d4.work, table * d4.atoms.stride + atom);
}

function fillSides(d4: D4): void {
  for (let a = 0; a < d4.atoms.count; a++) {
    for (let b = 0; b <= a; b++) {
      const r = d4.atoms.distance(a, b);
      const inverse = b < a ? 1 / r : 0;
      set(tableRow(d4, Table.Square, a), b, r * r);
      set(tableRow(d4, Table.InverseSquare, a), b, inverse * inverse);
      set(
        tableRow(d4, Table.Strength, a),
        b,
        sqrt(get(tableRow(d4, Table.C6, a), b)) * inverse * inverse * inverse,
      );
      set(
        tableRow(d4, Table.Damping, a),
        b,
        b < a ? exp(DAMPING_POWER * log(d4.tables.elements.pairOf(a, b).dampingRadius * inverse)) : 0,
      );
      set(tableRow(d4, Table.Energy, a), b, 0);
    }
  }
}


@inline
function accumulate(at: usize, value: v128): void {
  v128.store(at, f64x2.add(value, v128.load(at)));
}

/** The triangles of a > b with each atom before b, two at a time. The side from b to itself has no strength. */
function addTriangles(d4: D4, a: i32, b: i32): void {
  const gap = bytes(d4.atoms.stride * d4.atoms.stride);
  const x1 = held(get(tableRow(d4, Table.Square, a), b));
  const y1 = held(get(tableRow(d4, Table.InverseSquare, a), b));
  const w1 = held(d4.tables.s9 * get(tableRow(d4, Table.Strength, a), b));
  const z1 = held(6 * get(tableRow(d4, Table.Damping, a), b));
  const one = f64x2.splat(1);
  let energy = f64x2.splat(0);
  let slope = energy;
  const squaresA = tableRow(d4, Table.Square, a);
  const squaresB = tableRow(d4, Table.Square, b);
  const radialA = d4.atoms.row(d4.atoms.radial, a);
  const radialB = d4.atoms.row(d4.atoms.radial, b);
  for (let at: usize = 0; at < bytes(b); at += 16) {
    const second = squaresA + at;
    const third = squaresB + at;
    const x2 = v128.load(second);
    const x3 = v128.load(third);
    const y2 = v128.load(second + gap * Table.InverseSquare);
    const y3 = v128.load(third + gap * Table.InverseSquare);
    const f = f64x2.div(
      one,
      mulAdd(
        z1,
        f64x2.mul(v128.load(second + gap * Table.Damping), v128.load(third + gap * Table.Damping)),
        one,
      ),
    );
    const base = f64x2.mul(
      f64x2.mul(w1, f),
      f64x2.mul(v128.load(second + gap * Table.Strength), v128.load(third + gap * Table.Strength)),
    );
    const angular = f64x2.mul(f64x2.mul(base, f64x2.splat(0.375)), f64x2.mul(y1, f64x2.mul(y2, y3)));
    const p = f64x2.sub(f64x2.add(x1, x2), x3);
    const q = f64x2.sub(f64x2.add(x1, x3), x2);
    const r = f64x2.sub(f64x2.add(x2, x3), x1);
    const pq = f64x2.mul(angular, f64x2.mul(p, q));
    const pr = f64x2.mul(angular, f64x2.mul(p, r));
    const qr = f64x2.mul(angular, f64x2.mul(q, r));
    const angularPart = f64x2.mul(pq, r);
    const e = f64x2.add(base, angularPart);
    // x·∂E/∂x, apart from what goes through u.
    const shared = f64x2.sub(
      f64x2.mul(e, mulAdd(f, f64x2.splat(-DAMPING_POWER / 2), f64x2.splat(DAMPING_POWER / 2 - 1.5))),
      angularPart,
    );
    const by2 = mulAdd(shared, y2, f64x2.sub(f64x2.add(qr, pq), pr));
    const by3 = mulAdd(shared, y3, f64x2.sub(f64x2.add(pr, pq), qr));
    slope = f64x2.add(slope, mulAdd(shared, y1, f64x2.sub(f64x2.add(qr, pr), pq)));
    energy = f64x2.add(energy, e);
    accumulate(radialA + at, f64x2.add(by2, by2));
    accumulate(radialB + at, f64x2.add(by3, by3));
    accumulate(second + gap * Table.Energy, e);
    accumulate(third + gap * Table.Energy, e);
  }
  increase(radialA, b, 2 * sumLanes(slope));
  increase(tableRow(d4, Table.Energy, a), b, sumLanes(energy));
}

/** Adds the gradient, and returns the energy. */
export function addThreeBody(d4: D4): f64 {
  for (let atom = 0; atom < d4.atoms.count; atom++) polarise(d4, atom, 0, false);
  multiplyAlphas(d4, tableRow(d4, Table.C6, 0), d4.alphas);
  multiplyAlphas(d4, tableRow(d4, Table.C6Slope, 0), d4.alphaSlopes);
  fillSides(d4);
  for (let a = 2; a < d4.atoms.count; a++) for (let b = 1; b < a; b++) addTriangles(d4, a, b);
  let energy: f64 = 0;
  for (let a = 0; a < d4.atoms.count; a++) {
    for (let b = 0; b < a; b++) {
      const share = get(tableRow(d4, Table.Energy, a), b);
      const byC6 = share / (2 * get(tableRow(d4, Table.C6, a), b));
      energy += share / 3;
      increase(d4.coordination.derivatives, a, byC6 * get(tableRow(d4, Table.C6Slope, a), b));
      increase(d4.coordination.derivatives, b, byC6 * get(tableRow(d4, Table.C6Slope, b), a));
    }
  }
  return energy;
}
