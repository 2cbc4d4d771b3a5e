import { once } from "node:events";
import { promises as fs } from "node:fs";
import { type AddressInfo, type Server, connect } from "node:net";
import { InputError, messageOf } from "../../errors.js";
import { type Address, nameOf } from "./address.js";

/** Removes the socket that a killed run left behind, but no other file, and none that a server still answers on. */
async function removeStale(path: string): Promise<void> {
  if (!(await fs.lstat(path).catch(() => undefined))?.isSocket()) return;
  const probe = connect(path);
  const answered = await once(probe, "connect").then(
    () => true,
    () => false,
  );
  probe.destroy();
  if (!answered) await fs.rm(path);
}

/** Starts listening, and returns the address as clients should be told it. */
export async function listen(server: Server, address: Address): Promise<string> {
  const name = nameOf(address);
  try {
    if ("path" in address) await removeStale(address.path);
    await once(server.listen(address).unref(), "listening");
    if (!("path" in address)) return `${address.host}:${(server.address() as AddressInfo).port}`;
    await fs.chmod(address.path, 0o600);
    return name;
  } catch (cause) {
    throw new InputError(
      `Cannot serve i-PI clients on ${name}: ${messageOf(cause)}. Is another run using it? Choose another name or port.`,
      { cause },
    );
  }
}
