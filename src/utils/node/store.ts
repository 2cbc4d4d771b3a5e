// What the stores share.
import { show } from "../../checks.js";
import { InputError } from "../../errors.js";

/** JSON in ASCII, as Python writes it. */
export function toJson(value: unknown): string {
  const text = JSON.stringify(value, (_, part) => {
    if ((typeof part === "number" && !Number.isFinite(part)) || typeof part === "bigint")
      throw new InputError(`JSON cannot hold ${show(part)}. Store it as text.`);
    return part;
  });
  if (text === undefined)
    throw new InputError(`JSON cannot hold ${show(value)}. Store null, or delete the key.`);
  return text.replace(
    /[\u007f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function readOnlyError(path: string): InputError {
  return new InputError(`${path} is open only for reading, or closed. Open it for writing to change it.`);
}
