import { writeFileSync } from "node:fs";
import {
  Molecule,
  emt,
  findBarrier,
  findMechanism,
  gfn2,
  morse,
  relax,
  thermochemistry,
  units,
  vibrations,
  writeXyz,
} from "birkhoff";
import { expect, test } from "vitest";
import { claisen } from "../../examples/claisen.js";
import { logEckartFactor } from "../../src/workflows/rates/eckart.js";
import { birkhoff, counting, expectError, expectNear, scratch } from "../support/checks.js";
import { ethanol } from "../support/molecules.js";
import { adatomHop, chain, fcc, harmonic, rattled, tumbled } from "../support/structures.js";
import { at, hiddenSummit, surface, well } from "../support/surfaces.js";

/** The wavenumber of ω = 1 in the library's units, ħ in them, and Planck's constant in eV·s. */
const [UNIT, HBAR, PLANCK] = [521.4709, 0.064654148, 4.135667662e-15];
const relaxed = async (molecule, potential = gfn2()) =>
  (await relax(molecule, { potential, tolerance: 1e-4 })).molecule;

test("a Morse molecule has one frequency, its closed form, whichever way it lies and whatever its masses", async () => {
  const pair = tumbled(
    new Molecule({ symbols: ["H", "Cl"], masses: [2, 35], positions: [0, 0, 0, 1.3, 0, 0] }),
    1,
  );
  const { frequencies, modes, warnings } = await vibrations(pair, {
    potential: morse({ depth: 4, alpha: 1.9, r0: 1.3 }),
  });
  expectNear(frequencies, [UNIT * Math.sqrt((2 * 4 * 1.9 ** 2) / (70 / 37))], 0.1);
  expectNear(
    modes[0].reduce((sum, value, k) => sum + pair.masses[Math.floor(k / 3)] * value ** 2, 0),
    1,
    1e-12,
  );
  expect(warnings).toEqual([]);
});

test.each([
  ["a molecule", ethanol, gfn2(), 21],
  [
    "a slightly bent line",
    () =>
      tumbled(new Molecule({ symbols: [..."OCO"], positions: [-1.144, 0, 0, 0, 0.004, 0, 1.144, 0, 0] }), 2),
    gfn2(),
    4,
  ],
  ["an atom", () => at(0), gfn2(), 0],
  ["a particle in a field", () => at(0), harmonic(1), 3],
  ["a crystal", () => fcc(["Cu"], 3.6, [1, 1, 2]), emt(), 21],
  ["a slab with frozen atoms", () => adatomHop("Cu", "Cu", 3.6, 2)[0], emt(), 27],
])("%s loses the rigid motions that it has", async (_, make, potential, count) => {
  expect((await vibrations(make(), { potential })).frequencies).toHaveLength(count);
});

test("workers and a checkpoint change no bit, and no call is repeated", async () => {
  const molecule = rattled(ethanol(), 0.02);
  const whole = await vibrations(molecule, { potential: gfn2() });
  expect(whole.warnings).toEqual([expect.stringMatching(/not stationary/)]);
  expect((await vibrations(molecule, { potential: gfn2(), workers: 2 })).frequencies).toEqual(
    whole.frequencies,
  );
  const [potential, checkpoint, crystal] = [
    counting(emt()),
    scratch()("run.chk"),
    fcc(["Cu"], 3.6, [2, 2, 3]),
  ];
  const short = await vibrations(crystal, { potential, checkpoint, maxForceCalls: 200 });
  expect(short).toMatchObject({ converged: false, message: expect.stringMatching(/needs 289 force calls/) });
  await expectError(() => thermochemistry(short), "InputError", /converged result/);
  expect([
    (await vibrations(crystal, { potential, checkpoint, resume: true })).converged,
    potential.calls,
  ]).toEqual([true, 290]);
});

test("argon has the entropy of Sackur and Tetrode, and an oscillator its closed form", async () => {
  const argon = await vibrations(new Molecule({ symbols: ["Ar"], positions: [0, 0, 0] }), {
    potential: gfn2(),
  });
  // 154.846 J/mol/K at 1 bar (CODATA's key values).
  expectNear(
    (1000 * thermochemistry(argon, { pressure: units.bar }).entropy) / units.kJPerMol,
    154.846,
    2e-3,
  );
  const { freeEnergy, model } = thermochemistry(await vibrations(at(0), { potential: harmonic(1) }), {
    temperature: 400,
  });
  const kT = 400 * units.kB;
  expect([model, freeEnergy]).toEqual([
    "harmonic",
    expect.closeTo(3 * kT * Math.log(2 * Math.sinh(HBAR / (2 * kT))), 7),
  ]);
});

