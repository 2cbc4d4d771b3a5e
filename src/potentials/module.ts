import { InputError, messageOf } from "../errors.js";
import { type Potential, checkPotential } from "./potential.js";

/** The default export of a user's module. */
export async function importPotential(url: string): Promise<Potential> {
  let module: { default?: unknown };
  try {
    module = await import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  } catch (cause) {
    throw new InputError(`${url}: cannot load this module as a potential: ${messageOf(cause)}`, { cause });
  }
  return checkPotential(module.default, `${url}: the default export`);
}
