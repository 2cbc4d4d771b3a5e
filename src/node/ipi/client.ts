// The server's side of the i-PI protocol, with one client. Every message starts with twelve bytes of text; numbers
// are little-endian and in atomic units, and a cell's vectors are the columns of its matrix.
import type { Socket } from "node:net";
import { PotentialError } from "../../errors.js";

const HEADER = 12;
/** The most that a client may append to its forces, or send ahead of being asked, beyond the forces themselves. */
const MAX_EXTRA = 2 ** 24;
const MAX_POLLS = 100;

export interface Request {
  cell: number[];
  inverse: number[];
  positions: Float64Array;
}

export interface Reply {
  energy: number;
  forces: Float64Array;
  virial: Float64Array;
}

const header = (text: string) => Buffer.from(text.padEnd(HEADER));
const bytesOf = (numbers: Float64Array | Int32Array) =>
  new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);

export class IpiClient {
  private chunks: Buffer[] = [];
  private size = 0;
  private limit = MAX_EXTRA;
  private ended: string | undefined;
  private wake: (() => void) | undefined;

  constructor(private readonly socket: Socket) {
    socket.setNoDelay(true).unref();
    socket.on("data", (chunk: Buffer) => {
      this.chunks.push(chunk);
      if ((this.size += chunk.length) > this.limit) this.drop("sent more than was asked for");
      this.wake?.();
    });
    socket.on("error", () => socket.destroy());
    socket.on("close", () =>
      this.drop(
        "closed the connection. Did it crash, or hold a different number of atoms? Its own output should tell",
      ),
    );
  }

  /** Ends the connection. A read that is under way fails with the reason. */
  drop(reason: string): void {
    this.ended ??= reason;
    this.socket.destroy();
    this.wake?.();
  }

  /** Tells the client to exit. */
  dismiss(): void {
    this.ended ??= "was dismissed";
    this.socket.end(header("EXIT"));
    this.wake?.();
  }

  private fail(reason: string): never {
    this.drop(reason);
    throw new PotentialError(`an i-PI client ${reason}.`);
  }

  private async read(count: number, seconds: number): Promise<Buffer> {
    const timer = setTimeout(() => this.drop(`sent nothing for ${seconds} s`), 1000 * seconds);
    while (this.size < count && !this.ended) await new Promise<void>((wake) => (this.wake = wake));
    clearTimeout(timer);
    if (this.size < count) this.fail(this.ended as string);
    const all = this.chunks.length === 1 ? this.chunks[0] : Buffer.concat(this.chunks);
    [this.chunks, this.size] = [[all.subarray(count)], this.size - count];
    return all.subarray(0, count);
  }

  private async doubles(count: number, seconds: number): Promise<Float64Array> {
    return new Float64Array(new Uint8Array(await this.read(8 * count, seconds)).buffer);
  }

  private async ask(question: string, answers: string[], seconds: number): Promise<string> {
    this.socket.write(header(question));
    const answer = (await this.read(HEADER, seconds)).toString("latin1").trim();
    return answers.includes(answer)
      ? answer
      : this.fail(`sent garbage, ${JSON.stringify(answer)}, in place of ${answers.join(" or ")}`);
  }

  /** Waits until the client is ready for positions. */
  async greet(seconds: number): Promise<void> {
    if ((await this.ask("STATUS", ["READY", "NEEDINIT"], seconds)) === "READY") return;
    this.socket.write(Buffer.concat([header("INIT"), bytesOf(Int32Array.of(0, 1)), Buffer.alloc(1)]));
    await this.ask("STATUS", ["READY"], seconds);
  }

  /** One force call on a client that is ready. `working` is the time that it may compute for. */
  async compute({ cell, inverse, positions }: Request, seconds: number, working: number): Promise<Reply> {
    const atoms = positions.length / 3;
    this.limit = MAX_EXTRA + positions.byteLength + 256;
    this.socket.write(
      Buffer.concat([
        header("POSDATA"),
        bytesOf(Float64Array.of(...cell, ...inverse)),
        bytesOf(Int32Array.of(atoms)),
        bytesOf(positions),
      ]),
    );
    for (let polls = 0; (await this.ask("STATUS", ["HAVEDATA", "READY"], working)) !== "HAVEDATA"; polls++) {
      if (polls === MAX_POLLS) this.fail("took the positions, but never had forces");
    }
    await this.ask("GETFORCE", ["FORCEREADY"], seconds);
    const [energy] = await this.doubles(1, seconds);
    const count = (await this.read(4, seconds)).readInt32LE();
    if (count !== atoms)
      this.fail(
        `sent forces for ${count} atoms, but the structure has ${atoms}. Start it on the same structure`,
      );
    const [forces, virial] = [await this.doubles(3 * atoms, seconds), await this.doubles(9, seconds)];
    const extra = (await this.read(4, seconds)).readInt32LE();
    if (extra < 0 || extra > MAX_EXTRA) this.fail("sent garbage after its forces");
    await this.read(extra, seconds);
    return { energy, forces, virial };
  }
}
