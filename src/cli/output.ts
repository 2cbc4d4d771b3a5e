import { rounded } from "../checks.js";
import type { ElectronicState } from "../molecule/electrons.js";
import type { EnergyFormat } from "../text/energy.js";
import { type Verdict, interruptionOf } from "./monitor.js";
import { inFlags } from "./wording.js";

export const EXIT = { done: 0, failure: 1, badInput: 2, notConverged: 3 };

const PROFILE_ROWS = 8;
const PROFILE_COLUMNS = 60;

export type Row = [label: string, value: string];

export function warn(message: string): void {
  process.stderr.write(`warning: ${inFlags(message)}\n`);
}

export function table(rows: (Row | false | undefined)[]): string {
  const shown = rows.filter((row) => Array.isArray(row));
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`).join("\n");
}

/** Energies against a rising abscissa, drawn in text. */
export function profile(
  energies: ArrayLike<number>,
  abscissa: ArrayLike<number>,
  unit: string,
  format: EnergyFormat,
): string {
  const last = energies.length - 1;
  const values = Array.from(energies);
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  let node = 0;
  const levels = Array.from({ length: PROFILE_COLUMNS }, (_, column) => {
    const at = (abscissa[last] * column) / (PROFILE_COLUMNS - 1);
    while (node < last - 1 && abscissa[node + 1] < at) node++;
    const fraction = (at - abscissa[node]) / (abscissa[node + 1] - abscissa[node] || 1);
    const energy = values[node] + fraction * (values[node + 1] - values[node]);
    return Math.round(((PROFILE_ROWS - 1) * (high - energy)) / (high - low || 1));
  });
  const width = Math.max(15, format.fixed(low, 3).length + 2);
  const rows = Array.from({ length: PROFILE_ROWS }, (_, row) => {
    const label = row === 0 ? format.fixed(high, 3) : row === PROFILE_ROWS - 1 ? format.fixed(low, 3) : "";
    return `${label.padStart(width)} |${levels.map((level) => (level === row ? "*" : " ")).join("")}`.trimEnd();
  });
  const margin = " ".repeat(width + 1);
  const scale = `0${`${rounded(abscissa[last], 4)} ${unit}`.padStart(PROFILE_COLUMNS - 1)}`;
  return [...rows, `${margin}+${"-".repeat(PROFILE_COLUMNS)}`, `${margin} ${scale}`].join("\n");
}

/** Prints a command's result: one JSON object, or text for people. */
export function print(json: boolean | undefined, data: object, text: () => string): void {
  const plain = (key: string, value: unknown) => {
    if (key === "message" && typeof value === "string") return inFlags(value);
    if (key === "warnings") return (value as string[]).map(inFlags);
    return value instanceof Float64Array ? Array.from(value) : value;
  };
  process.stdout.write(`${json ? JSON.stringify(data, plain) : text()}\n`);
}

/** Reports a solver's warnings, and sets the exit status if it did not converge. @throws Interrupted if that is why. */
export function conclude(result: Verdict): void {
  result.warnings.forEach(warn);
  const interruption = interruptionOf(result);
  if (interruption) throw interruption;
  if (result.converged) return;
  process.stderr.write(`birkhoff: not converged. ${inFlags(result.message ?? "")}\n`);
  process.exitCode = EXIT.notConverged;
}

export function costRow({ forceCalls, seconds }: { forceCalls: number; seconds: number }): Row {
  return ["force calls", `${forceCalls} in ${rounded(seconds, 2)} s`];
}

/** The first rows of the summary of a minimum or a saddle. */
export function stationaryRows(
  { energy, enthalpy, maxForce }: { energy: number; enthalpy?: number; maxForce: number },
  format: EnergyFormat,
): (Row | false)[] {
  return [
    ["energy", format.fixed(energy, 6)],
    enthalpy !== undefined && ["enthalpy", format.fixed(enthalpy, 6)],
    ["largest force", `${rounded(maxForce, 2)} eV/Å`],
  ];
}

export function electronsRow({ charge, spin }: Partial<ElectronicState> = {}): Row | false {
  return charge !== undefined && ["electrons", `charge ${charge}, ${spin} unpaired`];
}

export function headline({ converged }: { converged: boolean }, what: string): string {
  return `${converged ? "Converged" : "NOT converged"}: ${what}`;
}
