// Numbers as people should see them.

/** With so many decimals, and no minus sign on a number that rounds to zero. */
export function withDecimals(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

/** Ten to a power, to three digits, as in 1.25e-400. The number itself need not fit a double. */
export function powerOfTen(power: number): string {
  const [mantissa, carried] = (10 ** (power - Math.floor(power))).toExponential(2).split("e");
  const exponent = Math.floor(power) + Number(carried);
  return `${mantissa}e${exponent < 0 ? "" : "+"}${exponent}`;
}

/** Past ten to this power, or below its inverse, a double cannot hold a number. */
export const DOUBLE_RANGE = 307;
