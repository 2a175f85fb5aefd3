import { describe, expect, it } from 'vitest';
import { randomOver } from '../../bench/modem-signals.js';
import { arrive, editDistance, measure, receive, type Scenario } from '../../bench/modem-trials.js';

const OVERS = Array.from({ length: 10 }, (_, seed) => randomOver(400, seed));

describe('weak and troubled signals', () => {
  // These overs are random phonemes, on which the trigram is a handicap.
  // The runs are seeded. Each bound is about five bits above what they give.
  it.each<[Scenario, number]>([
    [{ snrDb: 0 }, 0],
    [{ snrDb: -10 }, 0.003],
    [{ snrDb: -12 }, 0.015],
    [{ snrDb: -10, narrow: true }, 0.001],
    [{ snrDb: -9, lsb: true, driftHzPerS: 1, ppm: 1000 }, 0.002],
    [{ snrDb: -9, offsetHz: -100, driftHzPerS: -1, ppm: -1000 }, 0.0025],
    [{ snrDb: 0, fading: 'mpp' }, 0.004],
    [{ snrDb: -3, fading: 'mpp', interleave: true }, 0.001],
    [{ snrDb: -7, neighbourDb: 20 }, 0.001],
    [{ snrDb: -7, crashes: true }, 0.0035],
  ])('%o has a bit error of at most %f', (scenario, most) => {
    const { bitError, caught } = measure(OVERS, scenario);
    expect(bitError).toBeLessThanOrEqual(most);
    expect(caught).toBeCloseTo(1);
  });

  it('keeps the start of an interleaved over that fades as its marks begin', () => {
    const { bitError } = measure([randomOver(300, 1)], { snrDb: -5, fading: 'mpp', interleave: true }, 16);
    expect(bitError).toBeLessThan(0.05);
  });

  it.each([-10, 0, 15])('reports the SNR and offset at %d dB', (snrDb) => {
    const { snrErrorsDb, offsetErrorsHz } = measure(OVERS.slice(0, 5), { snrDb });
    expect(snrErrorsDb).toHaveLength(5);
    expect(Math.max(...snrErrorsDb.map(Math.abs))).toBeLessThan(1.5);
    expect(Math.max(...offsetErrorsHz.map(Math.abs))).toBeLessThan(2);
  });

  it('makes fewer errors with the prior than without', () => {
    const errors = (noPrior: boolean) => measure(OVERS, { snrDb: -12, noPrior }).bitError;
    expect(errors(false)).toBeLessThan(errors(true));
  });

  it('is less sure of the bits that it gets wrong', () => {
    const marks = OVERS.flatMap((bits, seed) => {
      const [heard] = receive(arrive(bits, { snrDb: -12.5 }, seed).signal);
      if (heard?.bits.length !== bits.length) return [];
      return heard.confidence.map((confidence, k) => ({ confidence, right: heard.bits[k] === bits[k] }));
    });
    const mean = (right: boolean) => {
      const some = marks.filter((mark) => mark.right === right);
      return some.reduce((sum, mark) => sum + mark.confidence, 0) / some.length;
    };
    expect(mean(true)).toBeGreaterThan(0.9);
    expect(mean(false)).toBeLessThan(0.7);
  });

  it.each([
    ['', '', 0],
    ['1100', '', 4],
    ['', '10', 2],
    ['kitten', 'sitting', 3],
    ['0101010', '1010101', 2],
  ])('scores %j against %j as %d edits', (a, b, edits) => {
    expect(editDistance(a, b)).toBe(edits);
  });
});
