/** One line of a table of parameters that is kept as text: groups of numbers, with " | " between the groups. */
export function rowOf(table: string, line: number): number[][] {
  const text = table.split("\n")[line];
  return text.split(" | ").map((group) => group.split(" ").map(Number));
}
