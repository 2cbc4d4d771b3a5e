const SLOT = memory.data(16, 16);


@inline
export function lanes(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/**
 * Two doubles as lanes, for use in a loop. They pass through memory, because V8 would otherwise move the arithmetic
 * that made them into the loop, and do it again at each turn.
 */
@inline
export function held(first: f64, second: f64 = first): v128 {
  v128.store(SLOT, lanes(first, second));
  return v128.load(SLOT);
}

/** The same for an address. */
@inline
export function heldAddress(address: usize): usize {
  store<usize>(SLOT, address);
  return load<usize>(SLOT);
}
