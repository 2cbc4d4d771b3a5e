// How the searches do on a set of reactions, for the peer tests and the benchmarks.
import { findBarrier, findMechanism, findSaddle } from "birkhoff";
import { random } from "./structures.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

async function each(cases, solve) {
  const results = [];
  for (const [k, one] of cases.entries()) results.push({ ...(await solve(one, k)), one });
  return results;
}

/** A barrier is right if it has the listed saddle, or another that verifying shows to join the ends. */
export async function scoreBarriers(cases) {
  const results = await each(cases, async ({ start, end, potential, saddle, within }) => {
    const result = await findBarrier(start, end, { potential });
    const listed = Math.abs(result.saddleEnergy - saddle) < within;
    const verified = listed || (await findBarrier(start, end, { potential, verify: true }));
    return {
      ...result,
      listed,
      right: result.converged && (listed || (verified.converged && verified.verification.joinsEnds)),
    };
  });
  return {
    listed: results.filter(({ listed, converged }) => listed && converged).length,
    right: results.filter(({ right }) => right).length,
    silent: results.filter(({ right, converged, joinsEnds }) => !right && converged && joinsEnds !== false)
      .length,
    calls: mean(results.map(({ forceCalls }) => forceCalls)),
    seconds: mean(results.map(({ seconds }) => seconds)),
  };
}

export async function scoreMechanisms(cases) {
  const results = await each(cases, ({ start, end, potential }) => findMechanism(start, end, { potential }));
  const joined = results.filter(({ converged }) => converged);
  return {
    joined,
    low: joined.filter(({ saddleEnergy, one }) => saddleEnergy < one.saddle + 0.1).length,
    calls: results.map(({ forceCalls }) => forceCalls).sort((a, b) => a - b)[results.length >> 1],
    seconds: mean(results.map(({ seconds }) => seconds)),
  };
}

/** From each listed saddle, with Gaussian noise of 0.05 Å on every coordinate. */
export async function scoreSaddles(cases) {
  const results = await each(cases, ({ top, potential }, seed) => {
    const next = random(seed);
    const positions = top.positions.map(
      (x) => x + 0.05 * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()),
    );
    return findSaddle(Object.assign(top.copy(), { positions }), { potential });
  });
  return {
    recovered: results.filter(
      ({ converged, energy, one }) => converged && Math.abs(energy - one.saddle) < one.within,
    ).length,
    calls: mean(results.map(({ forceCalls }) => forceCalls)),
  };
}
