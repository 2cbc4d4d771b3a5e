import { existsSync, readFileSync } from "node:fs";
import { dihedral, findMechanism, gfn2, relax, vibrations } from "birkhoff";
import { expect, test } from "vitest";
import { withArena } from "../../src/wasm/arena.js";
import { costOfBounds } from "../../src/wasm/bounds.js";
import { boundsOf } from "../../src/workflows/smiles/bounds.js";
import { readReaction } from "../../src/workflows/smiles/read/reaction.js";
import {
  birkhoff,
  centralDifferences,
  counting,
  expectError,
  expectNear,
  scratch,
} from "../support/checks.js";
import { drawn } from "../support/drawn.js";
import { mutated } from "../support/mutate.js";
import { random } from "../support/structures.js";

const potential = gfn2();
const solve = (smiles, options = {}) => findMechanism(smiles, { potential, ...options });

test("the bounds' gradient is their cost's slope", async () => {
  const [side] = readReaction("C/C=C/[C@H](O)F>>C/C=C/[C@H](O)F").sides;
  const next = random(1);
  const x = Array.from({ length: 4 * side.atoms.length }, () => 4 * next());
  withArena((arena) => {
    const [cost, point, gradient] = [
      costOfBounds(arena, boundsOf(side)),
      arena.vector(x.length),
      arena.vector(x.length),
    ];
    const slopes = centralDifferences((at) => cost(gradient, point.set(at), 0.3), x);
    cost(gradient, point.set(x), 0.3);
    expectNear(gradient.data, slopes, 1e-5);
  });
});

test("a Diels–Alder reaction goes over one saddle, from the lowest conformer and from the separate molecules", async () => {
  const result = await solve("C=CC=C.C=C>>C1=CCCCC1");
  const { frames, steps, saddleIndex, saddleEnergy } = result;
  expect([result.converged, steps.length, steps[0].formed.length, steps[0].broken]).toEqual([true, 1, 2, []]);
  expect(
    [...(await vibrations(frames[saddleIndex], { potential })).frequencies].filter(
      (frequency) => frequency < 0,
    ),
  ).toHaveLength(1);
  const twist = (frame) => Math.cos(dihedral(...frame.atoms.slice(0, 4)));
  expect([twist(frames[0]) < -0.9, twist(frames[saddleIndex]) > 0.9]).toEqual([true, true]);
  const energyOf = async (smiles, seed) => (await relax(await drawn(smiles, seed), { potential })).energy;
  const diene = Math.min(...(await Promise.all([0, 1, 2, 3].map((seed) => energyOf("C=CC=C", seed)))));
  expectNear(result.separatedBarrier, saddleEnergy - diene - (await energyOf("C=C", 0)), 1e-4);
});

test("map numbers make a reaction of an exchange, the charge is the SMILES's, and each molecule alone has its own", async () => {
  const smiles = "[Cl-:1].C[Cl:2]>>[Cl:1]C.[Cl-:2]";
  const [plain, told] = [
    await solve(smiles, { temperature: 300 }),
    await solve(smiles, { potential: gfn2({ charge: -1 }) }),
  ];
  expect([plain.converged, plain.charge, plain.spin]).toEqual([true, -1, 0]);
  expectNear([plain.reverseBarrier, told.separatedBarrier], [plain.barrier, plain.separatedBarrier], 1e-3);
  // Two molecules lose entropy as they meet.
  expect(plain.separatedFreeEnergyBarrier - plain.separatedBarrier).toBeGreaterThan(0.15);
});

test("map numbers and isotopes are obeyed", async () => {
  const changed = async (smiles) =>
    (await solve(smiles, { attempts: 1 })).steps.flatMap(({ formed }) => formed).length;
  expect([await changed("[OH:1]C=[O:2]>>[O:1]=C[OH:2]"), await changed("[2H]OC=C>>[2H]CC=O")]).toEqual([
    1, 1,
  ]);
});

test("stated stereochemistry decides the product of a ring opening", async () => {
  // Conrotation takes the cis ring to the E,Z diene, and the trans ring to the E,E one.
  for (const [smiles, cisBonds] of [
    ["C[C@@H]1C=C[C@@H]1C>>C/C=C\\C=C\\C", 1],
    ["C[C@@H]1C=C[C@H]1C>>C/C=C/C=C/C", 0],
  ]) {
    const { frames, steps, barrier } = await solve(smiles, { attempts: 1 });
    const carbons = frames.at(-1).atoms.filter(({ symbol }) => symbol === "C");
    expect([
      steps.length,
      barrier < 2,
      [0, 2].filter((k) => Math.cos(dihedral(...carbons.slice(k, k + 4))) > 0).length,
    ]).toEqual([1, true, cisBonds]);
  }
});

