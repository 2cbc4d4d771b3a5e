import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import type { ForceFieldSetup } from "../../wasm/force-field.js";
import { builtIn } from "../built-in.js";
import { openForceField, typesOf } from "../force-field.js";
import type { SyncPotential } from "../potential.js";

/** E₀ (eV), s₀ (bohr), V₀ (eV), η₂, κ and λ (1/bohr), and n₀ (1/bohr³). */
const PARAMETERS: Record<string, readonly number[]> = {
  H: [-3.21, 1.31, 0.132, 2.652, 2.79, 3.892, 0.00547],
  C: [-3.5, 1.81, 0.332, 1.652, 2.79, 1.892, 0.01322],
  N: [-5.1, 1.88, 0.132, 1.652, 2.79, 1.892, 0.01222],
  O: [-4.6, 1.95, 0.332, 1.652, 2.79, 1.892, 0.0085],
  Al: [-3.28, 3.0, 1.493, 1.24, 2.0, 1.169, 0.007],
  Ni: [-4.44, 2.6, 3.673, 1.669, 2.757, 1.948, 0.0103],
  Cu: [-3.51, 2.67, 2.476, 1.652, 2.74, 1.906, 0.0091],
  Pd: [-3.9, 2.87, 2.773, 1.818, 3.107, 2.155, 0.00688],
  Ag: [-2.96, 3.01, 2.132, 1.652, 2.79, 1.892, 0.00547],
  Pt: [-5.85, 2.9, 4.067, 1.812, 3.145, 2.192, 0.00802],
  Au: [-3.8, 3.0, 2.321, 1.674, 2.873, 2.182, 0.00703],
};

/** The fcc neighbour distance over the neutral-sphere radius, rounded as the parameters were fitted. */
const BETA = 1.809;
/** The atoms in the first three shells of an fcc crystal. */
const SHELLS = [12, 6, 24];

/** The cutoff function is ½ between the third and fourth shells of the largest element, and 1e-4 at the fourth. */
function cutoffFunction(): { edge: number; steepness: number } {
  const spacing = BETA * units.bohr * Math.max(...Object.values(PARAMETERS).map((row) => row[1]));
  const edge = (spacing * (Math.sqrt(3) + 2)) / 2;
  return { edge, steepness: Math.log(9999) / (2 * spacing - edge) };
}

/** One `Species` record of the kernel. */
function species(symbol: string, edge: number, steepness: number): number[] {
  const [cohesion, radius, v0, ...rest] = PARAMETERS[symbol];
  const [eta, kappa, lambda] = rest.map((rate) => rate / units.bohr);
  const density = rest[3];
  const spacing = BETA * radius * units.bohr;
  const crystalSum = (rate: number) =>
    SHELLS.reduce((sum, atoms, shell) => {
      const r = spacing * Math.sqrt(shell + 1);
      return (
        sum + (atoms * density * Math.exp(rate * (spacing - r))) / (1 + Math.exp(steepness * (r - edge)))
      );
    }, 0);
  const pairRate = kappa / BETA;
  const pair = [pairRate, Math.log(density) + pairRate * spacing, (6 * v0) / crystalSum(pairRate)];
  const embedding = [eta, Math.log(density) + eta * spacing, 1 / crystalSum(eta), BETA * eta];
  return [...pair, ...embedding, cohesion, v0, lambda, kappa];
}

function fit(molecule: Molecule): ForceFieldSetup {
  const { symbols, types } = typesOf(molecule, Object.keys(PARAMETERS), "EMT");
  const { edge, steepness } = cutoffFunction();
  const parameters = [steepness, edge, ...symbols.flatMap((symbol) => species(symbol, edge, steepness))];
  return {
    entry: "emtEvaluate",
    manyBody: true,
    cutoff: edge + 0.5,
    parameters,
    types,
    typeCount: symbols.length,
  };
}

/**
 * Effective-medium theory (Jacobsen, Stoltze and Nørskov, 1996), with ASE's parameters and cutoff. It is serious
 * only for Al, Ni, Cu, Pd, Ag, Pt and Au; its H, C, N and O are for demonstrations.
 */
export function emt(): SyncPotential {
  return builtIn({ name: "emt", settings: {}, fit, open: openForceField });
}
