// The valence model by which SMILES and molfiles imply hydrogens and radicals. It is RDKit's, since that writes most of them.

/** The atomic numbers of the noble gases, after a zero. */
const CLOSED_SHELLS = [0, 2, 10, 18, 36, 54, 86, 118];
const NON_METALS = new Set([1, 5, 6, 7, 8, 9, 14, 15, 16, 17, 33, 34, 35, 52, 53, 85, ...CLOSED_SHELLS]);

export function isMetal(number: number): boolean {
  return !NON_METALS.has(number);
}

/** The valence electrons of a main-group element. A d-block or f-block element has no such count. */
export function valenceElectrons(number: number): number | undefined {
  const period = CLOSED_SHELLS.findIndex((closed) => closed >= number);
  const [afterCore, beforeClosing] = [number - CLOSED_SHELLS[period - 1], CLOSED_SHELLS[period] - number];
  return afterCore <= 2 ? afterCore : beforeClosing < 6 && period > 0 ? 8 - beforeClosing : undefined;
}

/** The bonds that give a non-metal its octet at this charge. */
export function usualValence(number: number, charge = 0): number | undefined {
  if (number === 1) return 1 - Math.abs(charge);
  if (isMetal(number) || CLOSED_SHELLS.includes(number)) return undefined;
  return 4 - Math.abs((valenceElectrons(number) as number) - charge - 4);
}

/** The valences of a main-group atom without unpaired electrons, in rising order. From the third period on, each lone pair may make two more bonds. */
export function valencesOf(number: number, charge = 0): number[] {
  if (number <= 2) return [number - charge === 1 ? 1 : 0];
  const electrons = (valenceElectrons(number) ?? NaN) - charge;
  if (!(electrons >= 0 && electrons <= 8)) return [];
  const lowest = 4 - Math.abs(electrons - 4);
  const lonePairs = number > 10 ? (electrons - lowest) / 2 : 0;
  return Array.from({ length: lonePairs + 1 }, (_, used) => lowest + 2 * used);
}

/** How many bonds an atom lacks to reach its next valence. That is 0 if it is past the highest, or has none. */
export function openValence(number: number, charge: number, bonds: number): number {
  return (valencesOf(number, charge).find((valence) => valence >= bonds) ?? bonds) - bonds;
}

/** The electrons that an atom has in neither bonds nor lone pairs, if its bond orders add up to `bonds`. A carbene counts two. */
export function radicalElectrons(number: number, charge: number, bonds: number): number {
  if (valenceElectrons(number) !== undefined) return openValence(number, charge, bonds);
  return bonds === 0 ? Math.abs(number - charge) % 2 : 0;
}
