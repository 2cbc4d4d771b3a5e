// Hybrid-36 (Grosse-Kunstleve and Bruhn): decimal while that fits, then base 36 from A000…, then from a000….

/** The value of a field of this width, or NaN. */
export function decodeHybrid36(field: string, width: number): number {
  if (/^ *[+-]?\d+ *$/.test(field)) return Number(field);
  const lower = /^[a-z][a-z\d]*$/.test(field);
  if (field.length !== width || !(lower || /^[A-Z][A-Z\d]*$/.test(field))) return NaN;
  return Number.parseInt(field, 36) + 10 ** width + (lower ? 16 : -10) * 36 ** (width - 1);
}

/** The field, or undefined if the value does not fit. */
export function encodeHybrid36(value: number, width: number): string | undefined {
  if (String(value).length <= width) return String(value).padStart(width);
  const [beyond, block] = [value - 10 ** width, 36 ** (width - 1)];
  if (beyond < 0 || beyond >= 52 * block) return undefined;
  const digits = ((beyond % (26 * block)) + 10 * block).toString(36);
  return beyond < 26 * block ? digits.toUpperCase() : digits;
}
