// Which element each of LAMMPS's atom types is.
import { show } from "../../checks.js";
import { MASSES, SYMBOLS } from "../../molecule/periodic-table.js";
import type { Lines } from "../../text/lines.js";
import { NAME_THE_TYPES, type Species, massSuits, speciesOf, speciesOfMass } from "../element-label.js";

/** What a file says of one type. A name may be a force field's, such as CA for a carbon. */
export interface TypeFacts {
  name?: string;
  mass?: number;
}

/** A name that is spelled as a symbol decides, unless the mass shows it to be a force field's, as Ca is for an alpha carbon. */
function statedSpecies({ name = "", mass }: TypeFacts): Species | undefined {
  const [named, initial] = [name, name.slice(0, 1)].map((text) =>
    /^[A-Za-z]/.test(text) ? speciesOf(text) : undefined,
  );
  const symbol = /^[A-Z][a-z]?$/.test(name) ? named : undefined;
  if (mass === undefined) return symbol;
  const weighed = speciesOfMass(mass);
  const offset = named ? Math.abs((named.mass ?? MASSES[named.number]) - mass) : Infinity;
  if (offset < 0.1 || (!weighed && offset < Math.max(1.1, 0.02 * mass))) return named;
  return weighed && weighed.number === initial?.number ? weighed : (symbol ?? weighed);
}

/** Warns if a type's name or its mass speaks against the element that it is read as. */
function warnOfConflict(
  lines: Lines,
  type: number,
  { name = "", mass }: TypeFacts,
  { number }: Species,
  named: boolean,
): void {
  if (mass === undefined) return;
  const [symbol, weighed] = [SYMBOLS[number], speciesOfMass(mass)];
  const spellsAnother = /^[A-Z][a-z]?$/.test(name)
    ? speciesOf(name)?.number !== number && speciesOf(name)
    : false;
  const startsAnother =
    /^[A-Z]/.test(name) && ![number, undefined].includes(speciesOf(name)?.number) && name[0] !== symbol[0];
  const massAgainst = !massSuits(number, mass) || (weighed !== undefined && weighed.number !== number);
  if (massAgainst || (!named && (spellsAnother || startsAnother)))
    lines.warn(
      `type ${type}${name ? ` is labelled ${show(name)}, but` : ""} has the mass ${mass}${weighed ? `, which is that of ${SYMBOLS[weighed.number]}` : ""}. It is read as ${symbol} with that mass.${named ? "" : " If that is wrong, name the types with `elements`."}`,
    );
}

/** @param given The option `elements`, which decides. */
export function speciesOfType(
  lines: Lines,
  type: number,
  facts: TypeFacts,
  given: Species[] | undefined,
): Species {
  const species = given ? given[type - 1] : statedSpecies(facts);
  if (species) {
    warnOfConflict(lines, type, facts, species, given !== undefined);
    const { mass } = facts;
    const differs = mass !== undefined && Math.abs(mass / MASSES[species.number] - 1) > 1e-3;
    return differs ? { number: species.number, mass } : species;
  }
  const cause = given
    ? `there is a type ${type}, but \`elements\` lists ${given.length}`
    : facts.mass === undefined
      ? `nothing tells the element of type ${facts.name ? show(facts.name) : type}`
      : `type ${type} has the mass ${facts.mass}, which tells no element`;
  throw lines.error(`${cause}. ${NAME_THE_TYPES}`);
}
