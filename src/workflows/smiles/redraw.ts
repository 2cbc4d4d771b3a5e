// Molecules that were drawn apart lie in conformations and places that have nothing to do with their reaction. Taken as
// drawings, they get the routes that a SMILES does.
import { mapAtoms } from "../../ends/atom-mapping.js";
import { isReaction } from "../../ends/compare.js";
import { matchAtoms } from "../../ends/match-atoms.js";
import { sameSpecies } from "../../molecule/bonding.js";
import type { JobGroup } from "../../runtime/job-group.js";
import { type Chain, topOf, withEnd } from "../mechanism/chain.js";
import { reactingAtoms } from "./mappings.js";
import { MAX_ATOMS } from "./read/reaction.js";
import { type RouteSettings, tryRoutes } from "./rounds.js";
import { atomsAs, graphOf } from "./side.js";
import { sideOfFrame } from "./write.js";

/** Another route must be lower by this much, in eV. */
const LOWER = 1e-3;

/**
 * A chain between the same two ends as `direct` by a lower route, or by one that joins them; else `direct` itself.
 * @param keepMapping Whether each atom of the start must become the same atom of the end.
 */
export async function redrawn(
  group: JobGroup,
  direct: Chain,
  settings: RouteSettings,
  keepMapping: boolean,
): Promise<Chain> {
  const given = [direct.points[0], direct.points[direct.points.length - 1]];
  const [start, end] = given.map(({ molecule }) => molecule);
  if (start.atomCount > MAX_ATOMS || start.frozen.some(Boolean) || !isReaction(start, end)) return direct;
  const sides = [start, end].map((one) => sideOfFrame(one, settings.state));
  const reacting = reactingAtoms(sides);
  for (const { atoms } of keepMapping ? sides : [])
    atoms.forEach((atom, k) => (atom.map = atom.number > 1 || reacting.includes(k) ? k + 1 : 0));
  // An exchange of like atoms is no reaction between drawings.
  if (mapAtoms(graphOf(sides[0]), graphOf(sides[1]), 0, 0).found.length > 0) return direct;
  const { best } = await tryRoutes(group, sides, settings);
  if (!best?.chain.converged || (direct.converged && topOf(best.chain.points) > topOf(direct.points) - LOWER))
    return direct;
  let { points } = best.chain;
  for (const k of [0, 1] as const) {
    const [{ molecule, energy }, foot] = [given[k], points[k * (points.length - 1)].molecule];
    if (!atomsAs(foot, best.route.sides[k])) return direct;
    // The route may end at the same molecules with like atoms exchanged.
    points = withEnd(points, k, {
      molecule: sameSpecies(molecule, foot) ? molecule : matchAtoms(foot, molecule, true),
      energy,
    });
  }
  for (const { molecule } of points)
    Object.assign(molecule, { title: start.title }).masses.set(points[0].molecule.masses);
  const rivals = [...best.chain.rivals, ...(direct.converged ? [direct.points] : [])];
  return { ...best.chain, points, rivals, warnings: [...direct.warnings, ...best.chain.warnings] };
}
