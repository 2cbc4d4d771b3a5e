import { positive, show } from "../../checks.js";
import { InputError } from "../../errors.js";
import { type Given } from "../../options/option.js";
import { IPI_ADDRESS } from "../../options/services.js";

export type AddressOptions = Given<typeof IPI_ADDRESS>;

export type Address = { path: string } | { host: string; port: number };

/** @param missing What to say unless there is just one of a name and a port. */
export function addressOf({ unix, port, host }: AddressOptions, missing: string): Address {
  if ((unix === undefined) === (port === undefined) || (unix !== undefined && host !== undefined))
    throw new InputError(missing);
  if (unix === undefined) return { host: host || "127.0.0.1", port: IPI_ADDRESS.port.check(port, "port") };
  if (!/^[\w.+-]{1,90}$/.test(unix))
    throw new InputError(`The socket's name, ${show(unix)}, may hold only letters, digits and . _ + -.`);
  return { path: `/tmp/ipi_${unix}` };
}

export function nameOf(address: Address): string {
  return "path" in address ? address.path : `${address.host}:${address.port}`;
}

/** A timer holds at most 2^31 milliseconds. */
export const LONGEST_WAIT = 2e6;

export function checkTimeout(seconds: number): number {
  return Math.min(LONGEST_WAIT, positive(seconds, "A timeout"));
}
