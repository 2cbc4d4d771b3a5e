/** One end of a message channel. */
export interface Port {
  post(message: unknown, transfer?: ArrayBuffer[]): void;
  listen(receive: (message: unknown) => void): void;
}

export interface Thread extends Port {
  stop(): void;
  /** Whether it keeps the process alive, as it does at first. */
  holdProcess(hold: boolean): void;
}

/** What portable code needs from its host. `#platform` in package.json picks Node's or the browser's. */
export interface Platform {
  /** Resolves after pending timers, signals and input have had their turn. */
  nextTask(): Promise<void>;
  /** Runs `work` after a delay, unless the process ends first. Returns what cancels it. */
  inBackground(work: () => void, milliseconds: number): () => void;
  /** The absolute URL of a module's path or URL. */
  moduleUrl(specifier: string | URL): string;
  /** Runs `program`, the text of a function that takes a `Port`, on a new thread. */
  startThread(program: string, onDeath: (reason: string) => void): Thread;
  /** Undefined if there is no such file. */
  readFile(path: string): Promise<Uint8Array | undefined>;
  /** Replaces the file whole, or leaves it as it was. */
  writeFile(path: string, content: Iterable<string | Uint8Array>): Promise<void>;
  /** Throws now what `writeFile` would be likely to throw later. */
  checkWritable(path: string): Promise<void>;
}
