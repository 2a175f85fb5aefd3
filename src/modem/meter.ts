import { hann } from '../dsp/fft.js';
import { type Baseband, HISTORY_SAMPLES } from './baseband.js';
import type { Lock } from './lock.js';
import { Spectrum } from './spectrum.js';

const SIZE = 256;
/** In bins of 3.1 Hz at 100 baud: the signal's half width, and where the noise beside it is read. */
const SIGNAL_BINS = 25;
const NOISE_FROM_BIN = 32;
const NOISE_TO_BIN = 60;
/** Low enough to pass under sidelobes and most of a neighbour, and the same in standard deviations. */
const NOISE_QUANTILE = 0.3;
const NOISE_QUANTILE_SIGMAS = -0.524;
/** Fading and multipath may add up to this share of the signal to the decoder's errors. */
const SELF_NOISE = 0.1;
const SNR_BANDWIDTH_HZ = 3000;
/** What is reported when the signal cannot be told from the noise, and when there is no noise. */
const LOWEST_SNR_DB = -25;
const HIGHEST_SNR_DB = 40;

let spectrum: Spectrum;

/**
 * An over's mean SNR and offset. The noise comes from the spectrum beside the signal, where fading does not show. The
 * decoder's errors bound it, for when neighbours fill that space or the rig's filter empties it.
 */
export class Meter {
  private readonly powers = new Float64Array(2 * NOISE_TO_BIN + 1);
  private frames = 0;
  private decoderNoise = 0;
  private cycles = 0;
  private next: number;

  constructor(
    private readonly baseband: Baseband,
    start: number,
  ) {
    this.next = Math.max(Math.ceil(start), baseband.count - HISTORY_SAMPLES + SIZE);
  }

  /** The mean offset in cycles per symbol. */
  get offsetCycles(): number {
    return this.cycles / Math.max(1, this.frames);
  }

  get snrDb(): number {
    const { powers, frames } = this;
    if (frames === 0) return LOWEST_SNR_DB;
    const beside = powers.filter((_, k) => Math.abs(k - NOISE_TO_BIN) >= NOISE_FROM_BIN).sort();
    // Wilson and Hilferty's approximation to a quantile of the mean of so many exponential variables.
    const bias = (1 - 1 / (9 * frames) + NOISE_QUANTILE_SIGMAS / (3 * Math.sqrt(frames))) ** 3;
    const band = powers.subarray(NOISE_TO_BIN - SIGNAL_BINS, NOISE_TO_BIN + SIGNAL_BINS + 1);
    const total = band.reduce((sum, power) => sum + power);
    const least = 0.7 * this.decoderNoise - (SELF_NOISE * total) / spectrum.binsPerCycle;
    const outside = beside[Math.floor(NOISE_QUANTILE * beside.length)] / bias;
    const noise = Math.max(least, Math.min(outside, 1.1 * this.decoderNoise));
    const ratio = (total / noise - band.length) * (this.baseband.rateHz / SIZE / SNR_BANDWIDTH_HZ);
    return ratio > 0 ? Math.max(LOWEST_SNR_DB, Math.min(HIGHEST_SNR_DB, 10 * Math.log10(ratio))) : LOWEST_SNR_DB;
  }

  /** Measures the baseband up to the time at which the signal was last heard. */
  advance(heardTime: number, lock: Lock, symbolNoise: number): void {
    spectrum ??= new Spectrum(SIZE, hann(SIZE));
    for (; this.next + SIZE <= heardTime; this.next += SIZE / 2) {
      spectrum.take(this.baseband, this.next);
      const lowest = Math.round(lock.sampler.cycles * spectrum.binsPerCycle) - NOISE_TO_BIN;
      for (let k = 0; k < this.powers.length; k++) this.powers[k] += spectrum.power(lowest + k);
      this.decoderNoise += symbolNoise / lock.sampler.noiseGain;
      this.cycles += lock.sampler.cycles;
      this.frames++;
    }
  }
}
