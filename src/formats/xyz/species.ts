// Which element each atom of an XYZ frame is.
import { show } from "../../checks.js";
import { SYMBOLS } from "../../molecule/periodic-table.js";
import { type Lines, lineError } from "../../text/lines.js";
import { Elements, NAME_THE_TYPES, type Species, speciesOf } from "../element-label.js";
import type { Labels } from "./rows.js";

/** The species of each distinct label. Numbers are atomic numbers, unless they are shown to be types. */
function speciesOfLabels(
  lines: Lines,
  { texts, indices }: Labels,
  title: string,
  types?: Species[],
): (Species | undefined)[] {
  if (!texts.every((text) => /^\d+$/.test(text))) return texts.map(speciesOf);
  const highest = texts.reduce((most, text) => Math.max(most, Number(text)), 0);
  if (types) {
    if (highest > types.length)
      throw lines.error(`there are ${highest} types, but ${types.length} in \`elements\`. ${NAME_THE_TYPES}`);
    return texts.map((text) => types[Number(text) - 1]);
  }
  if (/^Atoms\. Timestep:/.test(title))
    throw lines.error(`LAMMPS wrote this file with its types in place of elements. ${NAME_THE_TYPES}`);
  if (highest === texts.length && indices.length > 2)
    lines.warn(`the labels are read as atomic numbers, so 1 is hydrogen. Are they types? ${NAME_THE_TYPES}`);
  return texts.map(speciesOf);
}

/** @param numbers The column Z, which decides where a label is only a name, such as CA for an alpha carbon. */
export function elementsOf(
  lines: Lines,
  labels: Labels,
  numbers: Float64Array | undefined,
  title: string,
  types?: Species[],
): Elements {
  const species =
    labels.texts.length > 0 && !numbers
      ? speciesOfLabels(lines, labels, title, types)
      : labels.texts.map(speciesOf);
  const { indices, texts } = labels;
  const elements = new Elements(numbers?.length ?? indices.length);
  const refusal = (index: number, cause: string) =>
    lineError(lines.name, labels.lines[index] ?? lines.position, cause);
  if (!numbers && species.every((one) => one && !one.mass)) {
    const [to, table] = [elements.numbers, species.map((one) => one?.number ?? 0)];
    for (let atom = 0; atom < to.length; atom++) to[atom] = table[indices[atom]];
    return elements;
  }
  for (let atom = 0; atom < elements.numbers.length; atom++) {
    const index = indices[atom];
    let found = species[index];
    if (numbers && numbers[atom] !== found?.number && !(found && numbers[atom] === 0)) {
      if (SYMBOLS[numbers[atom]] === undefined || SYMBOLS.indexOf(texts[index]) > 0)
        throw refusal(
          -1,
          `atom ${atom} has Z = ${numbers[atom]}, which is not that of ${texts[index] ?? "an element"}. Correct it.`,
        );
      if (texts.length > 0)
        lines.warn(
          "where the species is no symbol, the column Z gives the element, and the name is left out.",
        );
      found = { number: numbers[atom] };
    }
    if (!found)
      throw refusal(
        index,
        `${show(texts[index])} is no element. Write a symbol such as Cu, or an atomic number.`,
      );
    elements.set(atom, found);
  }
  return elements;
}
