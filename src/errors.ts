/** The base of every error that this library throws. */
export class BirkhoffError extends Error {
  override name = "BirkhoffError";
}

/** A file, structure or option that cannot be used. */
export class InputError extends BirkhoffError {
  override name = "InputError";
}

/** An iteration that reached its limit, where no partial result would be of use. */
export class ConvergenceError extends BirkhoffError {
  override name = "ConvergenceError";
}

/** A potential that threw, or whose answer was not a finite energy with its forces. */
export class PotentialError extends BirkhoffError {
  override name = "PotentialError";
  /** The node of the path at which it happened, where there is one. */
  readonly node: number | undefined;

  constructor(message: string, options: ErrorOptions & { node?: number } = {}) {
    super(message, options);
    this.node = options.node;
  }
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
