// The library's messages put the names of its options and functions in backquotes. The command has its own for them.

import * as jobs from "../options/jobs.js";
import { type OptionTable, flagOf } from "../options/option.js";
import { DRIVE, SCREEN } from "../options/services.js";

const FUNCTIONS = new Map([
  ["findBarrier", "birkhoff barrier"],
  ["findMechanism", "birkhoff mechanism"],
  ["findSaddle", "birkhoff saddle"],
  ["relax", "birkhoff relax"],
  ["buildAssembly", "convert --assembly ID"],
]);

/** A message of the library's, with flags in place of options. */
export function inFlags(message: string): string {
  // The trajectory comes first, since only its flag for `align` turns that on.
  const tables: OptionTable[] = [jobs.TRAJECTORY, ...Object.values(jobs), SCREEN, DRIVE];
  return message.replace(/`(\w+)`/g, (quoted, key: string) => {
    const option = tables.find((table) => Object.hasOwn(table, key))?.[key];
    return option ? flagOf(key, option) : (FUNCTIONS.get(key) ?? quoted);
  });
}
