import { createServer } from "node:net";
import { knownOptions, positive, show, wholeNumber } from "../../checks.js";
import { InputError, PotentialError, messageOf } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { Evaluation, Potential } from "../../potentials/potential.js";
import { settleBatch } from "../batch.js";
import { IpiClient, type Reply, type Request } from "./client.js";
import { translate } from "./convert.js";
import { type Address, listen } from "./listen.js";
import { checkMolecule } from "../../molecule/check.js";

export interface IpiOptions {
  /** The name of a Unix socket, which every client looks for at /tmp/ipi_NAME. Give this or `port`. */
  unix?: string;
  /** A TCP port; 0 picks a free one. */
  port?: number;
  /** The address to listen on. Default 127.0.0.1: the protocol has no authentication. */
  host?: string;
  /** Seconds to wait for a client to connect, and for one to answer while it is not computing. Default 60. */
  timeout?: number;
  /** Seconds that one force call may take. Default 86,400. */
  forceTimeout?: number;
}

export interface IpiPotential extends Required<Pick<Potential, "evaluate" | "evaluateBatch">> {
  /** Resolves with the socket's path, or host:port, once clients can connect. */
  readonly listening: Promise<string>;
  /** Tells the clients to exit, and stops listening. */
  close(): Promise<void>;
}

interface Order {
  request: Request;
  tries: number;
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

/** A structure that ends this many clients is taken to be the cause. */
const MAX_TRIES = 3;
/** Once the last client has failed, how long to wait for another, in seconds. */
const GRACE = 5;

function addressOf({ unix, port, host }: IpiOptions): Address {
  if ((unix === undefined) === (port === undefined) || (unix !== undefined && host !== undefined)) {
    throw new InputError(
      "ipi needs either the name of a Unix socket, as in ipi:unix=NAME, or a port, as in ipi:port=31415.",
    );
  }
  if (unix === undefined) return { host: host || "127.0.0.1", port: wholeNumber(port, "port", 0, 65535) };
  if (!/^[\w.+-]{1,90}$/.test(unix))
    throw new InputError(`The socket's name, ${show(unix)}, may hold only letters, digits and . _ + -.`);
  return { path: `/tmp/ipi_${unix}` };
}

/** Hands orders to whichever clients are free, and a failed client's order to another. */
class Dispatcher {
  private readonly clients = new Set<IpiClient>();
  private readonly idle: IpiClient[] = [];
  private readonly orders: Order[] = [];
  private timer: NodeJS.Timeout | undefined;
  /** Why the last client was lost; and, once waiting for another has failed, the answer to every order. */
  private loss: string | undefined;
  private refusal: PotentialError | undefined;
  address = "";

  constructor(
    private readonly timeout: number,
    private readonly forceTimeout: number,
  ) {}

  welcome(client: IpiClient): void {
    this.clients.add(client);
    this.idle.push(client);
    this.refusal = undefined;
    this.dispatch();
  }

  submit(request: Request): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.orders.push({ request, tries: 0, resolve, reject });
      this.dispatch();
    });
  }

  refuse(reason: string): void {
    this.refusal = new PotentialError(reason);
    this.dispatch();
  }

  dismissAll(): void {
    for (const client of this.clients) client.dismiss();
    this.refuse("the i-PI server is closed.");
  }

  private dispatch(): void {
    clearTimeout(this.timer);
    if (this.refusal) for (const order of this.orders.splice(0)) order.reject(this.refusal);
    if (this.orders.length === 0) return;
    for (const client of this.idle.splice(0)) void this.serve(client);
    if (this.clients.size > 0) return;
    const absent = `no i-PI client connected to ${this.address} within ${this.timeout} s. Start one, or raise the timeout.`;
    this.timer = setTimeout(
      () => this.refuse(this.loss ?? absent),
      1000 * (this.loss ? Math.min(GRACE, this.timeout) : this.timeout),
    );
  }

  /** A client takes an order only once it has said that it is ready, so a silent one holds up no other. */
  private async serve(client: IpiClient): Promise<void> {
    let order: Order | undefined;
    try {
      await client.greet(this.timeout);
      order = this.orders.shift();
      order?.resolve(await client.compute(order.request, this.timeout, this.forceTimeout));
      this.idle.push(client);
    } catch (error) {
      this.clients.delete(client);
      this.loss = messageOf(error);
      if (order && ++order.tries < MAX_TRIES) this.orders.unshift(order);
      else order?.reject(new PotentialError(`${MAX_TRIES} clients failed on this structure; ${this.loss}`));
    }
    this.dispatch();
  }
}

/**
 * Forces from any programs that speak the i-PI socket protocol, such as ASE, LAMMPS, CP2K and Quantum ESPRESSO. It
 * starts to listen at once, and spreads each batch over all the clients that are connected.
 */
export function ipi(options: IpiOptions): IpiPotential {
  knownOptions(options, "ipi", ["unix", "port", "host", "timeout", "forceTimeout"]);
  const address = addressOf(options);
  // A timer holds at most 2^31 milliseconds.
  const [timeout, forceTimeout] = [options.timeout ?? 60, options.forceTimeout ?? 86_400].map((seconds) =>
    Math.min(2e6, positive(seconds, "A timeout")),
  );
  const dispatcher = new Dispatcher(timeout, forceTimeout);
  const server = createServer((socket) => dispatcher.welcome(new IpiClient(socket)));
  const listening = listen(server, address).then((name) => (dispatcher.address = name));
  // A failure to listen is reported by the first call.
  const settled = listening.catch(() => {});
  const evaluate = async (molecule: Molecule): Promise<Evaluation> => {
    const { request, read } = translate(checkMolecule(molecule, "The structure"));
    await listening;
    return read(await dispatcher.submit(request));
  };
  return {
    listening,
    evaluate,
    evaluateBatch: (molecules) => settleBatch(molecules.map(evaluate)),
    async close() {
      await settled;
      server.close();
      dispatcher.dismissAll();
    },
  };
}
