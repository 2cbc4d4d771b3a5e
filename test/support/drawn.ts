import { moleculeOf } from "../../src/workflows/smiles/attempt.js";
import { boundsOf } from "../../src/workflows/smiles/bounds.js";
import { embed } from "../../src/workflows/smiles/embed.js";
import { readReaction } from "../../src/workflows/smiles/read/reaction.js";

/** A neutral molecule as a drawing program would give it, in a conformation that the seed picks. */
export async function drawn(smiles, seed = 0) {
  const [side] = readReaction(`${smiles}>>${smiles}`).sides;
  return moleculeOf(
    side,
    embed(boundsOf(side), side.atoms.length, seed).positions,
    { charge: 0, spin: 0 },
    smiles,
  );
}
