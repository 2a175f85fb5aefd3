import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  meanPower,
  mixInto,
  modulate,
  morse,
  psk,
  randomCodewords,
  randomOver,
  samplesIn,
  steadyCarrier,
} from '../../bench/modem-signals.js';
import { arrive, editDistance, receive } from '../../bench/modem-trials.js';
import { Channel, type ChannelSettings } from '../../src/channel/channel.js';
import { formatBits } from '../../src/core/bits.js';
import { concat, runStage } from '../../src/core/stage.js';
import { Random } from '../../src/dsp/random.js';
import { Demodulator } from '../../src/modem/demodulator.js';
import { Modulator } from '../../src/modem/modulator.js';
import { PREAMBLE_BITS } from '../../src/modem/settings.js';
import { Scanner } from '../../src/monitor/scan.js';
import { type PhonemeSymbol, phonemeId } from '../../src/phoneme/inventory.js';
import { END_CODE, VOICE_NOTE_ESCAPE } from '../../src/varicode/codebook.js';
import { phonemeOver } from '../../src/varicode/over/finished-over.js';

const BITS = randomOver(300, 1);
const POWER = meanPower(modulate(BITS));
const silence = (seconds: number) => new Float32Array(samplesIn(seconds));
const onAir = (signal: Float32Array, settings: ChannelSettings) =>
  runStage(new Channel({ signalPower: POWER, ...settings }), signal);
const MODES = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => ({ narrow: k % 2 > 0, lsb: k % 4 > 1, interleave: k > 3 }));

function voiceNote(count: number): string {
  const random = new Random(1);
  const bits = Array.from({ length: count }, () => Number(random.uniform() < 0.5)).join('');
  return `${VOICE_NOTE_ESCAPE}${bits.replaceAll('111111111', '1111111110')}00${END_CODE}`;
}

describe('an over', () => {
  it.each([1, 2, 3, 5])('is read from its start when a held sound is the first that is noticed (seed %i)', (seed) => {
    const said = 'DH AX W EH DH ER IH N DH AX N AO+R TH IH Z K OW L D AX N D D R AY T AX D EY AX N D W IH N D IY';
    const segments = (said.split(' ') as PhonemeSymbol[]).map((symbol) => ({
      phoneme: phonemeId(symbol),
      frames: symbol === 'AY' ? 60 : 9,
    }));
    const signal = modulate(formatBits(phonemeOver(segments))).slice(samplesIn(0.45));
    expect(receive(onAir(signal, { snrDb: -12, seed, signalPower: meanPower(signal) }))[0].start).toBeLessThan(0.3);
  });

  it.each([100, 231, 703, 824])(
    'is not lost to a first glimpse of its preamble that is off frequency (seed %i)',
    (seed) => {
      const { signal, offsetHz } = arrive(randomOver(40, 1), { snrDb: -11 }, seed);
      expect(receive(signal)[0].offsetHz).toBeCloseTo(offsetHz, 0);
    },
  );

  it.each(MODES)('is recognised and read exactly with %o', (mode) => {
    expect(receive(modulate(BITS, mode))).toMatchObject([{ bits: BITS, ended: true, ...mode }]);
  });

  it.each([40, 131, 1500])('comes out within 0.25 s after a preamble of %d bits', (preamble) => {
    const [heard] = receive(onAir(concat([silence(1), modulate(BITS, {}, preamble)]), { snrDb: 0, offsetHz: 40 }));
    expect(heard.bits).toBe(BITS);
    expect(heard.start).toBeCloseTo(1, 1);
    expect(Math.max(...heard.times.map((time, k) => time - 1 - (preamble + k) / 100))).toBeLessThan(0.25);
  });

  it('takes the delay that the demodulator reports, from the peak of a pulse to its bit', () => {
    const [{ times }] = receive(modulate(BITS));
    const delays = times.map((time, k) => time - (PREAMBLE_BITS + k) / 100 - new Modulator().delaySeconds);
    expect(delays.sort()[delays.length >> 1]).toBeCloseTo(new Demodulator().delaySeconds, 3);
  });

  it('is at most 2 s later when interleaved', () => {
    const [plain, spread] = [false, true].map((interleave) => receive(modulate(BITS, { interleave }))[0].times);
    expect(Math.max(...spread.map((time, k) => time - plain[k]))).toBeLessThanOrEqual(2);
  });

  it.each([
    ['no codewords', END_CODE, {}],
    ['no codewords, interleaved', END_CODE, { interleave: true }],
    ['a long pause', `1100${'100'.repeat(1000)}${BITS}`, {}],
    ['a long held sound', `1100${'0'.repeat(2000)}${BITS}`, {}],
    ['a forged end code', BITS + BITS, {}],
    ['a voice note', voiceNote(4000), {}],
  ])('may hold %s', (_, bits, settings) => {
    const signal = onAir(modulate(bits, settings), { snrDb: -7, ppm: 1000, driftHzPerS: 1, offsetHz: -30 });
    expect(receive(signal)).toMatchObject([{ bits, ended: true }]);
  });

  it('survives samples that are not numbers', () => {
    const signal = modulate(BITS).fill(Number.NaN, 9000, 9003).fill(Number.POSITIVE_INFINITY, 15000, 15002);
    expect(receive(signal)).toMatchObject([{ bits: BITS }]);
  });

  it('gives the same events however the signal is cut, stream after stream', () => {
    const signal = onAir(modulate(randomOver(80, 2)), { snrDb: -9 });
    const demodulator = new Demodulator();
    const whole = [...demodulator.push(signal), ...demodulator.flush()];
    expect(whole.at(-1)).toMatchObject({ type: 'close' });
    fc.assert(
      fc.property(fc.array(fc.nat(signal.length), { maxLength: 40 }), (cuts) => {
        const edges = [0, ...cuts.sort((a, b) => a - b), signal.length];
        const events = edges.slice(1).flatMap((end, k) => demodulator.push(signal.subarray(edges[k], end)));
        expect([...events, ...demodulator.flush()]).toEqual(whole);
      }),
      { seed: 1, numRuns: 10 },
    );
  });
});