test("an isotope lowers the symmetry number, and a free rotor bounds a soft mode's entropy", async () => {
  const water = await relaxed(
    new Molecule({ symbols: [..."OHH"], positions: [0, 0, 0, 0.96, 0, 0, -0.24, 0.93, 0] }),
  );
  const sigma = async () => thermochemistry(await vibrations(water, { potential: gfn2() })).symmetryNumber;
  expect(await sigma()).toBe(2);
  water.masses[2] = 2.014;
  expect(await sigma()).toBe(1);
  const entropies = async (wavenumber) => {
    const modes = await vibrations(at(0), { potential: harmonic((wavenumber / UNIT) ** 2) });
    return [false, true].map((freeRotor) => thermochemistry(modes, { freeRotor }).entropy / 3 / units.kB);
  };
  const [[stiff, stiffRotor], [, softRotor]] = [await entropies(1000), await entropies(5)];
  // Grimme's rotor in SI units, at 5 cm⁻¹.
  const [h, kT] = [6.62607e-34, 1.380649e-23 * 298.15];
  const moment = 1 / ((8 * Math.PI ** 2 * 5 * 2.99792458e10) / h + 1e44);
  expectNear(
    [stiffRotor, softRotor],
    [stiff, 0.5 + Math.log(Math.sqrt(8 * Math.PI ** 3 * moment * kT) / h)],
    1e-3,
  );
});

/** The transmission through Eckart's barrier, by Numerov's integration of Schrödinger's equation, with ħ = m = 1. */
function transmission(E, V1, V2, quantum) {
  const [A, B] = [V1 - V2, (Math.sqrt(V1) + Math.sqrt(V2)) ** 2];
  const width = Math.sqrt((2 * V1 * V2) / B) / quantum;
  const h = width / 100;
  const kSquared = (x) => ((y) => 2 * (E - A * y - B * y * (1 - y)))(1 / (1 + Math.exp(-x / width)));
  const [before, after] = [Math.sqrt(2 * E), Math.sqrt(2 * (E - A))];
  const f = (n) => 1 + (h * h * kSquared(n * h)) / 12;
  const ends = [Math.cos, Math.sin].map((wave) => {
    let [last, now] = [wave(after * h), wave(0)];
    for (let n = 2000; n > -2000; n--)
      [last, now] = [now, ((12 - 10 * f(n)) * now - f(n + 1) * last) / f(n - 1)];
    return [now, (last - now * Math.cos(before * h)) / Math.sin(before * h)];
  });
  return after / before / (((ends[0][0] + ends[1][1]) ** 2 + (ends[1][0] - ends[0][1]) ** 2) / 4);
}

test.each([
  [0.5, 0.5, 0.15, 0.025],
  [0.6, 0.25, 0.2, 0.04],
  [0.03, 0.05, 0.18, 0.025],
])(
  "Eckart's factor for %f and %f eV is the thermal mean of the wave equation's transmission",
  (V1, V2, quantum, kT) => {
    const [threshold, step] = [Math.max(0, V1 - V2), 0.003];
    let flux = 0;
    for (let u = step / 2; u * u < V1 + 20 * kT; u += step)
      flux +=
        2 *
        u *
        step *
        transmission(threshold + u * u, V1, V2, quantum) *
        Math.exp((V1 - threshold - u * u) / kT);
    expectNear(
      [
        Math.exp(logEckartFactor(V1, V2, quantum, kT)) / (flux / kT),
        Math.exp(logEckartFactor(V2, V1, quantum, kT)) / (flux / kT),
      ],
      [1, 1],
      2e-3,
    );
  },
);

