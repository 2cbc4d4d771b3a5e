import { writeFileSync } from "node:fs";
import { buckingham, eam, emt, findTrajectory, morse } from "birkhoff";
import { expect, test } from "vitest";
import { expectError, scratch } from "../support/checks.js";
import { adatomHop, bainEnds, harmonic, particle } from "../support/structures.js";
import { toyEam } from "../support/toy-eam.js";

const line = [particle([1, 0, 0]), particle([0, 1, 0])];

function moduleOf(body) {
  const path = scratch()("my potential.mjs");
  writeFileSync(
    path,
    `import { isMainThread } from "node:worker_threads";\nexport default { evaluate({ positions }) { ${body}; return { energy: positions.reduce((s, x) => s + x * x / 2, 0), forces: positions.map((x) => -x) }; } };`,
  );
  return path;
}

test.each([
  ["EMT", adatomHop(), { potential: emt() }],
  [
    "Morse, by Birkhoff's method",
    adatomHop(),
    { potential: morse({ depth: 0.3, alpha: 1.4, r0: 2.8, cutoff: 6 }), method: "birkhoff", localNodes: 3 },
  ],
  ["Buckingham", adatomHop(), { potential: buckingham({ a: 2000, rho: 0.27, c: 30, cutoff: 6 }) }],
  ["EAM under a pressure", bainEnds(), { potential: eam(toyEam("funcfl")), pressure: 0.01 }],
])("three workers give one thread's bits: %s", async (_, ends, options) => {
  const [one, three] = await Promise.all(
    [1, 3].map((workers) => findTrajectory(...ends, { ...options, energy: 400, nodes: 9, workers })),
  );
  expect(one.converged).toBe(true);
  expect({ ...three, seconds: 0 }).toEqual({ ...one, seconds: 0 });
});

test("a user's potential reaches the workers as a module", async () => {
  const potential = moduleOf(
    "if (isMainThread && Math.abs(positions[0] - 0.5) < 0.45) throw new Error('an inner node on the main thread')",
  );
  const path = await findTrajectory(...line, { potential, energy: 3, nodes: 9, workers: 2 });
  expect(path.frames).toEqual(
    (await findTrajectory(...line, { potential: harmonic(1), energy: 3, nodes: 9 })).frames,
  );
});

test.each([
  ["global", "if (!isMainThread) process.exit(7)", /worker died: it exited with status 7/],
  ["birkhoff", "if (!isMainThread) process.exit(7)", /worker died/],
  [
    "global",
    "if (positions[0] === 0.25) throw new Error('no SCF')",
    /At node 6, the potential failed: no SCF/,
  ],
])("a failure in a worker is an error, not a hang (%s, %s)", (method, body, message) =>
  expectError(
    () => findTrajectory(...line, { potential: moduleOf(body), method, energy: 3, nodes: 9, workers: 2 }),
    "PotentialError",
    message,
  ),
);

test("a function cannot go to workers", () =>
  expectError(
    () => findTrajectory(...line, { potential: harmonic(1), energy: 3, workers: 2 }),
    "InputError",
    /Put your potential in a module/,
  ));
