import { type Numbers, doubles, finite, positive } from "../checks.js";
import { InputError } from "../errors.js";
import { units } from "../molecule/units.js";

/** Σ p²/2m in eV, from momenta in sqrt(amu·eV), and masses in amu: one an atom, or one a component. */
export function kineticEnergy(momenta: Numbers, masses: Numbers): number {
  const [p, m] = [doubles(momenta, "momenta"), doubles(masses, "masses")];
  if (p.length !== m.length && p.length !== 3 * m.length) {
    throw new InputError(
      `${p.length} momenta do not go with ${m.length} masses. Give three components for each mass, or one.`,
    );
  }
  m.forEach((mass) => positive(mass, "Each mass"));
  return p.reduce(
    (sum, value, k) => sum + (value * value) / (2 * m[p.length === m.length ? k : Math.floor(k / 3)]),
    0,
  );
}

/** The temperature in K at which `dof` degrees of freedom have this kinetic energy, in eV. */
export function kineticTemperature(energy: number, dof: number): number {
  return (
    (2 * finite(energy, "The kinetic energy")) /
    (units.kB * positive(dof, "The number of degrees of freedom"))
  );
}
