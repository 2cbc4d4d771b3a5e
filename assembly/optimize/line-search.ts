// A search for a step that meets the strong Wolfe conditions: Nocedal and Wright, Numerical Optimization,
// algorithms 3.5 and 3.6, by reverse communication.

const SUFFICIENT_DECREASE: f64 = 1e-4;
const CURVATURE: f64 = 0.9;
const MAX_TRIALS = 24;

export const enum Verdict {
  Retry,
  Accept,
  Fail,
}


@unmanaged
export class LineSearch {
  step: f64;
  limit: f64;
  firstValue: f64;
  firstSlope: f64;
  /** The best step so far that meets the sufficient decrease. */
  low: f64;
  lowValue: f64;
  lowSlope: f64;
  /** The other end of the bracket; negative while there is none. */
  high: f64;
  highValue: f64;
  highSlope: f64;
  trials: i32;

  begin(value: f64, slope: f64, step: f64, limit: f64): void {
    this.step = min(step, limit);
    this.limit = limit;
    this.firstValue = this.lowValue = value;
    this.firstSlope = this.lowSlope = slope;
    this.low = 0;
    this.high = -1;
    this.trials = 0;
  }

  /** Takes the value and slope at `step`. An infinite value marks a step that went too far. */
  judge(value: f64, slope: f64): Verdict {
    // Where values differ only by rounding, the slope alone can tell a good step (Hager and Zhang, 2005).
    const level = abs(value - this.firstValue) <= 1e-13 * abs(this.firstValue);
    const decreased = value <= this.firstValue + SUFFICIENT_DECREASE * this.step * this.firstSlope;
    const good = isFinite(value) && (level || (decreased && value <= this.lowValue));
    if (good && abs(slope) <= -CURVATURE * this.firstSlope) return Verdict.Accept;
    if (good && slope < 0 && this.step >= this.limit) return Verdict.Accept;
    if (++this.trials >= MAX_TRIALS) return good && !level ? Verdict.Accept : Verdict.Fail;

    if (!good) {
      this.setHigh(this.step, value, slope);
    } else {
      const ahead = this.high < 0 ? 1 : this.high - this.step;
      if (slope * ahead >= 0) this.setHigh(this.low, this.lowValue, this.lowSlope);
      this.low = this.step;
      this.lowValue = value;
      this.lowSlope = slope;
    }
    this.step = this.high < 0 ? min(3 * this.step, this.limit) : this.interpolate();
    return Verdict.Retry;
  }

  private setHigh(step: f64, value: f64, slope: f64): void {
    this.high = step;
    this.highValue = value;
    this.highSlope = slope;
  }

  /** The minimum of the cubic through both ends of the bracket, kept away from those ends. */
  private interpolate(): f64 {
    const width = this.high - this.low;
    const d1 = this.lowSlope + this.highSlope - (3 * (this.highValue - this.lowValue)) / width;
    const d2 = copysign(sqrt(d1 * d1 - this.lowSlope * this.highSlope), width);
    const fraction = 1 - (this.highSlope + d2 - d1) / (this.highSlope - this.lowSlope + 2 * d2);
    return this.low + width * (isFinite(fraction) ? min(max(fraction, 0.1), 0.9) : 0.5);
  }
}
