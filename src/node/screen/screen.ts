import type { Screening, ScreenOptions } from "./options.js";

/**
 * Solves each reaction of a CSV list that the folder still lacks, one on each core, and writes `results.csv` and
 * `index.html`. The list has the columns name, then start and end or smiles, and optionally charge, and spin or multiplicity.
 * @throws InputError if the list cannot be read, the folder cannot be written, or it was made with other settings.
 */
export async function screenReactions(list: string, options: ScreenOptions): Promise<Screening> {
  return (await import("./run.js")).runScreen(list, options);
}
