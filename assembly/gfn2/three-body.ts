// The Axilrod–Teller–Muto term of D4, for neutral atoms. With x₁, x₂ and x₃ the squared sides of a triangle, it is
//
//   s₉·w₁w₂w₃·f·(1 + 3u/(8·x₁x₂x₃)),   w = √C6/R³,   f = 1/(1 + 6·z₁z₂z₃),   z = (R₀/R)^(16/3)
//
// and u = (x₁ + x₂ − x₃)(x₁ − x₂ + x₃)(x₂ + x₃ − x₁). All that needs a root or a power so belongs to one side.
import { exp, log } from "../math/exp";
import { held } from "../math/lanes";
import { bytes, get, increase, mulAdd, set, sumLanes } from "../memory";
import { multiplyAlphas, polarise } from "./dispersion";
import {
  alphaSlopes,
  alphas,
  atomRow,
  atomStride,
  atomWork,
  atoms,
  byD4Cn,
  distances,
  radial,
  tables,
} from "./state";

const S9: f64 = 5;
const DAMPING_POWER: f64 = 16.0 / 3;

/** Matrices in `atomWork`. */
const enum Table {
  Square,
  InverseSquare,
  Strength,
  Damping,
  Energy,
  C6,
  C6Slope,
}


@inline
function tableRow(table: Table, atom: i32): usize {
  return atomRow(atomWork, table * atomStride + atom);
}

function fillSides(): void {
  for (let a = 0; a < atoms; a++) {
    for (let b = 0; b <= a; b++) {
      const r = get(atomRow(distances, a), b);
      const inverse = b < a ? 1 / r : 0;
      set(tableRow(Table.Square, a), b, r * r);
      set(tableRow(Table.InverseSquare, a), b, inverse * inverse);
      set(tableRow(Table.Strength, a), b, sqrt(get(tableRow(Table.C6, a), b)) * inverse * inverse * inverse);
      set(
        tableRow(Table.Damping, a),
        b,
        b < a ? exp(DAMPING_POWER * log(tables.pairOf(a, b).dampingRadius * inverse)) : 0,
      );
      set(tableRow(Table.Energy, a), b, 0);
    }
  }
}


@inline
function accumulate(at: usize, value: v128): void {
  v128.store(at, f64x2.add(value, v128.load(at)));
}

/** The triangles of a > b with each atom before b, two at a time. The side from b to itself has no strength. */
function addTriangles(a: i32, b: i32): void {
  const gap = bytes(atomStride * atomStride);
  const x1 = held(get(tableRow(Table.Square, a), b));
  const y1 = held(get(tableRow(Table.InverseSquare, a), b));
  const w1 = held(S9 * get(tableRow(Table.Strength, a), b));
  const z1 = held(6 * get(tableRow(Table.Damping, a), b));
  const one = f64x2.splat(1);
  let energy = f64x2.splat(0);
  let slope = energy;
  for (let at: usize = 0; at < bytes(b); at += 16) {
    const second = tableRow(Table.Square, a) + at;
    const third = tableRow(Table.Square, b) + at;
    const x2 = v128.load(second);
    const x3 = v128.load(third);
    const y2 = v128.load(second + gap);
    const y3 = v128.load(third + gap);
    const f = f64x2.div(
      one,
      mulAdd(z1, f64x2.mul(v128.load(second + gap * 3), v128.load(third + gap * 3)), one),
    );
    const base = f64x2.mul(
      f64x2.mul(w1, f),
      f64x2.mul(v128.load(second + gap * 2), v128.load(third + gap * 2)),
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
    accumulate(atomRow(radial, a) + at, f64x2.add(by2, by2));
    accumulate(atomRow(radial, b) + at, f64x2.add(by3, by3));
    accumulate(second + gap * 4, e);
    accumulate(third + gap * 4, e);
  }
  increase(atomRow(radial, a), b, 2 * sumLanes(slope));
  increase(tableRow(Table.Energy, a), b, sumLanes(energy));
}

/** Adds the gradient, and returns the energy. */
export function addThreeBody(): f64 {
  for (let atom = 0; atom < atoms; atom++) polarise(atom, 0, false);
  multiplyAlphas(tableRow(Table.C6, 0), alphas);
  multiplyAlphas(tableRow(Table.C6Slope, 0), alphaSlopes);
  fillSides();
  for (let a = 2; a < atoms; a++) for (let b = 1; b < a; b++) addTriangles(a, b);
  let energy: f64 = 0;
  for (let a = 0; a < atoms; a++) {
    for (let b = 0; b < a; b++) {
      const share = get(tableRow(Table.Energy, a), b);
      const byC6 = share / (2 * get(tableRow(Table.C6, a), b));
      energy += share / 3;
      increase(byD4Cn, a, byC6 * get(tableRow(Table.C6Slope, a), b));
      increase(byD4Cn, b, byC6 * get(tableRow(Table.C6Slope, b), a));
    }
  }
  return energy;
}
