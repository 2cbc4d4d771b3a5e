import { show } from "../checks.js";
import { InputError } from "../errors.js";
import { apply4x4Transform } from "../geometry/vectors.js";
import type { AssemblyBlock, BioAssembly } from "../molecule/bio-assembly.js";
import { MAX_ATOMS, type Molecule } from "../molecule/molecule.js";
import { selectAtoms } from "../molecule/select.js";
import type { ReadOptions } from "../text/decode.js";
import { checkMolecule } from "../molecule/check.js";

const CHAIN_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/** A, B, … 9, AA, AB, …. */
function chainName(index: number): string {
  const { length } = CHAIN_LETTERS;
  return (index >= length ? chainName(Math.floor(index / length) - 1) : "") + CHAIN_LETTERS[index % length];
}

function atomsOf(molecule: Molecule, { chains, subchains }: AssemblyBlock): number[] {
  const { chain, subchain } = molecule.labelled;
  const [wanted, labels] =
    subchains && subchain.get(0) ? [new Set(subchains), subchain] : [new Set(chains), chain];
  return Array.from(molecule.numbers, (_, atom) => atom).filter((atom) => wanted.has(labels.get(atom)));
}

function chosen(
  { assemblies, name = "The structure" }: Molecule,
  which: string | number | BioAssembly,
): BioAssembly {
  if (typeof which === "object" && Array.isArray(which?.blocks)) return which;
  if (Object.hasOwn(assemblies, String(which))) return assemblies[String(which)];
  const ids = Object.keys(assemblies);
  throw new InputError(
    `${name} has no assembly ${show(which)}. ${ids.length > 0 ? `Choose one of: ${ids.join(", ")}.` : "Its file describes none."}`,
  );
}

/**
 * A new molecule with a copy of the assembly's chains, bonds included, for each of its transforms. The first copy of a
 * chain keeps its name, and the others take unused ones. It has no cell.
 * @throws InputError if there is no such assembly, or it names none of the molecule's chains.
 */
export function buildAssembly(molecule: Molecule, assembly: string | number | BioAssembly): Molecule {
  const { blocks } = chosen(checkMolecule(molecule, "The molecule"), assembly);
  const copies = blocks.flatMap((block) => {
    const atoms = atomsOf(molecule, block);
    return block.transforms.map((transform) => ({ atoms, transform }));
  });
  const total = copies.reduce((sum, { atoms }) => sum + atoms.length, 0);
  if (total === 0)
    throw new InputError(
      `${molecule.name ?? "The structure"}: the assembly names none of its chains. Were they renamed?`,
    );
  if (total > MAX_ATOMS)
    throw new InputError(
      `The assembly would have ${total} atoms, over the limit of ${MAX_ATOMS}. Build a smaller one.`,
    );

  const built = selectAtoms(
    molecule,
    copies.map(({ atoms }) => atoms),
  );
  Object.assign(built, { cell: undefined, pbc: false, entry: { records: [], assemblies: {} } });
  const { chain, serial } = built.labelled;
  const reserved = new Set(molecule.chains.map(({ name }) => name));
  const kept = new Set<string>();
  // Blocks that use one transform on different parts of a chain make one copy of it.
  const names = new Map<string, string>();
  let [at, fresh] = [0, 0];
  for (const { atoms, transform } of copies) {
    const positions = built.positions.subarray(3 * at, 3 * (at + atoms.length));
    positions.set(apply4x4Transform(transform, positions));
    const key = String(transform);
    for (const end = at + atoms.length; at < end; at++) {
      const old = chain.get(at);
      if (!names.has(`${old} ${key}`)) {
        while (reserved.has(chainName(fresh))) fresh++;
        names.set(`${old} ${key}`, kept.has(old) ? chainName(fresh++) : old);
        kept.add(old);
      }
      chain.set(at, names.get(`${old} ${key}`) as string);
      serial[at] = at + 1;
    }
  }
  return built;
}

/**
 * Warns if the file's atoms are not its biological assembly as they stand, and returns the warning.
 * @param assemblies Default: the molecule's own.
 */
export function warnAssemblies(
  molecule: Molecule,
  assemblies = molecule.assemblies,
  { onWarning = console.warn }: Pick<ReadOptions, "onWarning"> = {},
): string | undefined {
  const differs = ({ blocks, chains }: BioAssembly) =>
    molecule.chains.some(({ name }) => !chains.includes(name)) ||
    blocks.some(({ transforms }) =>
      transforms.some((rows) => rows.flat().some((value, k) => Math.abs(value - (k % 5 ? 0 : 1)) > 1e-4)),
    );
  const entries = Object.entries(assemblies);
  if (!entries.some(([, assembly]) => differs(assembly))) return undefined;
  const list = entries
    .map(([id, { chains, transforms }]) => `${id} (${transforms.length} × chains ${chains.join(", ")})`)
    .join("; ");
  const message = `${molecule.name ?? "The structure"} is not its own biological assembly. Build one with \`buildAssembly\`: ${list}.`;
  onWarning(message);
  return message;
}