test("a degenerate Cope rearrangement takes the chair, through its shallow intermediate", async () => {
  expect((await solve("[CH2:1]=CCCC=[CH2:2]>>C=C[CH2:1][CH2:2]C=C", { attempts: 1 })).converged).toBe(true);
});

test("a run repeats, on any number of workers, and counts its calls", async () => {
  const facts = ({ frames, forceCalls, attempts }) => [
    frames.map(({ positions }) => positions),
    forceCalls,
    attempts,
  ];
  const options = { attempts: 3, seed: 4 };
  const alone = await solve("CC=O>>C=CO", options);
  expect(facts(await solve("CC=O>>C=CO", { ...options, workers: 2 }))).toEqual(facts(alone));
  const counted = counting(potential);
  expect((await solve("C=O>>[H][H].[C-]#[O+]", { potential: counted, attempts: 2 })).forceCalls).toBe(
    counted.calls,
  );
});

test.each([30, 100, 160])("a budget of %i calls is kept", async (maxForceCalls) => {
  const { forceCalls, converged, message } = await solve("CC=O>>C=CO", { maxForceCalls, temperature: 300 });
  expect([forceCalls <= maxForceCalls, converged, message]).toEqual([
    true,
    false,
    expect.stringMatching(/maxForceCalls/),
  ]);
});

test("a route without a barrier is taken before one with a barrier", async () => {
  expect((await solve("[OH-].CCl>>CO.[Cl-]")).barrierless).toBe(true);
});

test("the command writes a report with the reaction drawn, and resumes from its checkpoints", () => {
  const path = scratch();
  const line = "mechanism CC=O>>C=CO --potential gfn2 --json --checkpoint run.chk --resume";
  const first = birkhoff(path(), `${line} --report a.html -o a.sdf`);
  expect([first.status, first.json.smiles, existsSync(path("run.chk.1"))]).toEqual([0, "CC=O>>C=CO", true]);
  expect(readFileSync(path("a.html"), "utf8")).toMatch(/"drawing":\[\["\\u003csvg/);
  expect(birkhoff(path(), line).json.barrier).toBe(first.json.barrier);
  expect(birkhoff(path(), "mechanism C=CC=C.C=C --potential gfn2").stderr).toMatch(/in quotes/);
});

test.each([
  ["C=CC(=C.C=C>>C1=CCCCC1", /character 5 .*branch is never closed/],
  ["C=CC=C.C=C>>C1=CCCCC", /character 14 .*ring 1 is never closed/],
  ["C==C>>CC", /character 3 .*cannot stand here/],
  ["CC>>C[Xx]", /character 6 .*Xx is no element/],
  ["HCl>>ClH", /character 1 .*go in brackets/],
  ["C=C + C=C>>C1CCC1", /character 4 /],
  ["CC", /reactants>>products/],
  ["CC>O(>CC", /character 5 /],
  ["CC>>", /each side needs a molecule/],
  ["C(=O)(=O)=O>>C(=O)(=O)=O", /C has 6 bonds/],
  ["CCO>>C=C", /the reactants have 1 O, 2 H more/],
  ["[OH-]>>[OH]", /have -1 and the products 0/],
  ["CCO>>OCC", /same molecules/],
  ["C[C@H](N)O>>C[C@@H](O)N", /same molecules/],
  ["[CH3:1]C=O>>C=C[OH:1]", /map number 1 is C in the reactants, and O in the products/],
  ["[CH3:1][CH:1]=O>>C=CO", /stands twice/],
  [`${"C".repeat(60)}>>${"C".repeat(60)}`, /182 atoms, and the limit is 150/],
  ["C".repeat(1e5), /limit of 10000 characters/],
])("bad SMILES %# names its cause", (smiles, message) =>
  expectError(() => solve(smiles), "InputError", message),
);

test("a potential with another charge is refused", () =>
  expectError(
    () => solve("CC=O>>C=CO", { potential: gfn2({ charge: 1 }) }),
    "InputError",
    /has the charge 0, but the potential was given 1/,
  ));

test("a mutated SMILES is read, or gets an InputError", async () => {
  const sound = Buffer.from("C[C@H](Cl)/C=C/c1cc[nH]c1.[Br-:1]>>C[C@@H]([Br:1])/C=C/c1cc[nH]c1.[Cl-]");
  for (let seed = 1; seed <= 400; seed++)
    await (async () => readReaction(mutated(sound, random(seed)).toString()))().catch((error) =>
      expect(error.name).toBe("InputError"),
    );
});

test("a potential that always fails is blamed, and not the SMILES", () =>
  expectError(
    () => solve("CC=O>>C=CO", { potential: { evaluate: () => ({ energy: NaN }) } }),
    "PotentialError",
    /NaN as the energy/,
  ));
