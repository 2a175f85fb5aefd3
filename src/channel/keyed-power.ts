const BLOCK_SECONDS = 0.01;
/** A block this far under the loudest is the silence between overs. */
const KEYED_RANGE_DB = 45;
/** Below this lies the dither of 16-bit silence. */
const QUIETEST_DB = -85;
const LOUDEST_DB = 120;

/** Meters a signal's mean square while it is keyed, so that silence around an over does not count. */
export class KeyedPower {
  private readonly blockSamples: number;
  /** Blocks by their level in whole decibels: which of them count is known only at the end. */
  private readonly energies = new Float64Array(LOUDEST_DB - QUIETEST_DB + 1);
  private readonly counts = new Float64Array(this.energies.length);
  private loudest = 0;
  private energy = 0;
  private samples = 0;

  constructor(rateHz = 8000) {
    this.blockSamples = Math.max(1, Math.round(rateHz * BLOCK_SECONDS));
  }

  push(samples: Float32Array): void {
    for (let n = 0; n < samples.length; n++) {
      this.energy += samples[n] * samples[n];
      if (++this.samples === this.blockSamples) this.endBlock();
    }
  }

  /** The mean square so far, or 0 if nothing has been keyed. */
  get power(): number {
    let energy = 0;
    let count = 0;
    for (let level = Math.max(0, this.loudest - KEYED_RANGE_DB); level <= this.loudest; level++) {
      energy += this.energies[level];
      count += this.counts[level];
    }
    return count === 0 ? 0 : energy / count;
  }

  private endBlock(): void {
    const power = this.energy / this.samples;
    const level = Math.min(LOUDEST_DB, Math.floor(10 * Math.log10(power))) - QUIETEST_DB;
    if (level >= 0) {
      this.energies[level] += power;
      this.counts[level]++;
      this.loudest = Math.max(this.loudest, level);
    }
    this.energy = 0;
    this.samples = 0;
  }
}
