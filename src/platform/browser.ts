import { InputError } from "../errors.js";
import type { Platform } from "./platform.js";

export function noFiles(path: string): InputError {
  return new InputError(
    `${path}: a browser has no files. Leave the file name out, and save the result with writeXyz.`,
  );
}

const refuse = (path: string): Promise<never> => Promise.reject(noFiles(path));

export const platform: Platform = {
  // A message, because browsers slow timers down to one a second in a hidden tab.
  nextTask: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve();
      };
      port2.postMessage(0);
    }),

  inBackground(work, milliseconds) {
    const timer = setTimeout(work, milliseconds);
    return () => clearTimeout(timer);
  },

  moduleUrl: (specifier) => new URL(specifier, globalThis.location?.href).href,

  startThread(program, onDeath) {
    const port = "{post:(m,t)=>postMessage(m,t??[]),listen:(f)=>addEventListener('message',(e)=>f(e.data))}";
    const url = URL.createObjectURL(new Blob([`(${program})(${port})`], { type: "text/javascript" }));
    const worker = new Worker(url);
    worker.onerror = (event) => {
      event.preventDefault();
      onDeath(event.message || "it could not start; a Content-Security-Policy must allow worker-src blob:");
    };
    return {
      post: (message, transfer = []) => worker.postMessage(message, transfer),
      listen: (receive) => worker.addEventListener("message", (event) => receive(event.data)),
      holdProcess() {},
      stop() {
        worker.terminate();
        URL.revokeObjectURL(url);
      },
    };
  },

  readFile: refuse,
  writeFile: refuse,
  checkWritable: refuse,
};
