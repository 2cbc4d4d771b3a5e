// The answer that a chemist meant: routes, references, profiles, and reactions without a barrier.
import { readFileSync } from "node:fs";
import {
  Molecule,
  findBarrier,
  findMechanism,
  gfn2,
  parseStructures,
  relax,
  setDihedral,
  thermochemistry,
  units,
  vibrations,
  writeXyz,
} from "birkhoff";
import { writeStructures } from "birkhoff/node";
import { expect, test } from "vitest";
import { selectAtoms } from "../../src/molecule/select.js";
import { largestClimb } from "../../src/workflows/mechanism/chain.js";
import { mappingsOf } from "../../src/workflows/smiles/mappings.js";
import { readReaction } from "../../src/workflows/smiles/read/reaction.js";
import { withReferences } from "../../src/workflows/smiles/references.js";
import { routesOf } from "../../src/workflows/smiles/routes.js";
import { birkhoff, expectNear, scratch } from "../support/checks.js";
import { drawn } from "../support/drawn.js";

const potential = gfn2();
const solve = (smiles, options = {}) => findMechanism(smiles, { potential, ...options });
const relaxed = async (molecule) => (await relax(molecule, { potential })).molecule;
const KCAL = units.kcalPerMol;

test("a water between the arrows relays the proton, and the direct shift is given as a rival", async () => {
  const { steps, barrier, rivals, warnings, productSmiles } = await solve("NC=O>O>N=CO");
  expect([steps.length, steps[0].formed.length, warnings, productSmiles]).toEqual([1, 2, [], "N=CO.O"]);
  expect(steps[0].description).toMatch(/moves H\d+ from N0 to O3; moves H\d+ from O3 to O2/);
  expect(Math.max(...rivals.map((rival) => rival.barrier))).toBeGreaterThan(barrier + 15 * KCAL);
});

test("a carboxylic acid relays through either oxygen, and two waters in a row", () => {
  const relays = (smiles) => mappingsOf(readReaction(smiles).sides).likely.map((mapping) => mapping.relays);
  expect([relays("CC=O.OC=O>>C=CO.OC=O"), relays("CC=O.O.O>>C=CO.O.O").includes(2)]).toEqual([
    [0, 1, 1],
    true,
  ]);
});

