import { Fft } from './fft.js';

/** The ITU's occupied bandwidth: 0.5 % of the power lies below it, and 0.5 % above. */
const OUTSIDE_SHARE = 0.005;

/** The width of the band that holds 99 % of a signal's power, from one transform of all of it. */
export function occupiedBandwidthHz(signal: Float32Array, rateHz: number): number {
  const fft = new Fft(2 ** Math.ceil(Math.log2(Math.max(4, signal.length))));
  const padded = new Float64Array(fft.size);
  padded.set(signal);
  const spectrum = fft.complexArray();
  fft.real(spectrum, padded);
  let total = 0;
  const below = Float64Array.from({ length: fft.size / 2 + 1 }, (_, k) => {
    total += spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2;
    return total;
  });
  const edgeHz = (share: number) => (below.findIndex((power) => power >= share * total) * rateHz) / fft.size;
  return edgeHz(1 - OUTSIDE_SHARE) - edgeHz(OUTSIDE_SHARE);
}
