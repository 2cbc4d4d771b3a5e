import { withExit } from "../context.js";
import type { Writable } from "../printing.js";

type Stream = NodeJS.WriteStream;

/** The redirections in force on each stream, latest last. They may end in any order. */
const active = new Map<Stream, { original: Stream["write"]; writers: Stream["write"][] }>();

function redirect<T>(stream: Stream, target: Writable, body: () => T): T {
  const send = target.write.bind(target);
  const writer = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    send(typeof chunk === "string" ? chunk : Buffer.from(chunk).toString());
    const done = rest.find((argument) => typeof argument === "function");
    if (done) queueMicrotask(() => done());
    return true;
  };
  const state = active.get(stream) ?? { original: stream.write, writers: [] };
  active.set(stream, state);
  state.writers.push((stream.write = writer));
  return withExit(body, () => {
    state.writers.splice(state.writers.indexOf(writer), 1);
    stream.write = state.writers.at(-1) ?? state.original;
    if (state.writers.length === 0) active.delete(stream);
  });
}

/** Sends to `target` all that this process writes to standard output while `body` runs. Returns what `body` does. */
export function redirectStdout<T>(target: Writable, body: () => T): T {
  return redirect(process.stdout, target, body);
}

export function redirectStderr<T>(target: Writable, body: () => T): T {
  return redirect(process.stderr, target, body);
}
