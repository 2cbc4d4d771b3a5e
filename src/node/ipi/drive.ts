// The client's side of the i-PI protocol: a potential serves another program.
import { once } from "node:events";
import { type Socket, connect } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import { firstNonFinite } from "../../checks.js";
import { PotentialError, messageOf } from "../../errors.js";
import { determinant, transpose } from "../../math/mat3.js";
import type { Molecule } from "../../molecule/molecule.js";
import { units } from "../../molecule/units.js";
import type { Evaluation } from "../../potentials/potential.js";
import { type Calculate, withCalculator } from "../../runtime/single-point.js";
import { type Address, LONGEST_WAIT, addressOf, checkTimeout, nameOf } from "./address.js";
import { Wire } from "./wire.js";
import { type Given, checkOptions } from "../../options/option.js";
import { DRIVE } from "../../options/services.js";

export type DriveOptions = Given<typeof DRIVE>;

export interface Drive {
  /** Whether the server ended the run, and not `maxForceCalls`. */
  converged: boolean;
  message?: string;
  forceCalls: number;
  seconds: number;
  warnings: string[];
}

const RETRY_MS = 20;
const WORDS = ["STATUS", "INIT", "POSDATA", "GETFORCE", "EXIT"];

/** Waits for a server that has not started yet. */
async function reach(address: Address, seconds: number, signal: AbortSignal | undefined): Promise<Socket> {
  for (const deadline = performance.now() + 1000 * seconds; ; await pause(RETRY_MS)) {
    signal?.throwIfAborted();
    const socket = connect(address);
    const timer = setTimeout(
      () => socket.destroy(new Error("no answer")),
      Math.max(RETRY_MS, deadline - performance.now()),
    );
    try {
      await once(socket, "connect", { signal });
      return socket;
    } catch (cause) {
      socket.destroy();
      signal?.throwIfAborted();
      if (
        ["ENOENT", "ECONNREFUSED"].includes((cause as NodeJS.ErrnoException).code ?? "") &&
        performance.now() < deadline
      )
        continue;
      throw new PotentialError(
        `No i-PI server answered at ${nameOf(address)} within ${seconds} s (${messageOf(cause)}). Start it, or check the address.`,
        { cause },
      );
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Moves the molecule to where POSDATA says. */
async function receive(wire: Wire, molecule: Molecule, seconds: number): Promise<void> {
  const cell = transpose(await wire.doubles(18, seconds));
  const count = await wire.integer(seconds);
  if (count !== molecule.atomCount)
    wire.fail(
      `sent ${count} atoms, but ${molecule.name ?? "the structure"} has ${molecule.atomCount}. Give both the same structure`,
    );
  const positions = await wire.doubles(3 * count, seconds);
  const periodic = molecule.pbc.includes(true);
  if (firstNonFinite(positions) >= 0 || (periodic && firstNonFinite(cell) >= 0))
    wire.fail("sent garbage in place of the cell or the positions");
  for (let k = 0; k < positions.length; k++) molecule.positions[k] = positions[k] * units.bohr;
  if (periodic) molecule.cell = cell.map((value) => value * units.bohr);
}

function answer(wire: Wire, { cell, atomCount }: Molecule, { energy, forces, stress }: Evaluation): void {
  const volume = cell ? Math.abs(determinant(cell)) : 0;
  const gradient = new Float64Array(forces.length);
  for (let k = 0; k < forces.length; k++) gradient[k] = forces[k] * (units.bohr / units.hartree);
  const virial = new Float64Array(9).map((_, k) => (-(stress?.[k] ?? 0) * volume) / units.hartree);
  wire.send(
    "FORCEREADY",
    Float64Array.of(energy / units.hartree),
    Int32Array.of(atomCount),
    gradient,
    virial,
    Int32Array.of(0),
  );
}

/** Answers the server's requests until it ends. */
async function serveRequests(
  molecule: Molecule,
  calculate: Calculate,
  address: ReturnType<typeof addressOf>,
  { timeout, maxForceCalls, signal }: { timeout: number; maxForceCalls: number; signal?: AbortSignal },
): Promise<Drive> {
  const started = performance.now();
  const wire = new Wire(
    await reach(address, timeout, signal),
    "The i-PI server",
    "closed the connection in the middle of a run. Did it crash? Its own output should tell",
  );
  const [current, warnings] = [molecule.copy(), [] as string[]];
  const stop = () => wire.drop("was left");
  signal?.addEventListener("abort", stop);
  wire.expectAtoms(current.atomCount);
  let [status, forceCalls, pending] = ["NEEDINIT", 0, undefined as Evaluation | undefined];
  const result = (message?: string) => ({
    converged: !message,
    message,
    forceCalls,
    seconds: (performance.now() - started) / 1000,
    warnings,
  });
  try {
    for (;;) {
      // ASE ends a run by hanging up, and so does a server that is killed between two steps.
      const word = await wire
        .word(WORDS, LONGEST_WAIT)
        .catch((error) => (wire.hungUp && !pending && forceCalls > 0 ? undefined : Promise.reject(error)));
      if (word === undefined)
        warnings.push(
          `The server hung up after ${forceCalls} force calls without saying EXIT. That is ASE's way; of another program, check the output.`,
        );
      if (word === undefined || word === "EXIT") return result();
      if (word === "STATUS") wire.send(pending ? "HAVEDATA" : status);
      else if (word === "INIT") {
        await wire.integer(timeout);
        await wire.skipExtra(timeout);
        status = "READY";
      } else if (word === "POSDATA") {
        if (forceCalls >= maxForceCalls)
          return result("The server wants more force calls than `maxForceCalls`.");
        await receive(wire, current, timeout);
        [pending, status] = [await calculate(current, "forces"), "READY"];
        forceCalls++;
      } else {
        answer(wire, current, pending ?? wire.fail("asked for forces before it sent positions"));
        pending = undefined;
      }
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}

/**
 * Answers an i-PI server, such as ASE's SocketIOCalculator, with a potential's energy, forces and virial until the server
 * ends. The molecule gives the elements, the periodic axes, the charge and the spin, which the protocol does not carry.
 * @throws PotentialError if the server cannot be reached, dies in an exchange or sends garbage.
 */
export async function driveIpi(molecule: Molecule, given: DriveOptions): Promise<Drive> {
  const options = checkOptions(DRIVE, given, "driveIpi");
  const address = addressOf(
    options,
    "Name the server's Unix socket with `unix`, or else its `port`, and its `host` if that is another.",
  );
  const [timeout, { signal, maxForceCalls = Infinity }] = [checkTimeout(options.timeout), options];
  return withCalculator(molecule, options.potential, (calculate) =>
    serveRequests(molecule, calculate, address, { timeout, maxForceCalls, signal }),
  );
}
