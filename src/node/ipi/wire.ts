// One end of an i-PI connection. Every message starts with twelve bytes of text; numbers are little-endian and in
// atomic units, and a cell's vectors are the columns of its matrix.
import type { Socket } from "node:net";
import { PotentialError } from "../../errors.js";

const HEADER = 12;
/** The most that the other end may append to a message, or send ahead of being asked, beyond the coordinates. */
export const MAX_EXTRA = 2 ** 24;

export interface Request {
  cell: number[];
  positions: Float64Array;
}

export interface Reply {
  energy: number;
  forces: Float64Array;
  virial: Float64Array;
}

export class Wire {
  private chunks: Buffer[] = [];
  private size = 0;
  private limit = MAX_EXTRA;
  private wake: (() => void) | undefined;
  /** Why the connection has ended, if it has. */
  private ended: string | undefined;

  /** @param peer What messages call the other end. @param closed What to say of it if it hangs up. */
  constructor(
    private readonly socket: Socket,
    private readonly peer: string,
    private readonly closed: string,
  ) {
    socket.setNoDelay(true);
    socket.on("data", (chunk: Buffer) => {
      this.chunks.push(chunk);
      if ((this.size += chunk.length) > this.limit) this.drop("sent more than was asked for");
      this.wake?.();
    });
    socket.on("error", () => socket.destroy());
    socket.on("close", () => this.drop(closed));
  }

  /** Whether the other end has closed the connection between two messages. */
  get hungUp(): boolean {
    return this.ended === this.closed && this.size === 0;
  }

  expectAtoms(count: number): void {
    this.limit = MAX_EXTRA + 24 * count + 256;
  }

  /** Ends the connection. A read that is under way fails with the reason. */
  drop(reason: string): void {
    this.ended ??= reason;
    this.socket.destroy();
    this.wake?.();
  }

  /** Tells the other end to exit. */
  dismiss(): void {
    this.ended ??= "was dismissed";
    this.send("EXIT");
    this.socket.end();
    this.wake?.();
  }

  fail(reason: string): never {
    this.drop(reason);
    throw new PotentialError(`${this.peer} ${reason}.`);
  }

  send(word: string, ...parts: (Float64Array | Int32Array | Uint8Array)[]): void {
    const bytes = parts.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
    this.socket.write(Buffer.concat([Buffer.from(word.padEnd(HEADER)), ...bytes]));
  }

  async read(count: number, seconds: number): Promise<Buffer> {
    if (this.size < count) {
      const timer = setTimeout(() => this.drop(`sent nothing for ${seconds} s`), 1000 * seconds);
      while (this.size < count && !this.ended) await new Promise<void>((wake) => (this.wake = wake));
      clearTimeout(timer);
      if (this.size < count) this.fail(this.ended as string);
    }
    const all = this.chunks.length === 1 ? this.chunks[0] : Buffer.concat(this.chunks);
    [this.chunks, this.size] = [all.length > count ? [all.subarray(count)] : [], this.size - count];
    return all.subarray(0, count);
  }

  async word(allowed: string[], seconds: number): Promise<string> {
    const word = (await this.read(HEADER, seconds)).toString("latin1").trim();
    return allowed.includes(word)
      ? word
      : this.fail(`sent garbage, ${JSON.stringify(word)}, in place of ${allowed.join(" or ")}`);
  }

  async doubles(count: number, seconds: number): Promise<Float64Array> {
    return new Float64Array(new Uint8Array(await this.read(8 * count, seconds)).buffer);
  }

  async integer(seconds: number): Promise<number> {
    return (await this.read(4, seconds)).readInt32LE();
  }

  /** Reads past a length and that many bytes, and returns the length. */
  async skipExtra(seconds: number): Promise<number> {
    const length = await this.integer(seconds);
    if (length < 0 || length > MAX_EXTRA) this.fail("sent garbage in place of the length of a text");
    await this.read(length, seconds);
    return length;
  }
}
