import { expect, it } from 'vitest';
import { occupiedBandwidthHz } from '../../src/dsp/bandwidth.js';
import { hiss, tone } from '../support/wav.js';

it('finds 99 % of the band for white noise, and the spacing for two tones', () => {
  expect(occupiedBandwidthHz(hiss(30000, 0.1), 8000)).toBeCloseTo(3960, -1);
  const upper = tone(1550, 4, 8000);
  const both = tone(1450, 4, 8000).map((sample, n) => sample + upper[n]);
  expect(occupiedBandwidthHz(both, 8000)).toBeCloseTo(102, -1);
});
