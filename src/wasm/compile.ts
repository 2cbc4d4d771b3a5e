import { BirkhoffError, messageOf } from "../errors.js";

function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  // The loop runs once, and so in the interpreter. Node's own decoder saves a command some milliseconds.
  if (globalThis.Buffer) return globalThis.Buffer.from(hex, "hex");
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < hex.length; i++) {
    const code = hex.charCodeAt(i);
    bytes[i >> 1] = (bytes[i >> 1] << 4) | (code - (code > 57 ? 87 : 48));
  }
  return bytes;
}

/** Compiles a module embedded as hexadecimal, which gzips smaller than base64, or says why this host cannot. */
export function compile(hex: string): WebAssembly.Module {
  if (typeof WebAssembly !== "object") {
    throw new BirkhoffError(
      "birkhoff needs WebAssembly, which is turned off here. Turn it on, or use another browser.",
    );
  }
  const bytes = fromHex(hex);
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
export function instantiate<Exports>(module: WebAssembly.Module, memory?: WebAssembly.Memory): Exports {
  try {
    return new WebAssembly.Instance(module, memory && { env: { memory } }).exports as unknown as Exports;
  } catch (cause) {
    // Each memory reserves about 10 GB of addresses, though it uses only what it fills.
    throw new BirkhoffError(
      `This host refused the addresses for a WebAssembly memory. Run fewer solves at once; or, if "ulimit -v" limits Node, set NODE_OPTIONS=--disable-wasm-trap-handler. (${messageOf(cause)})`,
      { cause },
    );
  }
}
