import { BirkhoffError, messageOf } from "../errors.js";

/**
 * The inverse of `embed` in scripts/build.js. Each character is a digit from 0 to 92; one of 91 or more carries into the
 * next. The first 256 numbers are the bytes, the commonest first, and the rest are ranks among them.
 */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let count = 0;
  for (let i = 0; i < text.length; i++, count++) {
    const digit = text.charCodeAt(i) - 33;
    const number = digit < 91 ? digit : 91 * (digit - 90) + text.charCodeAt(++i) - 33;
    bytes[count] = count < 256 ? number : bytes[number];
  }
  return bytes.subarray(256, count);
}

/** Compiles an embedded module, or says why this host cannot. */
export function compile(text: string): WebAssembly.Module {
  if (typeof WebAssembly !== "object") {
    throw new BirkhoffError(
      "birkhoff needs WebAssembly, which is turned off here. Turn it on, or use another browser.",
    );
  }
  const bytes = decode(text);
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
