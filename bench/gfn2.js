// GFN2-xTB against libxtb, which runs in its own process at its default accuracy.
import { gfn2 } from "birkhoff";
import { LIBXTB, plainOf } from "../test/support/libxtb.ts";
import { alanineHelix, caffeine, ethanol } from "../test/support/molecules.ts";
import { python } from "../test/support/peers.ts";
import { rattled } from "../test/support/structures.ts";
import { inTurns, ratio, seconds } from "./measure.js";

/** Each warm call starts from the last, and each coordinate lies up to this far from its mean, in Å. */
const SPREAD = 0.02;

const PEER = `${LIBXTB}
import itertools
xtb, turns = Xtb(given["frames"][0]), itertools.cycle(given["frames"])
xtb.at(next(turns)["positions"])
answer(seconds(lambda: (xtb if given["warm"] else xtb.cold()).at(next(turns)["positions"])))`;

function once(work) {
  const started = performance.now();
  work();
  return (performance.now() - started) / 1000;
}

export async function gfn2Calls() {
  const molecules = {
    ethanol: ethanol(),
    caffeine: caffeine(),
    "Ala₄": alanineHelix(4),
    "Ala₁₀": alanineHelix(10),
    "Ala₃₀": alanineHelix(30),
  };
  for (const [name, molecule] of Object.entries(molecules)) {
    const frames = [1, 2, 3, 4, 5].map((seed) => rattled(molecule, SPREAD, seed));
    const potential = gfn2();
    let [turn, { guess }] = [0, potential.evaluate(frames[0])];
    for (const warm of [false, true]) {
      const call = () => ({ guess } = potential.evaluate(frames[++turn % 5], warm ? guess : undefined));
      const large = molecule.atomCount > 200;
      const times = await inTurns(
        () => (large ? once(call) : seconds(call, { iterations: 3 })),
        () => python(PEER, { frames: frames.map(plainOf), warm }),
        large ? 1 : 2,
      );
      ratio(`GFN2 call, ${name}, ${molecule.atomCount} atoms, ${warm ? "warm" : "cold"}`, "libxtb", times);
    }
  }
}
