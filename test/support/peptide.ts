/** One ATOM record. `name` is columns 13–17 and `residue` columns 18–27, as they should stand. */
export function record(serial, name, residue, position, tail = "  1.00 10.00") {
  return `ATOM  ${String(serial).padStart(5)} ${name.padEnd(5)}${residue.padEnd(10)}   ${position.map((x) => x.toFixed(3).padStart(8)).join("")}${tail}`;
}

/** A flat peptide of cysteines with these numbers. A missing number leaves its gap in space too. */
export function peptide(numbers, { chain = "A", flip = 1, first = 1 } = {}) {
  const atoms = {
    N: [0, 0],
    CA: [1.2, 0.8],
    C: [2.4, 0],
    O: [2.4, -1.2],
    CB: [1.2, 2.3],
    SG: [1.2, 4.1],
    HN: [0, -1],
  };
  return numbers.flatMap((number) =>
    Object.entries(atoms).map(([name, [x, y]]) =>
      record(first++, ` ${name}`, `CYS ${chain}${String(number).padStart(4)}`, [
        x + 3.73 * number,
        5.12 + flip * (y - 5.12),
        0,
      ]),
    ),
  );
}
