// Entries of the Chemical Component Dictionary.
import type { ResidueTemplate } from "../../biopolymers/templates.js";
import { show } from "../../checks.js";
import type { ReadOptions, Source } from "../../text/decode.js";
import { type Block, parseCif } from "./syntax.js";

/** Refinement libraries also write delocalised and metal bonds, which count as single. */
const ORDERS: Record<string, number> = { sing: 1, doub: 2, trip: 3, quad: 4, arom: 1, delo: 1, meta: 1 };

export function templatesOf(block: Block): ResidueTemplate[] {
  const table = block.get("chem_comp_bond");
  const templates = new Map<string, ResidueTemplate>();
  table?.map((row) => {
    const name = table.text(row, "comp_id");
    const kind = table.text(row, "value_order", "type") || "sing";
    const order = ORDERS[kind.slice(0, 4).toLowerCase()];
    if (!order) throw table.error(row, `${show(kind)} is no bond order. Write SING, DOUB or TRIP.`);
    const template = templates.get(name) ?? { name, bonds: [] };
    template.bonds.push([table.text(row, "atom_id_1"), table.text(row, "atom_id_2"), order]);
    templates.set(name, template);
  });
  return [...templates.values()];
}

/**
 * The bonds of each component in a Chemical Component Dictionary file, for `assignBiopolymerBonds`.
 * @throws InputError, with the line, if the file is damaged or describes no component.
 */
export function readResidueTemplates(
  source: Source,
  { name = "CIF text" }: ReadOptions = {},
): ResidueTemplate[] {
  const { blocks, errorAtEnd } = parseCif(source, name);
  if (!blocks.some((block) => block.has("chem_comp_bond") || block.has("chem_comp_atom"))) {
    throw errorAtEnd(
      "the file has no chem_comp_bond table. Use the component's entry from the Chemical Component Dictionary.",
    );
  }
  return blocks.flatMap(templatesOf);
}
