export { BirkhoffError, ConvergenceError, InputError, PotentialError } from "./errors.js";

export { Atom } from "./molecule/atom.js";
export { type Element, element } from "./molecule/element.js";
export { type Column, type InfoValue, Molecule, type MoleculeInit } from "./molecule/molecule.js";
export { units } from "./molecule/units.js";

export { eam } from "./potentials/eam.js";
export { emt } from "./potentials/emt.js";
export { muellerBrown } from "./potentials/mueller-brown.js";
export { type LennardJonesOptions, type MorseOptions, lennardJones, morse } from "./potentials/pair.js";
export type { Evaluation, Potential, SyncPotential } from "./potentials/potential.js";

export { readPoscar } from "./formats/poscar/read.js";
export { type PoscarOptions, writePoscar } from "./formats/poscar/write.js";
export { parseStructures } from "./formats/registry.js";
export { readXyz } from "./formats/xyz/read.js";
export { writeXyz } from "./formats/xyz/write.js";
export type { ReadOptions, Source } from "./text/decode.js";

export type { Iteration, PathOptions, Progress, SolverOptions } from "./paths/options.js";
export { type Relaxation, type RelaxOptions, relax } from "./paths/relax.js";
export { type TrajectoryOptions, findTrajectory } from "./paths/trajectory/find.js";
export type { Trajectory } from "./paths/trajectory/result.js";
