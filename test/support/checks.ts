import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";

export { newtonResidual } from "./newton.js";

export const ROOT = resolve(import.meta.dirname, "../..");
export const CLI = join(ROOT, "dist/packed/cli.js");

export function flat(values) {
  return typeof values === "number" ? [values] : Array.from(values).flatMap(flat);
}

/** Numbers, nested to any depth, agree within an absolute tolerance. */
export function expectNear(actual, expected, tolerance) {
  const [a, b] = [flat(actual), flat(expected)];
  expect(a.length).toBe(b.length);
  expect(a.reduce((worst, value, k) => Math.max(worst, Math.abs(value - b[k])), 0)).toBeLessThanOrEqual(
    tolerance,
  );
}

/** The call throws or rejects with this kind of error and this message. */
export async function expectError(call, name, message) {
  await expect((async () => call())()).rejects.toMatchObject({
    name,
    message: expect.stringMatching(message),
  });
}

export function centralDifferences(f, x, h = 1e-5) {
  return Array.from(x, (_, k) => {
    const at = (step) => f(x.map((value, i) => (i === k ? value + step : value)));
    return (at(h) - at(-h)) / (2 * h);
  });
}

/** A potential that counts its calls. */
export function counting(potential) {
  const counter = { calls: 0, evaluate: (molecule) => (counter.calls++, potential.evaluate(molecule)) };
  return counter;
}

/** A folder that lasts for the current test. Returns a function from a name to its path there. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "birkhoff-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = "") => join(folder, name);
}

/** Runs the command in a folder. `line` is split at spaces. */
export function birkhoff(cwd, line, env = {}) {
  const options = { cwd, encoding: "utf8", maxBuffer: 2 ** 28, env: { ...process.env, ...env } };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...line.split(" ")], options);
  return { status, stdout, stderr, json: line.includes("--json") && stdout ? JSON.parse(stdout) : undefined };
}

/** Starts the command. `done` resolves when it has ended. */
export function startBirkhoff(cwd, line) {
  const child = spawn(process.execPath, [CLI, ...line.split(" ")], { cwd });
  const text = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (text[stream] += chunk));
  return {
    child,
    done: new Promise((settle) => child.on("close", (status, signal) => settle({ status, signal, ...text }))),
  };
}

export async function until(condition) {
  await expect.poll(condition, { interval: 5, timeout: 60_000 }).toBeTruthy();
}
