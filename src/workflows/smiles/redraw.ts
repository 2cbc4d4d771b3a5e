// Molecules that were drawn apart lie in conformations and places that have nothing to do with their reaction. Taken as
// drawings, they get the routes that a SMILES does.
import { mapAtoms } from "../../ends/atom-mapping.js";
import { isReaction } from "../../ends/compare.js";
import { matchAtoms } from "../../ends/match-atoms.js";
import { superpose } from "../../geometry/superpose.js";
import { neighboursOf, sameSpecies } from "../../molecule/bonding.js";
import { classesOf } from "../../molecule/graph.js";
import { lewisStructure } from "../../molecule/lewis.js";
import type { Molecule } from "../../molecule/molecule.js";
import { MASSES } from "../../molecule/periodic-table.js";
import { JobGroup } from "../../runtime/job-group.js";
import { type Mechanism, startingAt } from "../mechanism/result.js";
import { tryRoutes } from "./rounds.js";
import { type Side, graphOf, signIn, stereoSites } from "./side.js";
import { MAX_ATOMS } from "./read/reaction.js";

/** Another route must be lower by this much, in eV. */
const LOWER = 1e-3;

/** A structure's Lewis form, with the stereochemistry that tells it from its isomers. */
function sideOf(molecule: Molecule, charge: number): Side {
  const [{ numbers, masses, positions }, neighbours] = [molecule, neighboursOf(molecule)];
  const [{ bonds, charges }, classes] = [
    lewisStructure(molecule, neighbours, charge),
    classesOf(numbers, neighbours),
  ];
  const isotope = (atom: number) =>
    Math.abs(masses[atom] - MASSES[numbers[atom]]) < 0.5 ? 0 : Math.round(masses[atom]);
  const atoms = Array.from(numbers, (number, atom) => ({
    number,
    charge: charges[atom],
    isotope: isotope(atom),
    map: 0,
    radicals: 0,
    unpaired: 0,
  }));
  const differ = (list: number[]) => new Set(list.map((atom) => classes[atom])).size === list.length;
  const sites = stereoSites({ atoms, bonds, stereo: [] }).filter(({ kind, atoms: [a, b, c, d] }) =>
    kind === "centre"
      ? differ([a, b, c, d])
      : differ(neighbours[b].filter((k) => k !== c)) && differ(neighbours[c].filter((k) => k !== b)),
  );
  return { atoms, bonds, stereo: sites.map((site) => ({ ...site, sign: signIn(positions, site) })) };
}

/** A mechanism between the same two ends as `direct` by a lower route, or by one that joins them; else `direct` itself. */
export async function redrawn(group: JobGroup, direct: Mechanism, tolerance: number): Promise<Mechanism> {
  const { frames, energies, charge = 0, spin = 0 } = direct;
  const [start, end] = [frames[0], frames[frames.length - 1]];
  if (start.atomCount > MAX_ATOMS || start.frozen.some(Boolean) || !isReaction(start, end)) return direct;
  const sides = [start, end].map((one) => sideOf(one, charge));
  // An exchange of like atoms is no reaction between drawings.
  if (mapAtoms(graphOf(sides[0]), graphOf(sides[1]), 0, 0).found.length > 0) return direct;
  const { best } = await tryRoutes(group, sides, { state: { charge, spin }, tolerance });
  if (!best?.converged || (direct.converged && best.saddleEnergy > direct.saddleEnergy - LOWER))
    return direct;
  // The route may start from the same molecules with like atoms exchanged.
  const [first, last] = [
    [start, best.frames[0]],
    [end, best.frames.at(-1) as Molecule],
  ].map(([given, foot]) => superpose(sameSpecies(given, foot) ? given : matchAtoms(foot, given, true), foot));
  const mechanism = startingAt(best, { molecule: first, energy: energies[0] });
  for (const frame of mechanism.frames) Object.assign(frame, { title: start.title }).masses.set(first.masses);
  const endEnergy = energies[energies.length - 1];
  return {
    ...{
      ...direct,
      message: undefined,
      gaps: undefined,
      ...mechanism,
      warnings: [...direct.warnings, ...mechanism.warnings],
    },
    ...{
      frames: [...mechanism.frames, last],
      energies: Float64Array.of(...mechanism.energies, endEnergy),
      reverseBarrier: mechanism.saddleEnergy - endEnergy,
    },
  };
}
