// What befalls a machine, and says nothing about the chemistry that it was computing.

/** The longest time between two looks at the clock, in milliseconds. */
const TICK = 250;

/**
 * Calls `expire` once this process has run for so many seconds. A batch system may suspend a job for hours, and such a
 * gap counts as two ticks. Returns what cancels it.
 */
export function afterRunningFor(seconds: number, expire: () => void): () => void {
  const tick = Math.min(TICK, Math.max(10, 100 * seconds));
  let [left, last] = [1000 * seconds, performance.now()];
  const timer = setInterval(() => {
    const now = performance.now();
    left -= Math.min(now - last, 2 * tick);
    last = now;
    if (left > 0) return;
    clearInterval(timer);
    expire();
  }, tick);
  return () => clearInterval(timer);
}

const MAX_CAUSES = 10;
/** What a shell exits with when a program cannot be run or found, or was killed or terminated. */
const SHELL_STATUSES = [126, 127, 137, 143];

/** Whether an error, or one of its causes, comes from the operating system: a missing program or library, a lost connection, no memory, or a kill. */
export function isMachineFailure(error: unknown): boolean {
  for (let depth = 0; error instanceof Object && depth < MAX_CAUSES; depth++) {
    const { code, status, signal, message, cause } = error as Record<string, unknown>;
    if (
      /^(E[A-Z]{2,}|ERR_(MODULE_NOT_FOUND|DLOPEN_FAILED|WORKER_OUT_OF_MEMORY)|MODULE_NOT_FOUND)$/.test(
        String(code),
      )
    )
      return true;
    if (
      /^SIG(KILL|TERM|INT|HUP|BUS|XCPU)$/.test(String(signal)) ||
      SHELL_STATUSES.includes(Number(status ?? code))
    )
      return true;
    if (/this (machine|host) (refused|gives)/i.test(String(message))) return true;
    error = cause;
  }
  return false;
}
