import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type BandSignal, crowdedBand, mixBand } from '../../bench/crowded-band.js';
import { Channel } from '../../src/channel/channel.js';
import { formatBits } from '../../src/core/bits.js';
import { runStage } from '../../src/core/stage.js';
import { textOver } from '../../src/link/say.js';
import { BandMonitor, type MonitorEvent } from '../../src/monitor/band-monitor.js';
import { EnergyDetector, TICK_SAMPLES } from '../../src/monitor/energy-detector.js';
import { captions } from '../support/captions.js';

const watch = (band: Float32Array, monitor = new BandMonitor()) => [...monitor.push(band), ...monitor.flush()];
const oversOf = (events: MonitorEvent[]) => events.flatMap((event) => (event.type === 'close' ? [event.over] : []));
const station = (carrierHz: number, start: number, text = 'Good morning', snrDb = 0): BandSignal => ({
  carrierHz,
  start,
  snrDb,
  bits: textOver(text, 'N0CALL'),
});

describe('the band monitor', () => {
  it('finds twelve signals from -10 to +10 dB, each within 2 s, and nothing else', () => {
    const { signals, seconds } = crowdedBand(101, 2);
    const band = mixBand(signals, seconds, 101);
    const monitor = new BandMonitor();
    const events: MonitorEvent[] = [];
    for (let at = 0; at < band.length; at += 800) {
      for (const event of monitor.push(band.subarray(at, at + 800))) {
        if (event.type === 'open') expect((at + 800) / 8000 - event.start).toBeLessThan(2);
        events.push(event);
      }
    }
    const overs = oversOf(events).sort((a, b) => a.carrierHz - b.carrierHz);
    expect(overs).toHaveLength(12);
    for (const [k, { carrierHz, start, snrDb, bits }] of signals.entries()) {
      expect(overs[k]).toMatchObject({ carrierHz: expect.closeTo(carrierHz, -0.5), start: expect.closeTo(start, 0.5) });
      if (snrDb > -8) expect(overs[k].bits).toBe(formatBits(bits));
    }
  });

  it("starts an over at its own preamble, though a strong neighbour's looked like one there a second before", () => {
    const { signals, seconds } = crowdedBand(8);
    const { carrierHz, start } = signals[7];
    const overs = oversOf(watch(mixBand(signals, seconds, 8).subarray(0, 4 * 8000)));
    expect(overs.filter((over) => Math.abs(over.carrierHz - carrierHz) < 20)).toMatchObject([
      { carrierHz: expect.closeTo(1860, 0), start: expect.closeTo(start, 1) },
    ]);
  });

  it.each([300, 1250, 1546, 2700])('tells once of each over of a contact on %d Hz, with its caption', (hz) => {
    const band = mixBand([station(hz, 4), station(hz + 8, 7.5, 'Thank you very much')], 12, 1);
    const events = watch(band, new BandMonitor({ captions }));
    expect(oversOf(events)).toMatchObject([
      { text: 'good morning', callsign: 'N0CALL', start: expect.closeTo(4, 0.5) },
      { text: 'thank you very much', start: expect.closeTo(7.5, 0.5) },
    ]);
    expect(events.map(({ id, type }) => `${type}${id}`).join(' ')).toMatch(
      /^open1 (\w+1 )+close1 open2 (\w+2 )+close2$/,
    );
  });

  it('follows a drifting signal into the next slot as one over', () => {
    const signal = station(1540, 0.5, 'one two three four five six seven eight nine ten, '.repeat(4));
    const band = runStage(new Channel({ driftHzPerS: 1 }), mixBand([signal], 20, 1));
    expect(oversOf(watch(band)).map(({ bits }) => bits)).toEqual([formatBits(signal.bits)]);
  });

  it('hears a reply close beside an over that lost its end', () => {
    const band = mixBand([station(1530, 0.5, 'one two three four five six seven eight nine ten')], 9, 1);
    band.set(mixBand([station(1562, 0.2, 'Thank you very much for the call')], 6, 2), 3 * 8000);
    const overs = oversOf(watch(band, new BandMonitor({ captions })));
    expect(overs.map(({ text }) => text).filter((text) => text?.includes('thank'))).toEqual([
      'thank you very much for the call',
    ]);
  });

  it('gives the same events however the signal is cut, and outlives samples that are no numbers', () => {
    const band = mixBand([station(900, 0.4)], 3.5, 1).fill(Number.NaN, 100, 110);
    const whole = watch(band);
    expect(oversOf(whole)).toHaveLength(1);
    const property = fc.property(fc.nat(band.length), (cut) => {
      const monitor = new BandMonitor();
      expect([...monitor.push(band.subarray(0, cut)), ...watch(band.subarray(cut), monitor)]).toEqual(whole);
    });
    fc.assert(property, { seed: 1, numRuns: 5 });
  });
});

describe('the energy detector', () => {
  /** The share of ticks in which it hears something near 1500 Hz. */
  function awake(band: Float32Array): number {
    const detector = new EnergyDetector();
    const ticks = Array.from({ length: band.length / TICK_SAMPLES }, (_, k) => {
      detector.push(band.subarray(k * TICK_SAMPLES, (k + 1) * TICK_SAMPLES));
      return detector.hears(1500, 50);
    });
    return ticks.filter(Boolean).length / ticks.length;
  }

  it('sleeps through noise and silence, and wakes for a signal too weak to read', () => {
    expect(awake(mixBand([], 30, 1))).toBeLessThan(0.02);
    expect(awake(new Float32Array(16000))).toBe(0);
    expect(awake(mixBand([station(1548, 0, 'one two three four five six, '.repeat(6), -14)], 10, 1))).toBeGreaterThan(
      0.7,
    );
  });
});
