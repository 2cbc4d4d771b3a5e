import type { Arena } from "./arena.js";
import { Vec } from "./vec.js";

export type LbfgsStatus = "evaluate" | "converged" | "stalled";

const PRECONDITION = 1;
const STATUS: Record<number, LbfgsStatus> = { 0: "evaluate", 2: "converged", 3: "stalled" };

export interface LbfgsSettings {
  /** On the largest component of the gradient. */
  tolerance: number;
  /** The most that one step may change a variable. */
  maxStep: number;
  /** Multiplies its argument by an approximate inverse Hessian. */
  precondition?: (direction: Vec) => void;
}

/** L-BFGS with a strong Wolfe line search. The caller evaluates at `x`, fills `gradient` and calls `step`. */
export class Lbfgs {
  readonly gradient: Vec;
  private readonly state: Vec;
  private readonly direction: Vec;
  private precondition: LbfgsSettings["precondition"];

  constructor(
    arena: Arena,
    readonly x: Vec,
    private readonly memory = 10,
  ) {
    const { kernels } = arena;
    this.gradient = arena.zeros(x.length);
    this.state = arena.vector(kernels.lbfgsSize(x.length, memory));
    this.start({ tolerance: 0, maxStep: 1 });
    this.direction = new Vec(kernels, kernels.lbfgsDirection(this.state.pointer) >>> 0, x.length);
  }

  start({ tolerance, maxStep, precondition }: LbfgsSettings): void {
    this.precondition = precondition;
    this.x.kernels.lbfgsStart(
      this.state.pointer,
      this.x.length,
      this.memory,
      tolerance,
      maxStep,
      !!precondition,
    );
  }

  /** The objective at the last accepted point. */
  get value(): number {
    return this.x.kernels.lbfgsValue(this.state.pointer);
  }

  /** Sets `x` to the last accepted point. */
  rewind(): void {
    this.x.kernels.lbfgsRewind(this.state.pointer, this.x.pointer);
  }

  /** Takes the objective at `x`, or Infinity where a step went too far. Past "evaluate", `x` is the best point. */
  step(value: number): LbfgsStatus {
    const advance = () =>
      this.x.kernels.lbfgsStep(this.state.pointer, this.x.pointer, value, this.gradient.pointer);
    let request = advance();
    // The kernel asks at most twice: once more after it drops its pairs.
    while (request === PRECONDITION) {
      this.precondition?.(this.direction);
      request = advance();
    }
    return STATUS[request];
  }
}
