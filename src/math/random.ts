/** Numbers in [−1, 1) that look random, and are the same on every run and machine. */
export function noise(length: number, seed: number): Float64Array {
  return new Float64Array(length).map((_, k) => {
    let bits = Math.imul(k + 1, 0x9e3779b1) ^ Math.imul(seed + 1, 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
    bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
    return (bits ^ (bits >>> 16)) / 2 ** 31;
  });
}
