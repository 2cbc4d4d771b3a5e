import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { Atom } from "../molecule/atom.js";

/** An atom; what has atoms, such as a molecule, chain, residue or constraint; or a list of any of these. */
export type AtomSource = Atom | { readonly atoms: readonly Atom[] } | Iterable<AtomSource>;

/** Every atom in the arguments, once, in the order first met. @throws InputError for what holds no atoms. */
export function getAllAtoms(...objects: AtomSource[]): Atom[] {
  const atoms = new Set<Atom>();
  const seen = new Set<unknown>();
  const collect = (source: AtomSource) => {
    if (source instanceof Atom) return void atoms.add(source);
    const members =
      typeof source !== "object" || source === null
        ? undefined
        : "atoms" in source
          ? source.atoms
          : Symbol.iterator in source
            ? source
            : undefined;
    if (!members)
      throw new InputError(
        `getAllAtoms takes atoms, molecules, chains, residues and lists of them, but it was given ${show(source)}.`,
      );
    if (seen.has(source)) return;
    seen.add(source);
    for (const member of members) collect(member);
  };
  collect(objects);
  return [...atoms];
}
