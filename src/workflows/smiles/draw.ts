import { loadChem } from "./read.js";
import { splitReaction } from "./syntax.js";

/** Each molecule of each side as the text of an SVG image. The SMILES must have been read. */
export async function drawReaction(given: string): Promise<string[][]> {
  const { sides } = splitReaction(given);
  const { SmilesParser } = await loadChem();
  return sides.map(({ text }) =>
    new SmilesParser({ skipCoordinateTemplates: true })
      .parseMolecule(text)
      .getFragments()
      .map((molecule) =>
        molecule.toSVG(600, 400, "molecule", {
          ...{ autoCrop: true, autoCropMargin: 8, maxAVBL: 32, showMapping: true },
          ...{ suppressChiralText: true, suppressCIPParity: true, suppressESR: true, noStereoProblem: true },
        }),
      ),
  );
}
