import { isPromise } from "../checks.js";

/** Runs `body`, synchronous or not, and then `exit` whatever happens: what a Python context manager does. */
export function withExit<T>(body: () => T, exit: (failed: boolean) => void): T {
  let result: T;
  try {
    result = body();
  } catch (error) {
    exit(true);
    throw error;
  }
  if (!isPromise(result)) return (exit(false), result);
  return Promise.resolve(result).then(
    (value) => (exit(false), value),
    (error) => (exit(true), Promise.reject(error)),
  ) as T;
}
