import { describe, expect, it } from 'vitest';
import { meanPower, mixInto, modulate, randomOver, samplesIn, steadyCarrier } from '../../bench/modem-signals.js';
import { editDistance, measure, receive, type Scenario } from '../../bench/modem-trials.js';
import { readSound } from '../../src/audio/read-sound.js';
import { Channel } from '../../src/channel/channel.js';
import { crowdedBand, INTERFERER_KINDS } from '../../src/channel/interference/interferers.js';
import { formatBits } from '../../src/core/bits.js';
import { concat, runStage } from '../../src/core/stage.js';
import { textOver } from '../../src/link/say.js';
import { speechPrior } from '../../src/varicode/statistics/prior.js';
import { needs, shared, sharedPath } from '../support/needs.js';

const OVERS = [
  'Good evening, and thank you for coming back to my call.',
  'The weather here is cold, with a little snow on the ground.',
  'I am running twenty watts to a wire in the garden.',
  'We will be on the air again at the same time tomorrow.',
  'Please tell me your name once more, as I missed it.',
].map((text) => formatBits(textOver(text)));

describe('an over on a real band', () => {
  it.each<[Scenario, number]>([
    [{ onTop: { kind: 'carrier' } }, 0.002],
    [{ onTop: { kind: 'carrier', levelDb: 13 } }, 0.002],
    [{ onTop: { kind: 'morse', levelDb: 6 } }, 0.015],
    [{ interferers: [{ kind: 'ssb', levelDb: 10 }] }, 0.005],
    [{ interferers: crowdedBand(), offsetHz: 0 }, 0.002],
    [{ driftHzPerS: 9 }, 0.002],
    [{ wobbleHz: 8 }, 0.002],
    [{ snrDb: -13 }, 0.01],
  ])('with %j has a bit error of at most %f', (scenario, most) => {
    expect(measure(OVERS, { snrDb: 0, ...scenario }).bitError).toBeLessThanOrEqual(most);
  });

  it.each([1550, 1483.3, 1500])('keeps its own tones when a carrier sits on one of them, at %d Hz', (hz) => {
    const bits = `${OVERS[0].slice(0, -10)}1100${'0'.repeat(100)}${'100'.repeat(40)}${OVERS[1]}`;
    const over = modulate(bits);
    const channel = new Channel({ snrDb: 0, signalPower: meanPower(over), interferers: [{ kind: 'carrier', hz }] });
    expect(receive(runStage(channel, concat([new Float32Array(samplesIn(1)), over])))).toMatchObject([{ bits }]);
  });

  it('loses only a moment to a carrier that comes on in the middle', () => {
    const bits = randomOver(800, 1);
    const signal = mixInto(modulate(bits), steadyCarrier(6, 1523), samplesIn(3), 0.7);
    const heard = receive(runStage(new Channel({ snrDb: 3 }), signal));
    expect(editDistance(heard.map((over) => over.bits).join(''), bits)).toBeLessThan(30);
  });

  it('has fewer errors with the trigram than without', () => {
    const errors = (prior = speechPrior()) => measure(OVERS, { snrDb: -13, prior }).bitError;
    expect(errors()).toBeLessThan(0.7 * errors({ arcs: speechPrior().arcs }));
  });
});

it.each(INTERFERER_KINDS)('the squelch stays shut on %s, with stations a baud rate apart', (kind) => {
  const interferers = [1450, 1550, 1512].map((hz, k) => ({ kind, hz, levelDb: 6 - 3 * k }));
  expect(receive(runStage(new Channel({ snrDb: 0, interferers }), new Float32Array(samplesIn(8))))).toEqual([]);
});

needs([shared('band')], 'recordings of real bands', () => {
  it.each([1, 2, 3, 4, 5, 6])('number %d leaves the squelch shut', async (number) => {
    const band = await readSound(sharedPath(`band/ft8-${number}.flac`), 8000);
    for (const carrierHz of [1100, 1500, 2100]) expect(receive(band, { carrierHz })).toEqual([]);
  });
});
