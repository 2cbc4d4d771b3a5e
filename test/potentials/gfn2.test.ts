import { readFileSync, writeFileSync } from "node:fs";
import { Molecule, findBarrier, findTrajectory, gfn2, readXyz, relax, runDynamics, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { claisen } from "../../examples/claisen.js";
import { birkhoff, centralDifferences, expectError, expectNear, scratch } from "../support/checks.js";
import { alanineHelix, caffeine, ethanol } from "../support/molecules.js";
import { adatomHop, chain, fcc, moved, rattled, shuffled, tumbled } from "../support/structures.js";

const build = (symbols, positions) => new Molecule({ symbols: symbols.split(" "), positions });
const water = () => build("O H H", [0, 0, 0, 0, 0, 0.96, 0.93, 0, -0.24]);
const pair = (symbols, r) => build(symbols, [0, 0, 0, r, 0, 0]);
const withComment = (comment, rows = "O 0 0 0\nH 0.97 0 0") =>
  readXyz(`${rows.split("\n").length}\n${comment}\n${rows}\n`)[0];

const CASES = {
  "water along the axes": [water(), {}],
  "a distorted ethanol": [rattled(ethanol(), 0.15), {}],
  "its radical cation": [rattled(ethanol(), 0.1), { charge: 1 }],
  "HOCl in a plane of the axes": [build("O Cl H", [0, 0, 0, 1.7, 0, 0, -0.2, 0.95, 0]), {}],
  "a square platinum complex": [
    build("Pt Cl Cl Br I", [0, 0, 0, 2.3, 0, 0, 0, 2.3, 0, -2.4, 0, 0, 0, -2.6, 0]),
    { charge: -2 },
  ],
  "a high-spin iron fluoride": [build("Fe F F", [0, 0, 0, 1.8, 0.2, 0, -1.7, 0, 0.3]), { spin: 4 }],
  "a stretched bond, with fractional occupations": [pair("H H", 3.5), {}],
};

test.each(Object.entries(CASES))("forces are minus the energy's gradient: %s", (_, [molecule, options]) => {
  const potential = gfn2(options);
  const energyAt = (positions) => -potential.evaluate(Object.assign(molecule.copy(), { positions })).energy;
  expectNear(
    potential.evaluate(molecule).forces,
    centralDifferences(energyAt, molecule.positions, 1e-4),
    3e-5,
  );
});

test.each(Object.entries(CASES))("turning and reordering change nothing: %s", (_, [molecule, options]) => {
  const invariants = (one) => {
    const { energy, forces, charges } = gfn2(options).evaluate(one);
    return [1e3 * energy, Math.hypot(...forces), charges.sort()];
  };
  expectNear(invariants(tumbled(shuffled(molecule, 1), 2)), invariants(molecule), 3e-5);
});

test("water has the energy, charges, dipole and bond orders that xtb 6.5.1 gives it", () => {
  const { energy, charges, dipole, bondOrders } = gfn2().evaluate(water());
  expectNear(
    [energy / 27.21138505, charges[0], Math.hypot(...dipole) / 0.52917726, bondOrders[1]],
    [-5.0703831, -0.56299, 0.894119, 0.920368],
    2e-5,
  );
});

test("molecules far apart have the sum of their energies", () => {
  const [first, second] = [ethanol(), water()];
  const both = new Molecule({
    numbers: [...first.numbers, ...second.numbers],
    positions: [...first.positions, ...second.positions.map((x) => x + 200)],
  });
  const energyOf = (molecule) => gfn2().evaluate(molecule).energy;
  expectNear(energyOf(both), energyOf(first) + energyOf(second), 1e-6);
});

test("a guess changes the answer only within the SCF's tolerance, and no earlier call changes a bit", () => {
  const [potential, molecule] = [gfn2(), caffeine()];
  const cold = potential.evaluate(molecule);
  const { guess } = potential.evaluate(rattled(molecule, 0.05));
  const warm = potential.evaluate(molecule, guess);
  expectNear([warm.energy, warm.forces], [cold.energy, cold.forces], 2e-5);
  potential.evaluate(alanineHelix(3));
  expect([potential.evaluate(molecule, guess), potential.evaluate(molecule)]).toEqual([warm, cold]);
  expectNear(
    potential.evaluate(
      molecule,
      guess.map(() => 1e6),
    ).energy,
    cold.energy,
    1e-8,
  );
});

test("a gap that closes during the SCF still gets Fermi's occupations", () => {
  // Along this stretch the gap falls from wide to nothing. Each guess comes from a point at which it is wider.
  const potential = gfn2();
  for (let r = 2, { guess } = potential.evaluate(pair("Li F", 1.6)); r < 7; r += 0.25) {
    const warm = potential.evaluate(pair("Li F", r), guess);
    expectNear(warm.energy, potential.evaluate(pair("Li F", r)).energy, 1e-7);
    guess = warm.guess;
  }
});

test.each([
  ["sodium chloride at 18 Å", pair("Na Cl", 18)],
  ["hydrogen fluoride at 10 Å", pair("H F", 10)],
  ["eight iron atoms", rattled(fcc(["Fe"], 3.8, [1, 1, 2], false), 0.2, 2)],
])("the SCF holds up on %s", (_, molecule) => {
  const potential = gfn2();
  const { forces, guess } = potential.evaluate(molecule);
  const energyAt = ([x]) => -potential.evaluate(moved(molecule, 0, [x]), guess).energy;
  expectNear(forces[0], centralDifferences(energyAt, [0], 1e-3), 1e-4);
});

test("dynamics has no drift in energy", async () => {
  const { totalEnergies } = await runDynamics(rattled(ethanol(), 0.05), {
    potential: gfn2(),
    timeStepFs: 0.25,
    steps: 4000,
  });
  const mean = (from) => totalEnergies.subarray(from, from + 1000).reduce((sum, value) => sum + value) / 1000;
  expectNear(mean(3000), mean(0), 1e-4);
});

test("workers and checkpoints change no bit of a barrier or a trajectory", async () => {
  const ends = await claisen();
  const options = { potential: gfn2(), checkpoint: scratch()("run.chk") };
  const whole = await findBarrier(...ends, { potential: gfn2() });
  expect(whole).toMatchObject({ converged: true, charge: 0, spin: 0 });
  await findBarrier(...ends, { ...options, maxForceCalls: 30 });
  expect((await findBarrier(...ends, { ...options, resume: true, workers: 2 })).frames).toEqual(whole.frames);
  for (const method of ["global", "birkhoff"]) {
    const [one, three] = await Promise.all(
      [1, 3].map((workers) =>
        findTrajectory(water(), moved(water(), 1, [0.2]), {
          potential: gfn2(),
          energy: -130,
          nodes: 6,
          method,
          workers,
        }),
      ),
    );
    expect([one.converged, three.frames]).toEqual([true, one.frames]);
  }
});

test("a minimum that only a guess sustains is searched again from a cold start, or warned of", async () => {
  // Two solutions, each a well. A guess keeps its own, and a cold start takes the one that `coldAt` names.
  const wells = (coldAt) => ({
    guessLength: 1,
    evaluate({ positions: [x] }, [centre] = [coldAt(x)]) {
      return {
        energy: (x - centre) ** 2,
        forces: Float64Array.of(2 * (centre - x), 0, 0),
        guess: Float64Array.of(centre),
      };
    },
  });
  const settled = await relax(build("H", [0, 0, 0]), { potential: wells((x) => (x < 0.5 ? 1 : 2)) });
  expect([settled.molecule.positions[0], settled.warnings]).toEqual([expect.closeTo(2, 3), []]);
  const torn = await relax(build("H", [0, 0, 0]), { potential: wells((x) => (x < 0.5 || x > 1.5 ? 1 : 2)) });
  expect(torn.warnings).toEqual([expect.stringMatching(/several solutions/)]);
});

test.each([
  ["", {}, 0, 1],
  ["charge=-1", {}, -1, 0],
  ["charge=-1 spin=1", {}, -1, 0],
  ["charge=-1 spin=2", {}, -1, 2],
  ["charge=-1 spin=3", {}, -1, 2],
  ["spin=2", {}, 0, 1],
  ["Charge=1 Multiplicity=3", {}, 1, 2],
  ["hydroxide, charge = -1, mult = 1", {}, -1, 0],
  ["charge=-1 spin=3", { charge: 0 }, 0, 1],
  ["charge=-1", { spin: 2 }, -1, 2],
])(
  "the comment %j with the options %j means the charge %i and %i unpaired",
  async (comment, options, charge, spin) => {
    const molecule = withComment(comment);
    expect(gfn2(options).evaluate(molecule).energy).toBe(
      gfn2({ charge, spin }).evaluate(withComment("")).energy,
    );
    const result = await relax(molecule, { potential: gfn2(options) });
    expect(result).toMatchObject({ charge, spin });
    expectNear(gfn2().evaluate(readXyz(writeXyz(result.molecule))[0]).energy, result.energy, 1e-6);
  },
);

test.each([
  [() => gfn2().evaluate(fcc(["Cu"], 3.6, [1, 1, 1])), "InputError", /is periodic/],
  [() => gfn2().evaluate(pair("U O", 1.8)), "InputError", /atom 0 is U.*H to Rn/],
  [
    () => gfn2({ spin: 1 }).evaluate(water()),
    "InputError",
    /even number of electrons.*1 cannot be the unpaired/,
  ],
  [() => gfn2({ spin: 4 }).evaluate(pair("H H", 0.7)), "InputError", /2 valence electrons into 2 orbitals/],
  [
    () => gfn2({ charge: -4 }).evaluate(pair("H H", 0.7)),
    "InputError",
    /6 valence electrons into 2 orbitals/,
  ],
  [() => gfn2({ charge: 0.5 }), "InputError", /charge must be a whole number/],
  [() => gfn2().evaluate(withComment("charge=minus")), "InputError", /its charge must be a whole number/],
  [() => gfn2().evaluate(withComment("uhf=1 multiplicity=4")), "InputError", /gives its spin twice/],
  [() => gfn2().evaluate(chain(1002)), "InputError", /1002 atoms, over the limit of 1000/],
  [() => gfn2().evaluate(chain(700)), "InputError", /2800 basis functions, over the limit/],
  [() => gfn2().evaluate(pair("C C", 1e-3)), "PotentialError", /too close/],
  [
    // Which of these clusters fail turns on the last bits, but most do.
    () =>
      [2, 3, 4, 6, 7, 8, 9].map((seed) =>
        gfn2().evaluate(rattled(fcc(["W"], 3.6, [1, 1, 2], false), 0.2, seed)),
      ),
    "PotentialError",
    /SCF did not converge/,
  ],
  [
    () =>
      findBarrier(withComment("charge=-1"), moved(withComment("charge=0"), 1, [1]), { potential: gfn2() }),
    "InputError",
    /the charge -1 and 0 unpaired.*the charge 0 and 1/,
  ],
])("bad input %#", expectError);

test("the command states the charge and spin, gives the properties, and suggests a potential", () => {
  const path = scratch();
  writeFileSync(path("ion.xyz"), writeXyz(withComment("charge=-1")));
  writeFileSync(path("slab.xyz"), writeXyz(adatomHop()[0]));
  const { json } = birkhoff(path(), "energy ion.xyz --potential gfn2 --json");
  expect(json).toMatchObject({
    charge: -1,
    spin: 0,
    dipole: { length: 3 },
    bondOrders: [[0, 1, expect.closeTo(1, 1)]],
  });
  expectNear(json.charges[0] + json.charges[1], -1, 1e-10);
  expect(birkhoff(path(), "relax ion.xyz --potential gfn2:charge=0 -o radical.xyz").stdout).toMatch(
    /charge 0, 1 unpaired/,
  );
  expect(readFileSync(path("radical.xyz"), "utf8")).toMatch(/charge=0 spin=1/);
  expect(birkhoff(path(), "relax ion.xyz")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/try --potential gfn2;/),
  });
  expect(birkhoff(path(), "relax slab.xyz").stderr).toMatch(/try --potential emt;/);
});
