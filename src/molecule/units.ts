/**
 * Each factor is one of that unit in the library's own (Å, eV, amu, radians), by CODATA 2014. Multiply to convert
 * into ours, and divide to convert out: `5 * units.GPa` is a pressure in eV/Å³.
 */
export const units = /* @__PURE__ */ Object.freeze({
  bohr: 0.5291772105638411,
  nm: 10,
  hartree: 27.211386024367243,
  kcalPerMol: 0.04336410390059322,
  kJPerMol: 0.010364269574711572,
  GPa: 0.006241509125883258,
  bar: 6.241509125883258e-7,
  degree: 0.017453292519943295,
  /** One femtosecond in Å·sqrt(amu/eV), the time in which momentum over mass is a velocity. */
  fs: 0.09822694788464063,
  /** Boltzmann's constant, in eV/K. */
  kB: 8.617330337217213e-5,
});
