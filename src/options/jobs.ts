// The options of each job. A new option is one entry here, and its use.
import type { Numbers } from "../checks.js";
import type { ElectronOptions } from "../molecule/electrons.js";
import type { Molecule } from "../molecule/molecule.js";
import { units } from "../molecule/units.js";
import { finiteNumber, oneOf, positiveNumber, toggle, unchecked, whole } from "./option.js";
import {
  ENDS,
  FORCES,
  FREE_ENERGY_MODEL,
  JOB,
  RATES,
  SAVING,
  WATCHING,
  kelvin,
  nodes,
  pressure,
  relaxEnds,
  seed,
  tolerance,
} from "./shared.js";

const hessian = toggle({
  help: "start from the whole Hessian, at two force calls a coordinate; it helps a poor guess",
});
const timeFs = positiveNumber({
  label: "The time",
  help: "the duration",
  unit: "fs",
  flag: "time",
  placeholder: "FS",
  decisive: true,
});

export const RELAX = { tolerance, pressure, ...FORCES, ...SAVING, ...WATCHING };

export const SADDLE = {
  tolerance,
  hessian,
  verify: toggle({ help: "count the negative curvatures" }),
  pressure,
  ...JOB,
};

export const IRC = {
  tolerance,
  step: positiveNumber({
    label: "The step",
    help: "the first step; later ones adapt",
    unit: "Å·sqrt(amu)",
    placeholder: "S",
    otherwise: "that which moves an atom by 0.05 Å",
  }),
  hessian,
  pressure,
  ...JOB,
};

export const BARRIER = {
  nodes: { ...nodes, otherwise: "9, or as many as were given" },
  tolerance,
  guess: unchecked<readonly Molecule[]>()({
    help: "your own structures between the ends, as the first guess",
  }),
  relaxEnds,
  fullPath: toggle({ help: "also converge the minimum-energy path" }),
  verify: toggle({ help: "count the negative curvatures, and descend both ways" }),
  ...RATES,
  ...ENDS,
  pressure,
  ...JOB,
};

export const MECHANISM = { tolerance, ...RATES, ...ENDS, pressure, ...JOB };

export const SMILES_MECHANISM = {
  tolerance,
  ...RATES,
  attempts: whole(
    1,
    1000,
  )({
    label: "The number of attempts",
    help: "for a SMILES: mappings and conformations to try",
    otherwise: "a few for each likely mapping, and more if there is cause",
  }),
  seed: { ...seed, help: "for a SMILES: of its conformations" },
  electrons: unchecked<ElectronOptions>()({ help: "the charge and the spin that a row of a screen states" }),
  ...JOB,
};

export const TRAJECTORY = {
  energy: finiteNumber({
    label: "The total energy",
    help: "the total energy, on the potential's own scale",
    unit: "eV",
    placeholder: "EV",
    otherwise: "the lowest found above the barrier",
    field: "Total energy",
    decisive: true,
  }),
  ends: oneOf(
    "exact",
    "basins",
  )({
    label: "`ends`",
    help: "hold every atom at both ends, which at low energies often has no answer; or only go from one's basin into the other's",
    placeholder: "KIND",
    otherwise: "exact",
    decisive: true,
  }),
  above: positiveNumber({
    label: "The energy above the saddle",
    help: "between basins: the total energy over the saddle's",
    unit: "eV",
    placeholder: "EV",
    default: 0.1,
  }),
  endTolerance: positiveNumber({
    label: "The end tolerance",
    help: "between basins: pull every atom to within so many Å of both ends",
    placeholder: "A",
  }),
  timeFs: { ...timeFs, help: "the duration, in place of the energy" },
  verify: toggle({ help: "replay the result by velocity Verlet, and report the miss at the far end" }),
  nodes: { ...nodes, otherwise: "enough for the fastest vibration; by Birkhoff's method, 12" },
  method: oneOf(
    "global",
    "birkhoff",
  )({
    label: "The method",
    help: "solve for the whole curve, or shorten it node by node",
    placeholder: "NAME",
    default: "global",
    decisive: true,
  }),
  tolerance: positiveNumber({
    label: "The tolerance",
    help: "on the global method's residual, or on the mean movement in a sweep of Birkhoff's",
    placeholder: "T",
    otherwise: "1e-4 eV/Å, or 1e-3 Å",
  }),
  localNodes: whole(
    1,
    100_000,
  )({
    label: "The number of local nodes",
    help: "by Birkhoff's method: the inner points of each local geodesic",
    default: 9,
    decisive: true,
  }),
  cellMass: positiveNumber({
    label: "The cell mass",
    help: "under a pressure, the mass of each cell component",
    unit: "amu",
    placeholder: "AMU",
    otherwise: "the mean mass of the atoms",
  }),
  relaxEnds,
  ...ENDS,
  align: toggle({ help: "superpose free molecules first, as a trajectory between basins does anyway" }),
  pressure,
  ...JOB,
};

export const INTERPOLATE = { nodes: { ...nodes, default: 17 }, ...ENDS, ...SAVING, ...WATCHING };

export const SHOOT = {
  temperature: kelvin({
    help: "of the ensemble",
    unit: "K",
    placeholder: "K",
    required: true,
    decisive: true,
  }),
  count: whole(1, 100_000)({ label: "The count", help: "of trajectories", default: 100 }),
  timeFs: {
    ...timeFs,
    help: "how long each runs both ways",
    otherwise: "12/ω of the unstable mode, and for a molecule at least 150 fs",
  },
  seed,
  sampling: oneOf(
    "classical",
    "quasi-classical",
  )({
    label: "The sampling",
    help: "quasi-classical gives each vibration its zero-point energy",
    placeholder: "KIND",
    default: "classical",
    decisive: true,
  }),
  ...JOB,
};

export const DYNAMICS = {
  timeStepFs: positiveNumber({ help: "the time step", unit: "fs", required: true }),
  steps: whole(0)({ help: "how many steps to take", required: true }),
  momenta: unchecked<Numbers>()({
    help: "laid out as the positions",
    unit: "sqrt(amu·eV)",
    otherwise: "the structure's momenta column, or zeros",
  }),
  every: whole(1)({ help: "keep a frame after every so many steps, and the first and the last", default: 1 }),
  potential: FORCES.potential,
  ...SAVING,
  ...WATCHING,
};

export const THERMOCHEMISTRY = {
  temperature: kelvin({ help: "of the free energy", unit: "K", default: 298.15 }),
  pressure: positiveNumber({
    label: "The pressure",
    help: "of a gas",
    unit: "eV/Å³",
    default: 1.01325 * units.bar,
    flag: null,
  }),
  ...FREE_ENERGY_MODEL,
  symmetryNumber: whole(1)({
    label: "The symmetry number",
    help: "of a gas",
    otherwise: "from its point group, in which isotopes differ",
  }),
  spin: whole(0)({ help: "unpaired electrons", otherwise: "those of the potential, or none", flag: null }),
};
