// The memory of a calculation. It is taken once, as the calculation is created, and nothing is freed.
import { carve } from "../math/carve";
import { bytes } from "../memory";

/** So many bytes of zeros. It traps if the host refuses them, which the host turns into an error. */
export function allocate(size: usize): usize {
  const address = carve(size);
  const pages = i32((address + size) >> 16) + 1 - memory.size();
  if (pages > 0 && memory.grow(pages) < 0) unreachable();
  memory.fill(address, 0, size);
  return address;
}

export function doubles(count: i32): usize {
  return allocate(bytes(count));
}

export function create<T>(): T {
  return changetype<T>(allocate(offsetof<T>()));
}

/** The stride of a matrix with so many columns, as ../linalg/matrix needs it. */
export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}
