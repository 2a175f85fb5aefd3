import type { Random } from '../dsp/random.js';

/** The two-path channels of FreeDV's tests: multipath good, poor and disturbed. */
export const FADINGS = {
  mpg: { spreadHz: 0.1, delaySeconds: 0.0005 },
  mpp: { spreadHz: 1, delaySeconds: 0.002 },
  mpd: { spreadHz: 2, delaySeconds: 0.004 },
} as const;

export type Fading = keyof typeof FADINGS;

/** White noise is drawn at this many times the Doppler spread. */
const OVERSAMPLING = 10;
/** In draws. As in FreeDV it is the filter's amplitude response, not its power, whose σ is half the spread. */
const SIGMA = OVERSAMPLING / Math.PI;
const TAPS = 2 * Math.ceil(4.5 * SIGMA);
/** Gives each of the real and imaginary parts a quarter of the power, so that two paths keep the mean. */
const SCALE = 0.5 / Math.sqrt(SIGMA * Math.sqrt(Math.PI));

/** One path's gain in Watterson's model: complex Gaussian noise with a Gaussian Doppler spectrum. */
export class PathGain {
  re = 0;
  im = 0;
  private readonly draws = new Float64Array(2 * TAPS);
  private drawn = -TAPS;

  constructor(
    private readonly spreadHz: number,
    private readonly random: Random,
  ) {}

  /** Sets the gain to its value at a time, which must not run backward. */
  moveTo(seconds: number): void {
    const { draws } = this;
    const position = seconds * this.spreadHz * OVERSAMPLING;
    for (; this.drawn < Math.floor(position); this.drawn++) {
      draws.copyWithin(0, 2).set([this.random.gaussian(), this.random.gaussian()], draws.length - 2);
    }
    this.re = 0;
    this.im = 0;
    for (let k = 0; k < TAPS; k++) {
      const weight = SCALE * Math.exp(-0.5 * ((k + 1 - TAPS / 2 - (position % 1)) / SIGMA) ** 2);
      this.re += weight * draws[2 * k];
      this.im += weight * draws[2 * k + 1];
    }
  }
}
