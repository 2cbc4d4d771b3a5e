// Numbers and flags, as files spell them.

/** A decimal number, with Fortran's exponents: 1.0D-3, and 1.0-100 where three digits push the letter out; or Mathematica's 1.0*^-3. */
const REAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:(?:[eEdD]|\*\^)([+-]?\d+)|([+-]\d{3}))?$/;
const PLAIN = /^[+-]?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?$/;

/** A finite number, or NaN. Unlike `Number`, it takes no empty text and no hexadecimal. */
export function parseReal(text: string): number {
  let value = Number(text);
  if (!PLAIN.test(text)) {
    const match = REAL.exec(text.replaceAll("−", "-"));
    value = match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
  }
  return Number.isFinite(value) ? value : NaN;
}

/** Whether a field is a number whose decimal mark is a comma, perhaps with a CIF's uncertainty after it. */
export function hasDecimalComma(field: string): boolean {
  return /^[+−-]?\d*,\d+([eEdD][+-]?\d+)?(\(\d+\))?$/.test(field);
}

/** The way out of a field that is no number. */
export function adviceOnNumber(field: string): string {
  return hasDecimalComma(field) ? "Write a decimal point, not a comma." : "Correct it.";
}

/** The shortest text that reads back as the same double, and never as an integer. */
export function formatReal(value: number): string {
  const text = Object.is(value, -0) ? "-0" : String(value);
  return Number.isInteger(value) && !text.includes("e") ? `${text}.0` : text;
}

export function parseLogical(text: string): boolean | undefined {
  return /^\.?t(rue)?\.?$/i.test(text) ? true : /^\.?f(alse)?\.?$/i.test(text) ? false : undefined;
}

/** A logical value, or 1 or 0. */
export function parseFlag(text: string): boolean | undefined {
  return text === "1" ? true : text === "0" ? false : parseLogical(text);
}
