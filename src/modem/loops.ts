import type { Sampler } from './sampler.js';
import { SAMPLES_PER_SYMBOL } from './settings.js';
import type { Tracker } from './tracker.js';

/** Radians per symbol of frequency for each radian of phase error, and that again for the drift. */
const FREQUENCY_GAIN = 0.003;
const DRIFT_GAIN = 0.005 * FREQUENCY_GAIN;
/** In cycles per symbol per symbol: 2 Hz/s at 100 baud. */
const MOST_DRIFT = 2e-4;
/** Symbols of timing for each unit of slope, and that again for the clock. Speech has a slope of 5 per symbol late. */
const TIMING_GAIN = 0.006;
const CLOCK_GAIN = 0.004 * TIMING_GAIN;
const MOST_CLOCK_ERROR = 0.004;
const MEAN_POWER_SYMBOLS = 100;

const clamp = (value: number, bound: number): number => Math.max(-bound, Math.min(bound, value));

/** Decision-directed loops for frequency with drift, and for timing with clock error. Phase is the trackers' affair. */
export class Loops {
  private drift = 0;
  private clockError = 0;
  private meanPower = 0;
  private skewSum = 0;
  private skewWeight = 0;

  constructor(private readonly sampler: Sampler) {}

  /**
   * Where the signal's power lies against the sampler's frequency, in cycles per symbol. A signal a whole baud rate
   * away makes the same steps, and its skirt can be decoded. This gives it away.
   */
  get skew(): number {
    return this.skewSum / this.skewWeight / (2 * Math.PI);
  }

  /** Steers by the latest symbol. Without a signal the loops coast, so that a fade leaves them where they were. */
  update(tracker: Tracker, present: boolean): void {
    const { sampler } = this;
    if (present) {
      const { expectedRe, expectedIm } = tracker;
      this.meanPower += (tracker.power - this.meanPower) / Math.min(MEAN_POWER_SYMBOLS, tracker.count);
      const scale = Math.max(this.meanPower, tracker.power, tracker.variance);
      const cycles = clamp((sampler.im * expectedRe - sampler.re * expectedIm) / scale, 2) / (2 * Math.PI);
      const early = clamp((sampler.slopeRe * expectedRe + sampler.slopeIm * expectedIm) / scale, 6);
      this.skewSum += sampler.slopeIm * expectedRe - sampler.slopeRe * expectedIm;
      this.skewWeight += sampler.re * expectedRe + sampler.im * expectedIm;
      this.drift = clamp(this.drift + DRIFT_GAIN * cycles, MOST_DRIFT);
      this.clockError = clamp(this.clockError + CLOCK_GAIN * early, MOST_CLOCK_ERROR);
      sampler.cycles += FREQUENCY_GAIN * cycles + this.drift;
      sampler.time += SAMPLES_PER_SYMBOL * TIMING_GAIN * early;
    }
    sampler.time += SAMPLES_PER_SYMBOL * this.clockError;
  }
}
