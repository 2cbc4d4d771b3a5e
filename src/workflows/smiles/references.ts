// What a route is measured from: the lowest conformers of its two sides, and their molecules apart.
import { rounded } from "../../checks.js";
import { moleculesIn } from "../../molecule/graph.js";
import { selectAtoms } from "../../molecule/select.js";
import { type Chain, type ChainPoint, mapStructures, withEnd } from "../mechanism/chain.js";
import type { Conformers } from "./conformers.js";
import { chargeOf } from "./electrons.js";
import type { Searched } from "./rounds.js";
import { type Side, atomsAs, neighboursIn, partOf, placesIn } from "./side.js";
import { CONFORMER_SEARCH, ROUTE_SEARCH } from "./tuning.js";

/** No complex is bound by more than this for each pair of its molecules, in eV, by how many of them are ions. Nor does one lie `unbound` above its parts, unless like charges repel. */
const BINDING = { byIons: [2, 4.5, Infinity], unbound: 1 };

export interface Referenced {
  chain: Chain;
  /** Both in the order of the frames' atoms. */
  sides: Side[];
  /** For each side, its molecules apart, or its lowest conformer if it is one molecule. */
  apart: (ChainPoint | undefined)[];
  /** For each side, whether it has no minimum, so that the chain ends at what it becomes. */
  fallen: boolean[];
}

const moleculesOf = (side: Side) => moleculesIn(neighboursIn(side));

/** Drops the complexes of a side of several molecules from which the chain runs downhill without a barrier, since they are minima only by a trifle. */
function withoutLoosePoints(points: ChainPoint[], sides: Side[]): ChainPoint[] {
  const falls = (from: number, to: number) =>
    moleculesOf(sides[Number(from > to)]).length > 1 &&
    points[Math.max(from, to)].after === "slope" &&
    points[to].energy < points[from].energy;
  const saddles = points.flatMap(({ kind }, index) => (kind === "saddle" ? index : []));
  const first = points.findLastIndex((_, k) => k > 0 && k < (saddles[0] ?? Infinity) && falls(k - 1, k));
  const last = points.findIndex(
    (_, k) => k >= Math.max(first, saddles.at(-1) ?? 0) && k + 1 < points.length && falls(k + 1, k),
  );
  const [start, ...rest] = points.slice(Math.max(0, first), last < 0 ? undefined : last + 1);
  return [{ ...start, after: undefined }, ...rest];
}

/** The points after the first step, if that lies below the separate reactants and is too low to hold their complex. */
function withoutTriflingStep(points: ChainPoint[], apart: ChainPoint): ChainPoint[] | undefined {
  const top = points.findIndex(({ kind }) => kind === "saddle");
  const isTrifling =
    top > 0 && points[top].energy < Math.min(apart.energy, points[top - 1].energy + ROUTE_SEARCH.shallow);
  return isTrifling ? points.slice(top + 1) : undefined;
}

/** Why the energy of some separate molecules cannot be right beside that of their complex, if it cannot. */
function faultOf(side: Side, apart: ChainPoint, complex: ChainPoint): string | undefined {
  const molecules = moleculesOf(side);
  const ions = molecules.filter((atoms) => chargeOf(partOf(side, atoms)) !== 0).length;
  const binding = apart.energy - complex.energy;
  const isPlausible =
    binding < (molecules.length - 1) * BINDING.byIons[Math.min(2, ions)] &&
    (ions > 1 || binding > -BINDING.unbound);
  return isPlausible
    ? undefined
    : `${rounded(Math.abs(binding), 3)} eV ${binding > 0 ? "above" : "below"} their complex`;
}

/** A joined route, from the lowest conformer of its reactants to that of its products, in the order of the SMILES's atoms. */
export async function withReferences(
  { route, chain: found }: Searched,
  conformers: Conformers,
): Promise<Referenced> {
  const trimmed = { ...found, points: withoutLoosePoints(found.points, route.sides) };
  // The route may start from the same molecules with like atoms exchanged.
  const order = atomsAs(trimmed.points[0].molecule, route.sides[0]);
  const chain = order
    ? { ...mapStructures(trimmed, (molecule) => selectAtoms(molecule, [order])), rivals: found.rivals }
    : trimmed;
  let { points } = chain;
  const [sides, apart, fallen, warnings] = [
    [] as Side[],
    [] as Referenced["apart"],
    [] as boolean[],
    [...chain.warnings],
  ];
  for (const end of [0, 1] as const) {
    let outer = points[end * (points.length - 1)];
    const atoms = atomsAs(outer.molecule, route.sides[end]);
    const side = (sides[end] = atoms ? partOf(route.sides[end], placesIn(atoms)) : route.sides[end]);
    const [name, isSeveral] = [end ? "products" : "reactants", moleculesOf(side).length > 1];
    const own = (apart[end] = await conformers.apart(
      side,
      atoms ? outer.molecule.positions : route.ends[end],
    ));
    fallen[end] = !atoms;
    if (!own) continue;
    const rest = end === 0 && atoms && isSeveral && withoutTriflingStep(points, own);
    if (rest) [points, outer, fallen[end]] = [rest, rest[0], true];
    if (fallen[end]) {
      // Where steps follow, the barrier is measured from what the reactants become.
      if (end === 1) points = withEnd(points, 1, { ...own, after: "slope" });
      else if (!points.some(({ kind }) => kind === "saddle"))
        points = withEnd([{ ...outer, after: "slope" }, ...points.slice(1)], 0, own);
      continue;
    }
    const fault = isSeveral && faultOf(side, own, outer);
    if (fault) {
      apart[end] = undefined;
      warnings.push(
        `The separate ${name} lie ${fault}, which cannot be right, so nothing is measured from them. Check their charges and spins.`,
      );
      continue;
    }
    const lowest = !isSeveral
      ? own
      : end === 0
        ? await conformers.together(side, outer.molecule.positions, own)
        : undefined;
    // Reactants that have no minimum have no energy either, and the chain is then the product alone.
    if (lowest && end === 1 && fallen[0] && points.length === 1) points = [lowest];
    else if (lowest && lowest.energy < outer.energy - CONFORMER_SEARCH.lower)
      points = withEnd(points, end, lowest);
  }
  return { chain: { ...chain, points, warnings }, sides, apart, fallen };
}
