// Tunnelling through Eckart's barrier (Phys. Rev. 35, 1303), in the form of Johnston and Heicklen (J. Phys. Chem. 66, 532).

/** Simpson's rule takes this many intervals, up to this many kT above the top. */
const INTERVALS = 4000;
const REACH = 45;

/** ln of the transmission at E above the reactant, for barriers V1 and V2 and the imaginary quantum hν. */
function logTransmission(E: number, V1: number, V2: number, quantum: number): number {
  const [alpha1, alpha2] = [V1, V2].map((V) => (2 * Math.PI * V) / quantum);
  const scale = 2 / (1 / Math.sqrt(alpha1) + 1 / Math.sqrt(alpha2));
  const [a, b] = [E, E - V1 + V2].map(
    (kinetic) => scale * Math.sqrt(Math.max(0, (2 * Math.PI * kinetic) / quantum)),
  );
  const square = alpha1 * alpha2 - Math.PI ** 2 / 4;
  const d = 2 * Math.sqrt(Math.abs(square));
  // 2·sinh a·sinh b/(cosh(a + b) + cosh d), with each exponential taken over the largest.
  const largest = Math.max(a + b, square > 0 ? d : 0);
  const twiceCosh = (x: number) => Math.exp(x - largest) + Math.exp(-x - largest);
  const below = twiceCosh(a + b) + (square > 0 ? twiceCosh(d) : 2 * Math.cos(d) * Math.exp(-largest));
  return a + b - largest + Math.log((Math.expm1(-2 * a) * Math.expm1(-2 * b)) / below);
}

/** ln of the thermal flux through the barrier over the classical one. All four are energies, and positive. */
export function logEckartFactor(V1: number, V2: number, quantum: number, kT: number): number {
  // The transmission starts as the root of the energy above the threshold, which is therefore the variable.
  const threshold = Math.max(0, V1 - V2);
  const step = Math.sqrt(V1 - threshold + REACH * kT) / INTERVALS;
  const logTerms = Array.from({ length: INTERVALS - 1 }, (_, index) => {
    const [k, E] = [index + 1, threshold + ((index + 1) * step) ** 2];
    return Math.log((k % 2 ? 4 : 2) * 2 * k * step) + logTransmission(E, V1, V2, quantum) + (V1 - E) / kT;
  });
  const largest = Math.max(...logTerms);
  const sum = logTerms.reduce((total, term) => total + Math.exp(term - largest), 0);
  return largest + Math.log((sum * step) / (3 * kT));
}
