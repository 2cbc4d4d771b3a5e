import { findMechanism, gfn2 } from "birkhoff";
import { expect, test } from "vitest";
import { halfOf } from "../support/barrier-sets.js";
import { linksConfirmed } from "../support/confirm.js";
import { drawn } from "../support/drawn.js";
import { areSpecies, joinsItsSides, looseSmiles, mappedAsWell, scoreSmiles } from "../support/smiles-sets.js";

const STEREO =
  String.raw`C[C@H](N)O C[C@@H](N)O [C@H](C)(N)O N[C@]([H])(C)O [2H][C@H](C)O F[C@](Cl)(Br)I C/C=C/C C/C=C\C [H]/C(C)=C/F
  F/C(Cl)=C(/Br)I C/C=N\O [H]/N=C/C [H]/N=C\C C/N=N\C C[S@](=O)CC C[C@H]1CC[C@@H](C)CC1 C1CCC/C=C/CC1 [C@H]12CCCC[C@H]1CCCC2
  [C@:1]([H:5])([CH3:2])([NH2:3])[OH:4] C/C=C/C=C\C C[C@@]12CC[C@@H](C1)C(C)(C)C2=O`.split(/\s+/);

test("RDKit finds the stated stereochemistry in each embedding, and not in a mirror image", async () => {
  const pairs = await Promise.all(
    STEREO.flatMap((smiles) => [0, 1, 2, 3].map(async (seed) => [smiles, await drawn(smiles, seed)])),
  );
  const verdicts = areSpecies([...pairs, [STEREO[1], pairs[0][1]]]);
  expect([pairs.filter((_, k) => !verdicts[k]).map(([smiles]) => smiles), verdicts.at(-1)]).toEqual([
    [],
    false,
  ]);
});

test("no mapping of the set changes more bonds than its listed one", async () => {
  expect(await mappedAsWell(looseSmiles())).toBe(100);
});

test("some of the regression half are joined between the right species, mostly as low as listed", async () => {
  const { joined, low } = await scoreSmiles(
    halfOf(looseSmiles(), "regression").filter((_, k) => k % 8 === 0),
    1,
  );
  expect([joined.length >= 6, low >= 6]).toEqual([true, true]);
  expect(linksConfirmed(joined).filter((right) => !right).length).toBeLessThanOrEqual(1);
});

test("an anion's substitution inverts its centre, and a radical closes its ring", async () => {
  const results = [];
  for (const smiles of ["C[C@H](Cl)CC.[Br-]>>C[C@@H](Br)CC.[Cl-]", "C=CCCC[CH2]>>[CH2]C1CCCC1"])
    results.push(await findMechanism(smiles, { potential: gfn2() }));
  expect([
    joinsItsSides(results),
    results.map(({ charge, spin, steps }) => [charge, spin, steps.length]),
  ]).toEqual([
    [true, true],
    [
      [-1, 0, 1],
      [0, 1, 1],
    ],
  ]);
});
