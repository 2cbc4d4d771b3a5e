import { BirkhoffError, messageOf } from "../errors.js";

/** Compiles an embedded module, or says why this host cannot. */
export function compile(base64: string): WebAssembly.Module {
  if (typeof WebAssembly !== "object") {
    throw new BirkhoffError(
      "birkhoff needs WebAssembly, which is turned off here. Turn it on, or use another browser.",
    );
  }
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const advice = WebAssembly.validate(bytes)
      ? "This page may not compile WebAssembly. Add 'wasm-unsafe-eval' to script-src in its Content-Security-Policy"
      : "birkhoff needs WebAssembly SIMD, which this host lacks. Use Chrome 115, Firefox 114, Safari 16.4, Node 20 or later";
    throw new BirkhoffError(`${advice}. (${messageOf(cause)})`, { cause });
  }
}
