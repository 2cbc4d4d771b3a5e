import { BirkhoffError, messageOf } from "../errors.js";

/** Node's own decoder is several times faster than a loop that has never run. */
function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = globalThis as {
    Buffer?: { from(text: string, encoding: string): Uint8Array<ArrayBuffer> };
  };
  return Buffer?.from(text, "base64") ?? Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** Compiles an embedded module, or says why this host cannot. */
export function compile(text: string): WebAssembly.Module {
  if (typeof WebAssembly !== "object") {
    throw new BirkhoffError(
      "birkhoff needs WebAssembly, which is turned off here. Turn it on, or use another browser.",
    );
  }
  const bytes = fromBase64(text);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const advice = WebAssembly.validate(bytes)
      ? "This page may not compile WebAssembly. Add 'wasm-unsafe-eval' to script-src in its Content-Security-Policy"
      : "birkhoff needs WebAssembly SIMD, which this host lacks. Use Chrome 115, Firefox 114, Safari 16.4, Node 20 or later";
    throw new BirkhoffError(`${advice}. (${messageOf(cause)})`, { cause });
  }
}

/** The exports of a new instance. */
export function instantiate<Exports>(module: WebAssembly.Module): Exports {
  try {
    return new WebAssembly.Instance(module).exports as unknown as Exports;
  } catch (cause) {
    // Each memory reserves about 10 GB of addresses, though it uses only what it fills.
    throw new BirkhoffError(
      `This host refused the addresses for a WebAssembly memory. Run fewer solves at once; or, if "ulimit -v" limits Node, set NODE_OPTIONS=--disable-wasm-trap-handler. (${messageOf(cause)})`,
      { cause },
    );
  }
}
