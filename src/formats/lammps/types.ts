// Which element each of LAMMPS's atom types is.
import { show } from "../../checks.js";
import { MASSES } from "../../molecule/periodic-table.js";
import type { Lines } from "../../text/lines.js";
import { NAME_THE_TYPES, type Species, speciesOf, speciesOfMass } from "../element-label.js";

/** What a file says of one type. A name may be a force field's, such as CA for a carbon. */
export interface TypeFacts {
  name?: string;
  mass?: number;
}

function statedSpecies({ name = "", mass }: TypeFacts): Species | undefined {
  const named = /^[A-Za-z]/.test(name) ? speciesOf(name) : undefined;
  if (mass === undefined) return /^[A-Z][a-z]?$/.test(name) ? named : undefined;
  const weight = named && (named.mass ?? MASSES[named.number]);
  const fits =
    weight && Math.abs(weight - mass) < Math.max(1.1, 0.02 * mass) && speciesOfMass(mass) === undefined;
  return fits || (weight && Math.abs(weight - mass) < 0.1) ? named : speciesOfMass(mass);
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
