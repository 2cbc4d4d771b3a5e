// The two terms of GFN2 that depend on the distances alone: the coordination numbers, and the repulsion.
import { exp, expLanes } from "../../math/exp";
import { lanes } from "../../math/lanes";
import { create } from "../allocate";
import { Atoms, CoordinationNumbers, ElementTable } from "../atoms";
import { Populations, Term } from "../term";
import { Species, SpeciesPair, Tables } from "./tables";

/** A bond counts by the product of two logistic steps: their steepnesses, and how much further out the second lies. */
const INNER_STEEPNESS: f64 = 10;
const OUTER_STEEPNESS: f64 = 20;
const OUTER_SHIFT: f64 = 2;

/** It has no energy of its own. It comes first in the list, and passes on the derivatives of the terms that use it. */
@unmanaged
export class Coordination extends Term {
  species: ElementTable<Species, SpeciesPair>;
  numbers: CoordinationNumbers;
}

function countNeighbours(term: Coordination): void {
  const atoms = term.atoms;
  term.numbers.clear(atoms);
  for (let a = 0; a < atoms.count; a++) {
    for (let b = 0; b < a; b++) {
      const reference = term.species.pairOf(a, b).covalentDistance;
      const inverse = 1 / atoms.distance(a, b);
      const one = f64x2.splat(1);
      const powers = lanes(
        INNER_STEEPNESS * (1 - reference * inverse),
        OUTER_STEEPNESS * (1 - (reference + OUTER_SHIFT) * inverse),
      );
      const steps = f64x2.div(one, f64x2.add(one, expLanes(powers)));
      const inner = f64x2.extract_lane(steps, 0);
      const outer = f64x2.extract_lane(steps, 1);
      const rate =
        INNER_STEEPNESS * reference * (1 - inner) + OUTER_STEEPNESS * (reference + OUTER_SHIFT) * (1 - outer);
      term.numbers.addPair(atoms, a, b, inner * outer, -inner * outer * rate * inverse * inverse * inverse);
    }
  }
}

function finishCoordination(term: Coordination, _populations: Populations, _withGradient: bool): f64 {
  term.numbers.addGradient(term.atoms);
  return 0;
}

export function createCoordination(atoms: Atoms, tables: Tables): Coordination {
  const term = create<Coordination>();
  term.define<Coordination>(atoms, countNeighbours, null, finishCoordination);
  term.species = tables.species;
  term.numbers = CoordinationNumbers.create(atoms);
  return term;
}


@unmanaged
class Repulsion extends Term {
  species: ElementTable<Species, SpeciesPair>;
}

/** Σ Z·Z/R·exp(−α·R^κ). */
function repel(term: Repulsion, _populations: Populations, _withGradient: bool): f64 {
  const atoms = term.atoms;
  const species = term.species;
  let sum: f64 = 0;
  for (let a = 0; a < atoms.count; a++) {
    for (let b = 0; b < a; b++) {
      const pair = species.pairOf(a, b);
      const r = atoms.distance(a, b);
      const power = pair.repulsionExponent * (pair.light ? r : r * sqrt(r));
      const energy =
        (species.elementOf(a).repulsionCharge * species.elementOf(b).repulsionCharge * exp(-power)) / r;
      atoms.addRadial(a, b, (-energy * (1 + (pair.light ? 1 : 1.5) * power)) / (r * r));
      sum += energy;
    }
  }
  return sum;
}

export function createRepulsion(atoms: Atoms, tables: Tables): Term {
  const term = create<Repulsion>();
  term.define<Repulsion>(atoms, null, null, repel);
  term.species = tables.species;
  return term;
}
