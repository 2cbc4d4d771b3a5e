// CODATA 2014, as in `units`.
import { units } from "../../molecule/units.js";

/** Planck's constant, in eV·s. */
export const PLANCK = 4.135667662e-15;
/** In cm/s. */
export const LIGHT = 2.99792458e10;
/** The energy of one wavenumber, in eV·cm. */
export const WAVENUMBER = /* @__PURE__ */ (() => PLANCK * LIGHT)();
/** ħ in the library's own units, in which time is in Å·sqrt(amu/eV). */
export const HBAR = /* @__PURE__ */ (() => (PLANCK * 1e15 * units.fs) / (2 * Math.PI))();
/** An imaginary frequency smaller than this, in cm⁻¹, is within the error of the differences, and counts as real. */
export const FAINT = 20;