test("a particle's rates are the closed forms of Vineyard and Eyring", async () => {
  const potential = surface((x, y, z) => well(x) + (2 + x * x) * y * y + z * z, 1e-5);
  const { prefactor, rate, zeroPointBarrier, imaginaryFrequency, byTemperature } = await findBarrier(
    at(-1),
    at(1),
    { potential, temperature: [300, 20_000] },
  );
  const hertz = HBAR / PLANCK;
  const partition = (squares, kT) =>
    squares.reduce((all, square) => all / (2 * Math.sinh((HBAR * Math.sqrt(square)) / (2 * kT))), 1);
  const kT = 300 * units.kB;
  const eyring = (kT / PLANCK) * Math.exp(-1 / kT) * (partition([4, 2], kT) / partition([8, 6, 2], kT));
  const classical = prefactor * Math.exp(-1 / (20_000 * units.kB));
  expectNear(
    [
      prefactor / (hertz * Math.sqrt(12)),
      rate / eyring,
      imaginaryFrequency / (-2 * UNIT),
      byTemperature[1].rate / classical,
    ],
    [1, 1, 1, 1],
    1e-3,
  );
  expectNear(zeroPointBarrier, 1 + (HBAR / 2) * (2 - Math.sqrt(8) - Math.sqrt(6)), 1e-5);
});

test("forward and reverse rates obey detailed balance, and more temperatures cost no more calls", async () => {
  const [ends, potential] = [await claisen(), gfn2()];
  const [forward, backward] = [
    await findBarrier(...ends, { potential, temperature: 500 }),
    await findBarrier(ends[1], ends[0], { potential, temperature: 500 }),
  ];
  const [before, after] = await Promise.all(
    ends.map(
      async (end) => thermochemistry(await vibrations(end, { potential }), { temperature: 500 }).freeEnergy,
    ),
  );
  expectNear(
    [
      forward.rate / backward.rate / Math.exp((before - after) / (500 * units.kB)),
      forward.reverseRate / backward.rate,
      forward.tunnelling / backward.tunnelling,
    ],
    [1, 1, 1],
    5e-3,
  );
  expect((await findBarrier(...ends, { potential, temperature: [500, 600, 700] })).forceCalls).toBe(
    forward.forceCalls,
  );
  const { rate, steps } = await findMechanism(...ends, { potential, temperature: 500 });
  expectNear([rate / forward.rate, steps[0].rate / forward.rate], [1, 1], 0.02);
});

test("a minimum with an imaginary frequency is pushed along it, and a saddle with two that cannot be mended gives no rate", async () => {
  const summitAtEnds = surface((x, y, z) => well(x) + y * y * (0.5 - x * x) + y ** 4 + z * z);
  const { converged, rate, frames, barrier, energies, saddleIndex } = await findBarrier(at(-1), at(1), {
    potential: summitAtEnds,
    temperature: 300,
  });
  const { frequencies } = await vibrations(frames[0], { potential: summitAtEnds });
  expect([converged, rate > 0, frequencies[0] > 0, barrier]).toEqual([
    true,
    true,
    true,
    energies[saddleIndex] - energies[0],
  ]);
  const [start, end, hidden] = hiddenSummit();
  expect((await findBarrier(start, end, { potential: hidden, temperature: 300 })).message).toMatch(
    /should be a transition state, but has the imaginary frequencies \d+i, \d+i/,
  );
  expect(thermochemistry(await vibrations(at(0), { potential: harmonic(-1) })).warnings).toEqual([
    expect.stringMatching(/3 imaginary.*neither a minimum/),
  ]);
});

test.each([
  [() => findBarrier(at(-1), at(1), { potential: harmonic(1), temperature: [300, 0] }), /above 0.*kelvin/],
  [() => findBarrier(at(-1), at(1), { potential: harmonic(1), temperature: 300, pressure: 0 }), /fixed cell/],
  [() => findMechanism(at(-1), at(1), { potential: harmonic(1), freeRotor: true }), /without `temperature`/],
  [() => vibrations(chain(1001), { potential: harmonic(1) }), /3003 free coordinates.*limit.*3000/],
])("bad input %#", (call, message) => expectError(call, "InputError", message));

test("other units change a summary, and not the JSON", () => {
  const path = scratch();
  writeFileSync(path("ends.xyz"), writeXyz(adatomHop("Cu", "Cu", 3.6, 2)));
  const line = "barrier ends.xyz --potential emt --temperature 300 --units kJ/mol";
  const { barrier, freeEnergyBarrier } = birkhoff(path(), `${line} --json`).json;
  const { stdout } = birkhoff(path(), line);
  for (const energy of [barrier, freeEnergyBarrier])
    expect(stdout).toContain(
      `barrier${energy === barrier ? "                 " : " "}${(energy * 96.48533).toFixed(2)} kJ/mol`,
    );
  expect(birkhoff(path(), "frequencies ends.xyz --potential emt --temperature -5")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/kelvin/),
  });
});