describe('recovery', () => {
  const long = randomOver(800, 3);

  it.each(MODES.slice(0, 3))('joins late within 2 s at −6 dB with %o', (mode) => {
    const part = modulate(long, mode).subarray(12345);
    const [heard] = receive(onAir(part, { snrDb: -6, offsetHz: 71, signalPower: meanPower(part) }));
    expect(heard.times[0]).toBeLessThan(2);
    expect(heard.bits.slice(-600)).toBe(long.slice(-600));
  });

  it('joins an interleaved voice note, which hides the marks', () => {
    const bits = voiceNote(900);
    const [heard] = receive(onAir(modulate(bits, { interleave: true }).subarray(samplesIn(3)), { snrDb: -3 }));
    expect(heard.bits.slice(-500)).toBe(bits.slice(-500));
  });

  it.each([
    [40, false, 20],
    [333, false, 20],
    [333, true, 120],
  ])('goes on after %d dropped samples (interleaved: %s)', (count, interleave, maxErrors) => {
    const signal = onAir(modulate(long, { interleave }), { snrDb: -6 });
    const overs = receive(concat([signal.subarray(0, 24000), signal.subarray(24000 + count)]));
    expect(overs).toHaveLength(1);
    expect(editDistance(overs[0].bits, long)).toBeLessThan(maxErrors);
  });

  it('stays open through a second of nothing, and keeps count of the bits', () => {
    const overs = receive(onAir(modulate(long).fill(0, 24000, 32000), { snrDb: -3 }));
    expect(overs).toHaveLength(1);
    expect(overs[0].bits).toHaveLength(long.length);
    expect(overs[0].bits.slice(400)).toBe(long.slice(400));
  });

  it('follows a change of tuning', () => {
    const signal = modulate(long, { carrierHz: 900 });
    const demodulator = new Demodulator();
    expect(demodulator.push(signal.subarray(0, 16000))).toEqual([]);
    demodulator.tune(950);
    demodulator.push(signal.subarray(16000, 40000));
    expect(demodulator.status.open).toBe(true);
    expect(demodulator.status.offsetHz).toBeCloseTo(-50, 0);
  });
});

describe('the squelch', () => {
  it.each([undefined, -6])('closes within 2 s of a signal vanishing, and adds no babble (%s dB)', (snrDb) => {
    const cut = modulate(randomCodewords(400, 4)).subarray(0, samplesIn(3));
    const [heard] = receive(onAir(concat([cut, silence(4)]), { snrDb }));
    expect(heard.ended).toBe(false);
    expect(heard.closedAt).toBeLessThan(5);
    expect(Math.abs(heard.bits.length - 260)).toBeLessThan(8);
  });

  it.each([1500, 1440])('catches a weaker reply that follows at once on %d Hz', (carrierHz) => {
    const reply = randomOver(200, 5);
    const signal = concat([modulate(BITS).map((sample) => 5 * sample), modulate(reply, { carrierHz })]);
    expect(receive(onAir(signal, { snrDb: -5 }))).toMatchObject([{ bits: BITS }, { bits: reply }]);
  });

  it('stays shut in noise', () => {
    expect(receive(onAir(silence(120), { snrDb: 0 }))).toEqual([]);
  });

  it.each([1500, 1483.3, 1550])('stays shut on a carrier, Morse and PSK31 at %d Hz', (hz) => {
    const band = concat([steadyCarrier(4, hz), morse(8, hz, 1), psk(6, hz, 1)]);
    for (const snrDb of [undefined, -8]) expect(receive(onAir(band, { snrDb, signalPower: 0.4 }))).toEqual([]);
  });

  it.each([1650, 1700, 1250, 2300])('does not capture a strong over on %d Hz', (carrierHz) => {
    for (const snrDb of [undefined, 15]) expect(receive(onAir(modulate(BITS, { carrierHz }), { snrDb }))).toEqual([]);
  });
});

describe('the scanner', () => {
  it.each([undefined, -6])('finds a dozen overs and nothing else, for a receiver each (%s dB)', (snrDb) => {
    const stations = Array.from({ length: 12 }, (_, k) => ({ hz: 320 + 203 * k, bits: randomOver(150, 10 + k) }));
    const band = morse(3.5, 2700, 1);
    for (const [k, { hz, bits }] of stations.entries()) {
      mixInto(band, modulate(bits, { carrierHz: hz }), samplesIn(0.13 * (k % 4)), 1 + (k % 3));
    }
    const signal = onAir(band, { snrDb });
    const scanner = new Scanner();
    scanner.push(signal);
    const carriers = scanner.flush();
    expect(carriers.map((carrier) => carrier.carrierHz)).toEqual(stations.map((station) => station.hz));
    for (const [k, carrier] of carriers.entries()) {
      expect(receive(signal, carrier)).toMatchObject([{ bits: stations[k].bits }]);
    }
  });
});
