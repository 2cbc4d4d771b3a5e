// Cuts one block that the host gave into the arrays of a record.

let cursor: usize = 0;

export function startCarving(address: usize): void {
  cursor = address;
}

/** The next `size` bytes, aligned for v128. Each cut wastes at most 15 bytes. */
export function carve(size: usize): usize {
  const address = (cursor + 15) & ~15;
  cursor = address + size;
  return address;
}
