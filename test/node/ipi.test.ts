import { connect } from "node:net";
import { units } from "birkhoff";
import { ipi, xtb } from "birkhoff/node";
import { expect, onTestFinished, test } from "vitest";
import { butane } from "../../examples/butane.js";
import { expectError, expectNear } from "../support/checks.js";
import { mutated } from "../support/mutate.js";
import { particle, random } from "../support/structures.js";

const word = (text) => Buffer.from(text.padEnd(12));
const raw = (numbers) => Buffer.from(numbers.buffer);

/** A server on a free loopback port, and a function that connects a client of one atom in a unit harmonic well. */
async function serve(options = {}) {
  const server = ipi({ port: 0, timeout: 0.3, ...options });
  onTestFinished(() => server.close());
  const [host, port] = (await server.listening).split(":");
  const join = ({
    atoms = 1,
    onPositions = () => {},
    reply = (socket, bytes) => socket.write(bytes),
  } = {}) => {
    const socket = connect(Number(port), host).on("error", () => {});
    let [inbox, position] = [Buffer.alloc(0), undefined];
    socket.on("data", (chunk) => {
      for (inbox = Buffer.concat([inbox, chunk]); inbox.length >= 12;) {
        const command = inbox.toString("latin1", 0, 12).trim();
        const size = command === "POSDATA" ? 184 : 12;
        if (inbox.length < size) return;
        if (command === "STATUS") reply(socket, word(position ? "HAVEDATA" : "READY"));
        if (command === "POSDATA")
          onPositions(socket, (position = [0, 1, 2].map((k) => inbox.readDoubleLE(160 + 8 * k))));
        if (command === "GETFORCE") {
          const energy = Math.hypot(...position) ** 2 / 2;
          reply(
            socket,
            Buffer.concat([
              word("FORCEREADY"),
              raw(Float64Array.of(energy)),
              raw(Int32Array.of(atoms)),
              raw(Float64Array.from(position, (x) => -x)),
              Buffer.alloc(76),
            ]),
          );
          position = undefined;
        }
        inbox = inbox.subarray(size);
      }
    });
    return new Promise((done) => socket.on("connect", done));
  };
  return { server, join, host };
}

const batch = Array.from({ length: 30 }, (_, k) => particle([k * units.bohr, 0, 0]));
const energies = async (server) =>
  (await server.evaluateBatch(batch)).map(({ energy }) => energy / units.hartree);

test("a batch is spread over the clients, and a dead client's work goes to another", async () => {
  const { server, join, host } = await serve();
  const served = [0, 0];
  await Promise.all([
    join({ onPositions: () => served[0]++ }),
    join({ onPositions: (socket) => ++served[1] === 3 && socket.destroy() }),
    join({ reply() {} }),
  ]);
  expectNear(
    await energies(server),
    batch.map((_, k) => (k * k) / 2),
    1e-10,
  );
  expect([host, served]).toEqual(["127.0.0.1", [28, 3]]);
});

test.each([
  [{ atoms: 5 }, /forces for 5 atoms, but the structure has 1/],
  [{ reply: (socket) => socket.write("GET / HTTP/1.1\r\n") }, /sent garbage/],
  [{ reply() {} }, /sent nothing for 0.3 s/],
  [{ onPositions: (socket) => socket.end() }, /closed the connection/],
  [undefined, /no i-PI client connected .* within 0.3 s/],
])("bad client %# gets a clear error", async (client, message) => {
  const { server, join } = await serve();
  if (client) await join(client);
  await expectError(() => server.evaluate(batch[1]), "PotentialError", message);
});

test.each([
  [() => ipi({}), /either the name of a Unix socket/],
  [() => ipi({ unix: "../etc" }), /only letters/],
  [
    () => xtb({ command: "no-such-xtb" }).evaluate(butane(60)),
    /not found. Install it with "apt install xtb"/,
  ],
  [() => xtb({ spin: 1 }).evaluate(butane(60)), /even number of electrons/],
])("bad input %#", (call, message) => expectError(call, "InputError", message));

test("a client whose replies are mutated gives finite forces or a PotentialError", async () => {
  const outcomes = Array.from({ length: 60 }, async (_, seed) => {
    const next = random(seed + 1);
    const { server, join } = await serve({ forceTimeout: 0.3 });
    await join({
      reply: (socket, bytes) =>
        socket.write(bytes.length > 12 || next() < 0.1 ? mutated(bytes, next) : bytes),
    });
    return Promise.resolve(server.evaluate(batch[1])).then(
      ({ energy, forces }) => ([energy, ...forces].every(Number.isFinite) ? "finite" : "not finite"),
      (error) => error.name,
    );
  });
  expect(new Set(await Promise.all(outcomes))).toEqual(new Set(["finite", "PotentialError"]));
});
