// The Hungarian method, by shortest augmenting paths (Jonker and Volgenant, Computing 38, 325).
import { bytes, get, getInt, increase, set, setInt } from "../memory";

/**
 * Gives each column of a square matrix of costs its own row, at the least total cost, and writes those rows.
 * `owners` holds size + 1 integers, and `scratch` 4·(size + 1) doubles.
 */
export function assign(owners: usize, costs: usize, size: i32, scratch: usize): void {
  const width = bytes(size + 1);
  const rowPrices = scratch;
  const columnPrices = scratch + width;
  const slack = scratch + 2 * width;
  const cameFrom = scratch + 3 * width;
  const visited = cameFrom + width / 2;
  memory.fill(scratch, 0, 2 * width);
  memory.fill(owners, 0xff, width / 2);
  for (let row = 0; row < size; row++) {
    // Column `size` stands for the new row. Each pass visits one more column, so there are at most `size`.
    let column = size;
    setInt(owners, size, row);
    memory.fill(visited, 0, width / 2);
    for (let j = 0; j < size; j++) set(slack, j, Infinity);
    while (getInt(owners, column) >= 0) {
      const i = getInt(owners, column);
      let next = -1;
      setInt(visited, column, 1);
      for (let j = 0; j < size; j++) {
        if (getInt(visited, j)) continue;
        const reduced = get(costs, i * size + j) - get(rowPrices, i) - get(columnPrices, j);
        if (!(reduced >= get(slack, j))) {
          set(slack, j, reduced);
          setInt(cameFrom, j, column);
        }
        if (next < 0 || get(slack, j) < get(slack, next)) next = j;
      }
      const least = get(slack, next);
      for (let j = 0; j <= size; j++) {
        if (!getInt(visited, j)) increase(slack, j, -least);
        else {
          increase(rowPrices, getInt(owners, j), least);
          increase(columnPrices, j, -least);
        }
      }
      column = next;
    }
    for (; column != size; column = getInt(cameFrom, column))
      setInt(owners, column, getInt(owners, getInt(cameFrom, column)));
  }
}