test("a molecule on both sides that takes no part is named", async () => {
  expect((await solve("[C-]#[NH+].N#N>>C#N.N#N", { attempts: 1 })).warnings).toEqual([
    expect.stringMatching(/^N#N took no part/),
  ]);
});

test("every spelling of a reaction, and its reverse, gets the same routes", () => {
  const strains = (smiles) =>
    mappingsOf(readReaction(smiles).sides)
      .likely.flatMap(({ sides }) => routesOf(sides, 0)[0].strain)
      .sort();
  const first = strains("C=CCOC=C>>C=CCCC=O");
  for (const smiles of ["O(C=C)CC=C>>O=CCCC=C", "C(C=O)CC=C>>C(OC=C)C=C"])
    expectNear(strains(smiles), first, 1e-9);
});

test("a reactant has one energy, whatever its product and spelling", async () => {
  const [one, other] = [
    await solve("CCC=O>>CC=CO", { attempts: 1 }),
    await solve("O=CCC>>CC.[C-]#[O+]", { attempts: 1 }),
  ];
  expectNear(one.energies[0], other.energies[0], 2e-3);
});

test("two radicals that fall together are an answer, with the energy between the relaxed molecules", async () => {
  const result = await solve("[CH3].[OH]>>CO", { temperature: 298 });
  const energies = [];
  for (const smiles of ["[CH3]", "[OH]", "CO"]) {
    const molecule = await drawn(smiles);
    molecule.info.delete("spin");
    energies.push((await relaxed(molecule)).info.get("energy"));
  }
  expect(result).toMatchObject({
    converged: true,
    barrierless: true,
    barrier: 0,
    steps: [],
    productSmiles: "CO",
  });
  expect([result.barrierlessSteps[0].formed, result.warnings]).toEqual([
    [[0, 1]],
    [expect.stringMatching(/often lose a small barrier/)],
  ]);
  expectNear(result.reactionEnergy, energies[2] - energies[0] - energies[1], 1e-3);
  expect(result.reactionFreeEnergy).toBeGreaterThan(result.reactionEnergy + 5 * KCAL);
});

test("the command exits with 0 for a reaction without a barrier, and for its reverse", () => {
  const [down, up] = ["N.B>>[NH3+][BH3-]", "[NH3+][BH3-]>>N.B"].map((smiles) =>
    birkhoff(scratch()(), `mechanism ${smiles} --potential gfn2 --json`),
  );
  expect([down.status, down.json.barrierless, down.json.energySpan, up.status]).toEqual([0, true, 0, 0]);
  expectNear(
    [up.json.reactionEnergy, up.json.energySpan],
    [-down.json.reactionEnergy, -down.json.reactionEnergy],
    1e-3,
  );
});

test("separate molecules far above their complex are a fault, and no number", async () => {
  const { sides } = mappingsOf(readReaction("C=C.Cl>>CCCl").sides).likely[0];
  const [route] = routesOf(sides, 0);
  const numbers = sides[0].atoms.map(({ number }) => number);
  const points = route.ends.map((positions) => ({
    molecule: new Molecule({ numbers, positions }),
    energy: 0,
  }));
  const chain = { converged: true, points, others: [], rivals: [], warnings: [] };
  const { apart, chain: checked } = await withReferences(
    { route, chain },
    { apart: async () => ({ ...points[0], energy: 9 }) },
  );
  expect([apart[0], checked.warnings]).toEqual([
    undefined,
    [expect.stringMatching(/reactants lie 9 eV above their complex/)],
  ]);
});

test("the energy span is the largest climb from any minimum to a later saddle", () => {
  const span = (levels) => largestClimb(levels, (index) => index % 2 === 1);
  expect([span([0, 2, -50, -30, -60]), span([0, 5, 3, 9, -90]), span([0, 9, -1, 7, -5])]).toEqual([
    [2, 3],
    [0, 3],
    [0, 1],
  ]);
});

test("the rate past a deep intermediate is that of leaving it, and the profile has one zero", async () => {
  const result = await solve("C=[PH3].CC=O>>CC=C.O=[PH3]", { temperature: 298, attempts: 2 });
  const { profile, energies, energySpan, freeEnergyBarrier } = result;
  expectNear(
    profile.map(({ energy }) => energy),
    energies.map((energy) => energy - energies[0]),
    1e-12,
  );
  const climbs = (key) =>
    profile.flatMap((top) =>
      top.kind === "saddle" ? profile.slice(0, top.index).map((from) => top[key] - from[key]) : [],
    );
  expectNear(
    [energySpan, freeEnergyBarrier],
    ["energy", "freeEnergy"].map((key) => Math.max(...climbs(key))),
    1e-9,
  );
  expect(profile.some(({ smiles }) => /1/.test(smiles ?? ""))).toBe(true);
});

test("an exchange of like atoms has the rate of the same exchange between isotopes", async () => {
  const [like, isotopes] = [
    await solve("[35Cl-:1].C[35Cl:2]>>[35Cl:1]C.[35Cl-:2]", { temperature: 298, attempts: 1 }),
    await solve("[35Cl-].C[37Cl]>>[35Cl]C.[37Cl-]", { temperature: 298, attempts: 1 }),
  ];
  expectNear(like.rate / isotopes.rate, 1, 0.02);
  expect(like.steps[0].description).toBe("forms Cl:1–C1; breaks C1–Cl:2");
});

/** Relaxed, with a torsion set in degrees. */
async function twistedTo(smiles, atoms, degrees) {
  const molecule = await drawn(smiles, 0);
  setDihedral(...atoms.map((atom) => molecule.atomAt(atom)), degrees * units.degree);
  return relaxed(molecule);
}

test("a chiral saddle between achiral minima counts with its mirror image", async () => {
  const [start, end] = [
    await twistedTo("O=COC", [0, 1, 2, 3], 0),
    await twistedTo("O=COC", [0, 1, 2, 3], 180),
  ];
  const result = await findBarrier(start, end, { potential, temperature: 300 });
  const free = async (frame) =>
    thermochemistry(await vibrations(frame, { potential }), { temperature: 300 }).freeEnergy;
  const single = (await free(result.saddle)) - (await free(result.frames[0]));
  expectNear(result.freeEnergyBarrier, single - units.kB * 300 * Math.LN2, 1e-3);
});

test("a torsion is tried both ways round, and its step says which way it goes", async () => {
  // The short way between the two gauche forms passes the syn saddle. The long way is lower.
  const [start, end] = [
    await twistedTo("ClCCCl", [0, 1, 2, 3], 65),
    await twistedTo("ClCCCl", [0, 1, 2, 3], -65),
  ];
  const { steps, rivals, barrier } = await findMechanism(start, end, { potential });
  expect([steps.length, rivals[0].barrier > barrier]).toEqual([2, true]);
  expect([steps[0].description, rivals[0].description]).toEqual([
    expect.stringMatching(/^turns C1–C2 from \d+° through 1\d\d° to/),
    expect.stringMatching(/through −?0°/),
  ]);
});

test("like hydrogens that are listed in another order are relabelled, but an isotope keeps its place", async () => {
  const [start, gauche] = [
    await twistedTo("CCCC", [0, 1, 2, 3], 180),
    await twistedTo("CCCC", [0, 1, 2, 3], 65),
  ];
  const [a, b] = gauche.atoms.filter(
    ({ symbol, position }) =>
      symbol === "H" && Math.hypot(...position.map((x, k) => x - gauche.atoms[1].position[k])) < 1.3,
  );
  const end = selectAtoms(gauche, [
    gauche.atoms.map(({ index }) => (index === a.index ? b.index : index === b.index ? a.index : index)),
  ]);
  const { barrier, warnings } = await findBarrier(start, end, { potential });
  expect([barrier < 4 * KCAL, warnings]).toEqual([true, []]);
  for (const molecule of [start, end]) molecule.masses[a.index] = 2.014;
  expect((await findBarrier(start, end, { potential, maxForceCalls: 12 })).warnings).toContainEqual(
    expect.stringMatching(/C1 has the other handedness/),
  );
});

test("a saddle is handed on as a transition-state job, and a minimum as an optimisation, with the charge and spin", async () => {
  const path = scratch();
  const { frames, saddleIndex } = await solve("[Cl-:1].C[Cl:2]>>[Cl:1]C.[Cl-:2]", { attempts: 1 });
  frames[0].masses[2] = 36.965903;
  await writeStructures(path("steps.xyz"), frames);
  for (const [name, saddleJob] of [
    ["gjf", /Opt=\(TS/],
    ["inp", /OptTS/],
  ]) {
    for (const frame of [0, saddleIndex]) {
      expect(birkhoff(path(), `convert steps.xyz a.${name} --frame ${frame}`)).toMatchObject({
        status: 0,
        stderr: "",
      });
      const text = readFileSync(path(`a.${name}`), "utf8");
      const [read] = parseStructures(text, { name: `a.${name}` });
      expect([saddleJob.test(text), read.info.get("charge"), read.info.get("multiplicity")]).toEqual([
        frame > 0,
        -1,
        1,
      ]);
      expectNear([read.positions, read.masses], [frames[frame].positions, frames[frame].masses], 1e-6);
    }
    await writeStructures(path(`all.${name}`), frames);
    expect(parseStructures(readFileSync(path(`all.${name}`)), { name: `all.${name}` })).toHaveLength(
      frames.length,
    );
  }
  expect(writeXyz(await relaxed(frames[saddleIndex]))).not.toMatch(/transition_state/);
});

test("a 6-endo cyclisation comes out in one step, or with a warning that a lower route may exist", async () => {
  const { steps, warnings } = await findMechanism("C=CCCC[CH2]>>C1CC[CH]CC1", { potential: gfn2() });
  expect(steps.length === 1 || /A lower route may exist/.test(warnings.join())).toBe(true);
}, 120_000);
