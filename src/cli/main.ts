#!/usr/bin/env node
import { runProgram } from "./program.js";

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
process.exitCode = await runProgram(process.argv.slice(2));
// A user's potential may have left a timer or a socket open.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
