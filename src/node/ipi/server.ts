import { createServer } from "node:net";
import { knownOptions, show } from "../../checks.js";
import { InputError, PotentialError, messageOf } from "../../errors.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { Evaluation, Potential } from "../../potentials/potential.js";
import { settleBatch } from "../batch.js";
import { checkMolecule } from "../../molecule/check.js";
import { refuseAlternates } from "../../molecule/overlap.js";
import { type AddressOptions, addressOf, checkTimeout } from "./address.js";
import { Client } from "./client.js";
import { Connection } from "./connection.js";
import { FRAMES, type Frame } from "./frames.js";
import { listen } from "./listen.js";

export interface IpiOptions extends AddressOptions {
  /**
   * How clients get the structure: as it is `given`; turned `upright`, with a along x and b in the xy plane; or in the
   * box that `lammps` needs. By default each client's first answer tells.
   */
  frame?: Frame;
  /** Hears of a doubt about a client's answers. Default: `console.warn`. */
  onWarning?: (message: string) => void;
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
  molecule: Molecule;
  tries: number;
  resolve(answer: Evaluation): void;
  reject(error: Error): void;
}

/** A structure that ends this many clients is taken to be the cause. */
const MAX_TRIES = 3;
/** Once the last client has failed, how long to wait for another, in seconds. */
const GRACE = 5;

/** Hands orders to whichever clients are free, and a failed client's order to another. */
class Dispatcher {
  private readonly clients = new Set<Client>();
  private readonly idle: Client[] = [];
  private readonly orders: Order[] = [];
  private timer: NodeJS.Timeout | undefined;
  /** Why the last client was lost; and, once waiting for another has failed, the answer to every order. */
  private loss: string | undefined;
  private refusal: PotentialError | undefined;
  address = "";

  constructor(private readonly timeout: number) {}

  welcome(client: Client): void {
    this.clients.add(client);
    this.idle.push(client);
    this.refusal = undefined;
    this.dispatch();
  }

  submit(molecule: Molecule): Promise<Evaluation> {
    return new Promise((resolve, reject) => {
      this.orders.push({ molecule, tries: 0, resolve, reject });
      this.dispatch();
    });
  }

  refuse(reason: string): void {
    this.refusal = new PotentialError(reason);
    this.dispatch();
  }

  dismissAll(): void {
    for (const client of this.clients) client.connection.wire.dismiss();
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
  private async serve(client: Client): Promise<void> {
    let order: Order | undefined;
    try {
      await client.connection.greet();
      order = this.orders.shift();
      order?.resolve(await client.evaluate(order.molecule));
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
  knownOptions(options, "ipi", ["unix", "port", "host", "timeout", "forceTimeout", "frame", "onWarning"]);
  const address = addressOf(
    options,
    "ipi needs either the name of a Unix socket, as in ipi:unix=NAME, or a port, as in ipi:port=31415.",
  );
  const { frame, onWarning = console.warn } = options;
  if (frame !== undefined && !FRAMES.includes(frame))
    throw new InputError(`ipi: frame is ${show(frame)}. Choose ${FRAMES.join(", ")}, or leave it out.`);
  const [timeout, forceTimeout] = [options.timeout ?? 60, options.forceTimeout ?? 86_400].map(checkTimeout);
  const dispatcher = new Dispatcher(timeout);
  const server = createServer((socket) =>
    dispatcher.welcome(new Client(new Connection(socket, timeout, forceTimeout), frame, onWarning)),
  );
  const listening = listen(server, address).then((name) => (dispatcher.address = name));
  // A failure to listen is reported by the first call.
  const settled = listening.catch(() => {});
  const evaluate = async (molecule: Molecule): Promise<Evaluation> => {
    const own = checkMolecule(molecule, "The structure").copy();
    refuseAlternates(own);
    await listening;
    return dispatcher.submit(own);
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
