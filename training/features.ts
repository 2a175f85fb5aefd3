import { packBands } from '../src/frontend/bands.js';
import { BandShapes } from '../src/frontend/filterbank.js';
import { Spectra } from '../src/frontend/spectra.js';

/** What is left of a frequency after a trip through 8 kHz. */
const headset = (hz: number): number => 1 / (1 + (hz / 3700) ** 60);

/**
 * Each frame is measured through several filterbanks: five lengths of vocal tract, then three behind an 8 kHz
 * headset. `augment.py` interpolates between neighbours, and knows this order.
 */
const VIEWS = [
  ...[0.86, 0.93, 1, 1.075, 1.16].map((warp) => new BandShapes(warp)),
  ...[0.89, 1, 1.12].map((warp) => new BandShapes(warp, headset)),
];
export const VIEW_COUNT = VIEWS.length;
/** The view that the product itself sees. */
export const PLAIN_VIEW = 2;

/** The packed bands of 16 kHz speech, by frame, view and band. */
export function measureViews(speech: Float32Array): Uint8Array {
  const levelsDb: number[] = [];
  const spectra = new Spectra((power) => {
    for (const view of VIEWS) view.measure(power, levelsDb);
  });
  spectra.push(speech);
  spectra.flush();
  return packBands(new Float32Array(levelsDb));
}
