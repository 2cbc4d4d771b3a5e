// Starting points on the dividing surface of transition-state theory, from the saddle's normal modes.
import { noise } from "../../math/random.js";
import { units } from "../../molecule/units.js";
import type { Spectrum } from "../../optimize/hessian.js";
import { FAINT, HBAR, WAVENUMBER } from "../vibrations/constants.js";

/** A mode with less than this share of the unstable one's curvature is no part of the surface, and would only drift. */
const FLAT = 1e-9;

export type Sampling = "classical" | "quasi-classical";

export interface Ensemble {
  /** Of the mass-weighted Hessian. Its first mode is the unstable one, and points forwards. */
  spectrum: Spectrum;
  masses: Float64Array;
  temperature: number;
  sampling: Sampling;
  seed: number;
  /** A mode that would move a coordinate further than this, in Å, starts with all its energy as kinetic. */
  farthest: number;
}

/**
 * The displacement from the saddle and the velocity of one shot, which depend only on the seed and its index. Each
 * mode gets Boltzmann's exponential energy, or the level (n + ½)ħω that this falls in, and a phase at random. The
 * unstable mode's energy is all kinetic, which weights the shots by their flux.
 */
export function sample({ spectrum, masses, temperature, sampling, seed, farthest }: Ensemble, index: number) {
  const [displacement, velocity] = [0, 1].map(() => new Float64Array(masses.length));
  const draws = noise(2 * spectrum.modes.length, Math.imul(seed + 1, 0x2c1b3c6d) + index);
  spectrum.modes.forEach((mode, k) => {
    if (Math.abs(spectrum.curvatures[k]) < FLAT * Math.abs(spectrum.curvatures[0])) return;
    const omega = Math.sqrt(Math.max(0, spectrum.curvatures[k]));
    const quantum = HBAR * omega;
    const vibrates = quantum > FAINT * WAVENUMBER;
    const classical = -units.kB * temperature * Math.log((1 - draws[2 * k]) / 2);
    const energy =
      vibrates && sampling === "quasi-classical"
        ? (Math.floor(classical / quantum) + 0.5) * quantum
        : classical;
    const speed = Math.sqrt(2 * energy);
    const phase = k === 0 ? 0 : Math.PI * draws[2 * k + 1];
    const displaced = vibrates && mode.every((value) => (speed / omega) * Math.abs(value) <= farthest);
    const [Q, P] = displaced
      ? [(speed / omega) * Math.sin(phase), speed * Math.cos(phase)]
      : [0, phase < 0 ? -speed : speed];
    mode.forEach((value, i) => ((displacement[i] += Q * value), (velocity[i] += P * value)));
  });
  return { displacement, velocity };
}
