// The library's messages put the names of its options and functions in backquotes. The command has its own for them.

/** Those that are not the option's name in kebab case. */
const IRREGULAR = new Map([
  ["timeFs", "--time"],
  ["findBarrier", "birkhoff barrier"],
  ["findMechanism", "birkhoff mechanism"],
  ["findSaddle", "birkhoff saddle"],
  ["relax", "birkhoff relax"],
  ["buildAssembly", "convert --assembly ID"],
]);

const OPTIONS = [
  "above",
  "align",
  "attempts",
  "seed",
  "elements",
  "ends",
  "endTolerance",
  "method",
  "checkpoint",
  "energy",
  "freeRotor",
  "hessian",
  "host",
  "port",
  "unix",
  "step",
  "temperature",
  "matchAtoms",
  "maxForceCalls",
  "nodes",
  "potential",
  "pressure",
  "shard",
  "timeout",
  "relaxEnds",
  "retryFailed",
  "tolerance",
  "verify",
];

/** A message of the library's, with flags in place of options. */
export function inFlags(message: string): string {
  return message.replace(/`(\w+)`/g, (quoted, name: string) =>
    OPTIONS.includes(name)
      ? `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`
      : (IRREGULAR.get(name) ?? quoted),
  );
}
