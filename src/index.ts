export { BirkhoffError, ConvergenceError, InputError, PotentialError } from "./errors.js";

export { type Column, type InfoValue, Molecule, type MoleculeInit } from "./molecule/molecule.js";
export { type TrajectoryOptions, findTrajectory } from "./methods/trajectory/find.js";

export { Atom, type Site } from "./molecule/atom.js";
export { withOneLocation } from "./molecule/locations.js";
export { type Element, element } from "./molecule/element.js";
export { units } from "./molecule/units.js";

export { type BuckinghamOptions, buckingham } from "./potentials/buckingham/buckingham.js";
export { eam } from "./potentials/eam/eam.js";
export { emt } from "./potentials/emt/emt.js";
export { type Gfn2Evaluation, type Gfn2Options, type Gfn2Potential, gfn2 } from "./potentials/gfn2/gfn2.js";
export { muellerBrown } from "./potentials/mueller-brown/mueller-brown.js";
export { type LennardJonesOptions, type MorseOptions, lennardJones, morse } from "./potentials/pair/pair.js";
export type { Evaluation, Potential, SyncPotential } from "./potentials/potential.js";

export { readPoscar } from "./formats/poscar/read.js";
export { type PoscarOptions, writePoscar } from "./formats/poscar/write.js";
export { parseStructures } from "./formats/registry.js";
export { readXyz } from "./formats/xyz/read.js";
export { writeXyz } from "./formats/xyz/write.js";
export type { ReadOptions, Source } from "./text/decode.js";

export type { EndOptions, Iteration, PathOptions, Progress, SolverOptions } from "./options/shared.js";
export { type Relaxation, type RelaxOptions, relax } from "./methods/relax/relax.js";
export type { Trajectory } from "./methods/trajectory/result.js";
export { type Shooting, type ShootingOptions, shootTrajectories } from "./methods/shooting/shoot.js";
export { type Dynamics, type DynamicsOptions, runDynamics } from "./methods/dynamics/run.js";

export { Bond, type BondSpec } from "./molecule/bonds.js";
export type { Vec3 } from "./math/vec3.js";
export {
  type MeasureOptions,
  angle,
  angleGradient,
  dihedral,
  dihedralGradient,
  distance,
  distanceGradient,
} from "./geometry/measure.js";
export { measurePath } from "./geometry/measure-path.js";
export { type SetOptions, setAngle, setDihedral, setDistance } from "./geometry/set.js";
export { type RmsdOptions, rmsd, superpose } from "./geometry/superpose.js";
export {
  apply4x4Transform,
  improperAxisFromMatrix,
  normalized,
  perpendicular,
  safeArccos,
  subAngles,
} from "./geometry/vectors.js";

export {
  ANGLE_FORCE_CONSTANT,
  ANGLE_TOLERANCE,
  type ConstraintOptions,
  DIST_FORCE_CONSTANT,
  DIST_TOLERANCE,
  GeometryConstraint,
} from "./constraints/constraint.js";
export { FixedCoordinate, FixedPosition } from "./constraints/fixed.js";
export { AngleConstraint, DihedralConstraint, DistanceConstraint } from "./constraints/internal.js";
export { AngleMonitor, DihedralMonitor, DistanceMonitor, Monitor } from "./constraints/monitors.js";
export { withRestraints } from "./potentials/restraints.js";
export { type ShakeOptions, rattleMomenta, shakePositions } from "./constraints/shake.js";

export { SymmetryElement } from "./symmetry/element.js";
export { getSymmetry } from "./symmetry/find.js";
export { MolecularSymmetry } from "./symmetry/molecular-symmetry.js";

export { type AssemblyBlock, BioAssembly, type Transform } from "./molecule/bio-assembly.js";
export { Chain, Residue } from "./molecule/residues.js";
export { buildAssembly, warnAssemblies } from "./biopolymers/assembly.js";
export { type TemplateOptions, assignBiopolymerBonds } from "./biopolymers/bonds.js";
export { assignUniqueHydrogenNames } from "./biopolymers/hydrogens.js";
export type { ResidueTemplate } from "./biopolymers/templates.js";
export { readResidueTemplates } from "./formats/cif/components.js";
export { readMmcif } from "./formats/cif/read.js";
export { getPdbAssemblies } from "./formats/pdb/assemblies.js";
export { getConectRecords } from "./formats/pdb/conect.js";
export { guessAtnumFromName } from "./formats/pdb/elements.js";
export { readPdb } from "./formats/pdb/read.js";
export { insertTerRecords } from "./formats/pdb/ter.js";
export { writePdb } from "./formats/pdb/write.js";
export { type AtomSource, getAllAtoms } from "./helpers/atoms.js";
export { colormap } from "./helpers/colormap.js";
export { VolumetricGrid, writeCube } from "./helpers/grid.js";
export { kineticEnergy, kineticTemperature } from "./helpers/kinetic.js";
export {
  type InterpolateOptions,
  type Interpolation,
  interpolate,
} from "./methods/interpolation/interpolate.js";
export {
  type ThermochemistryOptions,
  type Thermochemistry,
  thermochemistry,
} from "./methods/vibrations/thermochemistry.js";
export { type VibrationOptions, type Vibrations, vibrations } from "./methods/vibrations/vibrations.js";
export type { Rate, Rates } from "./workflows/rates/rates.js";
export { type Barrier, type BarrierOptions, findBarrier } from "./workflows/rates/barrier.js";
export { type Saddle, type SaddleOptions, findSaddle } from "./methods/saddle/find.js";
export { type Irc, type IrcOptions, followIrc } from "./methods/irc/follow.js";
export { type MechanismOptions, findMechanism } from "./workflows/mechanism/find.js";
export type { SmilesOptions } from "./workflows/smiles/find.js";
export type { Mechanism, MechanismStep } from "./workflows/mechanism/result.js";
export type { Descent, Verification } from "./methods/barrier/verify.js";

export { writeReport } from "./report/write.js";
