// The server's side of the i-PI protocol, with one client.
import type { Socket } from "node:net";
import { inverse } from "../../math/mat3.js";
import { type Reply, type Request, Wire } from "./wire.js";

const MAX_POLLS = 100;

export class Connection {
  readonly wire: Wire;
  /** Whether each greeting so far, up to the second, found the client in need of INIT. */
  readonly neededInit: boolean[] = [];
  /** How many bytes it appended to its last forces. */
  extra = 0;

  /** @param timeout In seconds, for an answer. @param forceTimeout For a force call. */
  constructor(
    socket: Socket,
    private readonly timeout: number,
    private readonly forceTimeout: number,
  ) {
    const closed =
      "closed the connection. Did it crash, or hold a different number of atoms? Its own output should tell";
    this.wire = new Wire(socket.unref(), "an i-PI client", closed);
  }

  private ask(question: string, answers: string[], seconds = this.timeout): Promise<string> {
    this.wire.send(question);
    return this.wire.word(answers, seconds);
  }

  /** Waits until the client is ready for positions. */
  async greet(): Promise<void> {
    const needy = (await this.ask("STATUS", ["READY", "NEEDINIT"])) === "NEEDINIT";
    if (this.neededInit.length < 2) this.neededInit.push(needy);
    if (!needy) return;
    this.wire.send("INIT", Int32Array.of(0, 1), new Uint8Array(1));
    await this.ask("STATUS", ["READY"]);
  }

  /** One force call on a client that is ready. */
  async compute({ cell, positions }: Request): Promise<Reply> {
    const { wire, timeout } = this;
    const atoms = positions.length / 3;
    wire.expectAtoms(atoms);
    wire.send("POSDATA", Float64Array.of(...cell, ...inverse(cell)), Int32Array.of(atoms), positions);
    for (
      let polls = 0;
      (await this.ask("STATUS", ["HAVEDATA", "READY"], this.forceTimeout)) !== "HAVEDATA";
      polls++
    ) {
      if (polls === MAX_POLLS) wire.fail("took the positions, but never had forces");
    }
    await this.ask("GETFORCE", ["FORCEREADY"]);
    const [energy] = await wire.doubles(1, timeout);
    const count = await wire.integer(timeout);
    if (count !== atoms)
      wire.fail(
        `sent forces for ${count} atoms, but the structure has ${atoms}. Start it on the same structure`,
      );
    const [forces, virial] = [await wire.doubles(3 * atoms, timeout), await wire.doubles(9, timeout)];
    this.extra = await wire.skipExtra(timeout);
    return { energy, forces, virial };
  }
}
