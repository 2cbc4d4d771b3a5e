import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { messageOf } from "../errors.js";
import type { Platform } from "../platform/platform.js";
import { checkWritable, readIfPresent, replaceFile } from "./files.js";

export const platform: Platform = {
  nextTask: () => new Promise((done) => setImmediate(done)),

  inBackground(work, milliseconds) {
    const timer = setTimeout(work, milliseconds).unref();
    return () => clearTimeout(timer);
  },

  moduleUrl: (specifier) =>
    /^[a-z][a-z\d+.-]+:/i.test(String(specifier))
      ? String(specifier)
      : pathToFileURL(resolve(String(specifier))).href,

  startThread(program, onDeath) {
    // A dynamic import, because the text runs as a script or as a module, as the parent's --input-type says.
    const port = "{post:(m,t)=>p.postMessage(m,t),listen:(f)=>p.on('message',f)}";
    const worker = new Worker(`import("node:worker_threads").then(({parentPort:p})=>(${program})(${port}))`, {
      eval: true,
    });
    worker.on("error", (error) => onDeath(messageOf(error)));
    worker.on("exit", (code) => onDeath(`it exited with status ${code}`));
    return {
      post: (message, transfer) => worker.postMessage(message, transfer),
      listen: (receive) => worker.on("message", receive),
      holdProcess: (hold) => (hold ? worker.ref() : worker.unref()),
      stop: () => void worker.terminate(),
    };
  },

  readFile: readIfPresent,
  writeFile: replaceFile,
  checkWritable,
};
