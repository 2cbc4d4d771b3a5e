/** Sorts `count` signed 64-bit keys in place, by Shell's method. */
export function sortKeys(keys: usize, count: i32): void {
  let gap = 1;
  while (gap * 9 < count) gap = 3 * gap + 1;
  const end = usize(count) << 3;
  for (; gap > 0; gap /= 3) {
    const stride = usize(gap) << 3;
    for (let next = stride; next < end; next += 8) {
      const key = load<i64>(keys + next);
      let at = next;
      for (; at >= stride && load<i64>(keys + at - stride) > key; at -= stride) {
        store<i64>(keys + at, load<i64>(keys + at - stride));
      }
      store<i64>(keys + at, key);
    }
  }
}
