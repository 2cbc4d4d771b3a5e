// Arrays are addresses in linear memory, which the host owns. Nothing here allocates.

/** Element `index` of an array of doubles. */
@inline
export function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}


@inline
export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}


@inline
export function increase(array: usize, index: i32, value: f64): void {
  const address = array + ((index as usize) << 3);
  store<f64>(address, load<f64>(address) + value);
}

/** Element `index` of an array of 32-bit integers. */
@inline
export function getInt(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}


@inline
export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

/** The size in bytes of `count` doubles. */
@inline
export function bytes(count: i32): usize {
  return (count as usize) << 3;
}

/** The size in bytes of the leading whole f64x2 pairs of `count` doubles. */
@inline
export function pairedBytes(count: i32): usize {
  return ((count & ~1) as usize) << 3;
}


@inline
export function sumLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/** a·b + c, rounded twice, so that every machine gives the same bits. */
@inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}
