import { once } from "node:events";
import { createServer } from "node:net";
import { Molecule, emt, gfn2 } from "birkhoff";
import { driveIpi, ipi } from "birkhoff/node";
import { expect, onTestFinished, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { expectError, expectNear } from "../support/checks.js";
import { mutated } from "../support/mutate.js";
import { deformed, fcc, random, rattled, tumbled } from "../support/structures.js";

const crystal = tumbled(
  rattled(deformed(fcc(["Cu", "Au"], 3.8, [1, 1, 2]), [1, 0, 0, 0.8, 1, 0, 0, 0.05, -1]), 0.1),
  1,
);

async function paired(molecule, potential, options = {}) {
  const server = ipi({ port: 0, timeout: 0.3, ...options });
  onTestFinished(() => server.close());
  const driven = driveIpi(molecule, { potential, port: Number((await server.listening).split(":")[1]) });
  driven.catch(() => {});
  return { server, driven };
}

test.each([undefined, "given", "upright", "lammps"])(
  "in the frame %s, the socket gives what the potential does",
  async (frame) => {
    const { server, driven } = await paired(crystal, emt(), { frame });
    const moved = deformed(rattled(crystal, 0.1, 2), [1.01, 0, 0.02, 0, 1, 0, 0, 0, 0.99]);
    expectNear(Object.values(await server.evaluate(moved)), Object.values(emt().evaluate(moved)), 1e-9);
    await server.close();
    expect(await driven).toMatchObject({
      converged: true,
      forceCalls: frame === "lammps" ? 2 : 1,
      warnings: [],
    });
  },
);

test("a molecule's charge is the client's own", async () => {
  const { server } = await paired(butane(60), gfn2({ charge: 1 }));
  for (const one of [butane(60), butane(70)])
    expectNear((await server.evaluate(one)).energy, gfn2({ charge: 1 }).evaluate(one).energy, 1e-6);
});

const altered = (change) => ({ evaluate: (molecule) => change(molecule, emt()) });

test("forces with a symmetry that the structure lacks are warned of", async () => {
  const warnings = [];
  const flattened = altered((molecule, potential) => {
    const answer = potential.evaluate(molecule);
    return { ...answer, forces: answer.forces.map((value, k) => (k % 3 === 2 ? value : 0)) };
  });
  const onWarning = (message) => warnings.push(message);
  await (
    await paired(crystal, emt(), { onWarning })
  ).server.evaluateBatch([crystal, fcc(["Cu", "Au"], 3.8, [1, 1, 2])]);
  expect(warnings).toEqual([]);
  await (await paired(crystal, flattened, { onWarning })).server.evaluate(crystal);
  expect(warnings).toEqual([expect.stringMatching(/nosym/)]);
});

const word = (text) => Buffer.from(text.padEnd(12));
const raw = (numbers) => Buffer.from(numbers.buffer);
const positions = (count, x = 1) =>
  Buffer.concat([
    word("POSDATA"),
    raw(Float64Array.of(9, 0, 0, 0, 9, 0, 0, 0, 9)),
    Buffer.alloc(72),
    raw(Int32Array.of(count)),
    raw(new Float64Array(3).fill(x)),
  ]);

/** Drives one copper atom for a server that sends these bytes, and then hangs up unless it is to `stay`. */
async function against(bytes, stay = false, options = {}) {
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .resume()
      .write(bytes, () => stay || socket.end()),
  );
  onTestFinished(() => server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const one = new Molecule({ symbols: ["Cu"], positions: [0, 0, 0], cell: [4, 0, 0, 0, 4, 0, 0, 0, 4] });
  return driveIpi(one, { potential: emt(), port: server.address().port, timeout: 0.2, ...options });
}
const step = Buffer.concat([positions(1), word("GETFORCE")]);

test.each([
  [() => against(Buffer.from("HTTP/1.1 400 Bad Request\r\n")), /server sent garbage, "HTTP\/1.1 400"/],
  [() => against(Buffer.alloc(0)), /closed the connection/],
  [() => against(Buffer.concat([step, positions(1).subarray(0, 50)])), /closed the connection/],
  [() => against(positions(1)), /closed the connection/],
  [() => against(positions(1).subarray(0, 50), true), /sent nothing for 0.2 s/],
  [() => against(positions(2 ** 30)), /sent 1073741824 atoms, but the structure has 1/],
  [() => against(positions(1, NaN)), /garbage in place of the cell or the positions/],
  [() => against(word("GETFORCE")), /before it sent positions/],
  [
    () => driveIpi(crystal, { potential: emt(), unix: `nobody-${process.pid}`, timeout: 0.1 }),
    /No i-PI server answered/,
  ],
])("bad server %# gets a clear error", (call, message) => expectError(call, "PotentialError", message));

test("a run ends with a hang-up between steps, a budget or a signal", async () => {
  expect(await against(step)).toMatchObject({
    converged: true,
    forceCalls: 1,
    warnings: [expect.stringMatching(/hung up/)],
  });
  expect(await against(Buffer.concat([step, step]), true, { maxForceCalls: 1 })).toMatchObject({
    converged: false,
    forceCalls: 1,
  });
  await expect(against(step, true, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});

test("a server whose messages are mutated ends the run, or gives a typed error", async () => {
  const outcomes = Array.from({ length: 60 }, (_, seed) =>
    against(mutated(Buffer.concat([step, step]), random(seed + 1))).then(
      () => "PotentialError",
      ({ name }) => name,
    ),
  );
  expect(
    (await Promise.all(outcomes)).filter((name) => !["PotentialError", "InputError"].includes(name)),
  ).toEqual([]);
});
