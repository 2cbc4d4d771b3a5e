// The embedded-atom method, on cubic pieces in the fraction of a grid step.
// The parameters are a `Tables` header, then for each type the pieces of F(ρ), four coefficients each, then for each
// ordered pair of types (first, second) the pieces in r. Those hold two functions, one a lane:
//
//   | ρ₀ z₀ | ρ₁ z₁ | ρ₂ z₂ | ρ₃ z₃ |     ρ: the density that second gives first;  z: r × the pair energy
import { evaluateManyBody } from "../near-pairs/evaluate";
import { PairSystem } from "../near-pairs/system";
import { held, heldAddress } from "../math/lanes";
import { bytes, get, getInt, mulAdd, set, sumLanes } from "../memory";
import { Status } from "../neighbours/list";


@unmanaged
class Tables {
  radialPieces: f64;
  radialStep: f64;
  densityPieces: f64;
  densityStep: f64;
  /** Past this density, F goes on as a straight line. */
  maxDensity: f64;
  padding: f64;
}


@inline
function value(piece: usize, p: v128): v128 {
  return mulAdd(
    mulAdd(mulAdd(v128.load(piece, 48), p, v128.load(piece, 32)), p, v128.load(piece, 16)),
    p,
    v128.load(piece),
  );
}


@inline
function derivative(piece: usize, p: v128): v128 {
  const cubic = f64x2.mul(v128.load(piece, 48), p);
  const half = f64x2.add(cubic, v128.load(piece, 32));
  return mulAdd(f64x2.add(f64x2.add(half, half), cubic), p, v128.load(piece, 16));
}

function lowLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function highLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The radial kernel, for the pairs that were gathered last. Returns their energy. */
function eamBlock(system: PairSystem): f64 {
  const offset = system.offset;
  const count = system.count;
  const tables = changetype<Tables>(system.parameters);
  const typeCount = system.typeCount;
  const radial = heldAddress(
    system.parameters + offsetof<Tables>() + usize(typeCount * i32(tables.densityPieces)) * 32,
  );
  const tableBytes = heldAddress(usize(tables.radialPieces) * 64);
  const perStep = held(1 / tables.radialStep);
  const lastPiece = held(tables.radialPieces - 1);
  const one = held(1);
  // Adding 2^52 leaves a whole number in the low bits.
  const magic = held(4503599627370496);
  const distances = system.distances;
  const gainFirst = system.gainFirst;
  const slope = heldAddress(system.slope + bytes(offset));
  const slopeFirst = heldAddress(system.slopeFirst + bytes(offset));
  const end = bytes(count);
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const r = v128.load(distances + at);
    const steps = f64x2.mul(r, perStep);
    const inverse = f64x2.div(one, r);
    const whole = f64x2.pmin(f64x2.floor(steps), lastPiece);
    const fraction = f64x2.pmin(f64x2.sub(steps, whole), one);
    const index = f64x2.add(whole, magic);
    let piece0 = radial + (usize(i32x4.extract_lane(index, 0)) << 6);
    let piece1 = radial + (usize(i32x4.extract_lane(index, 2)) << 6);
    const p0 = lowLanes(fraction, fraction);
    const p1 = highLanes(fraction, fraction);
    const toSlope = f64x2.mul(inverse, perStep);
    if (typeCount > 1) {
      const k = i32(at >> 3);
      const first0 = getInt(system.types, system.firstOf(k));
      const first1 = getInt(system.types, system.firstOf(k + 1));
      const second0 = getInt(system.types, system.secondOf(k));
      const second1 = getInt(system.types, system.secondOf(k + 1));
      const back0 = piece0 + usize(second0 * typeCount + first0) * tableBytes;
      const back1 = piece1 + usize(second1 * typeCount + first1) * tableBytes;
      v128.store(system.gainSecond + at, lowLanes(value(back0, p0), value(back1, p1)));
      v128.store(
        system.slopeSecond + bytes(offset + k),
        f64x2.mul(lowLanes(derivative(back0, p0), derivative(back1, p1)), toSlope),
      );
      piece0 += usize(first0 * typeCount + second0) * tableBytes;
      piece1 += usize(first1 * typeCount + second1) * tableBytes;
    }
    const value0 = value(piece0, p0);
    const value1 = value(piece1, p1);
    const derivative0 = derivative(piece0, p0);
    const derivative1 = derivative(piece1, p1);
    const energy = f64x2.mul(highLanes(value0, value1), inverse);
    const pull = f64x2.sub(
      f64x2.mul(highLanes(derivative0, derivative1), toSlope),
      f64x2.mul(energy, inverse),
    );
    sum = f64x2.add(sum, energy);
    v128.store(gainFirst + at, lowLanes(value0, value1));
    v128.store(slopeFirst + at, f64x2.mul(lowLanes(derivative0, derivative1), toSlope));
    v128.store(slope + at, f64x2.mul(pull, inverse));
  }
  return sumLanes(sum);
}

/** Replaces an atom's density by the slope of its embedding energy, and returns that energy. */
function eamEmbed(system: PairSystem, atom: i32): f64 {
  const tables = changetype<Tables>(system.parameters);
  const density = get(system.density, atom);
  const steps = density / tables.densityStep;
  const pieces = i32(tables.densityPieces);
  const whole = max(0, min(i32(steps), pieces - 1));
  const p = min(steps - whole, 1);
  const piece =
    system.parameters + offsetof<Tables>() + usize(getInt(system.types, atom) * pieces + whole) * 32;
  const slope = ((3 * get(piece, 3) * p + 2 * get(piece, 2)) * p + get(piece, 1)) / tables.densityStep;
  set(system.density, atom, slope);
  const energy = ((get(piece, 3) * p + get(piece, 2)) * p + get(piece, 1)) * p + get(piece, 0);
  return energy + slope * max(0, density - tables.maxDensity);
}

function eamEmbedAll(system: PairSystem): f64 {
  let energy: f64 = 0;
  for (let atom = 0; atom < system.atoms; atom++) energy += eamEmbed(system, atom);
  return energy;
}

export function eamEvaluate(out: usize, system: PairSystem, positions: usize, cell: usize): Status {
  return evaluateManyBody(out, system, positions, cell, eamBlock, eamEmbedAll);
}
