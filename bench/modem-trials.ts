// Sends overs through a channel to a demodulator that knows nothing of them, and scores what comes out.
import { Channel, type ChannelSettings } from '../src/channel/channel.js';
import type { Interferer } from '../src/channel/interference/interferers.js';
import { runStage } from '../src/core/stage.js';
import { Random } from '../src/dsp/random.js';
import { Demodulator, type DemodulatorOptions, type ModemEvent } from '../src/modem/demodulator.js';
import type { Prior } from '../src/modem/prior.js';
import { DEFAULT_CARRIER_HZ, type ModemSettings, PREAMBLE_BITS, SIGNAL_RATE_HZ } from '../src/modem/settings.js';
import { speechPrior } from '../src/varicode/statistics/prior.js';
import { addCrashes, meanPower, mixInto, modulate, randomOver, samplesIn } from './modem-signals.js';

export interface Scenario extends ModemSettings, Omit<ChannelSettings, 'seed' | 'signalPower' | 'rateHz'> {
  /** Another over, 250 Hz to one side and this much stronger. */
  neighbourDb?: number;
  crashes?: boolean;
  /** An interferer at a random frequency within 60 Hz of the over. */
  onTop?: Omit<Interferer, 'hz'>;
  /** A recording, from a random place on, whose mean power is this much over the signal's. */
  background?: { sound: Float32Array; levelDb: number };
  /** Decode without the code book and its statistics. */
  noPrior?: boolean;
  /** Decode with another prior than the receiver's. */
  prior?: Prior;
}

export type HeardOver = Omit<Extract<ModemEvent, { type: 'close' }>, 'type'> & {
  start: number;
  bits: string;
  confidence: number[];
  /** When each bit came out, and when the squelch closed, in seconds of the input. */
  times: number[];
  closedAt: number;
};

const BLOCK_SAMPLES = 80;
const NEIGHBOUR_HZ = 250;
const ON_TOP_HZ = 60;

/** Feeds a demodulator as a live receiver does. */
export function receive(signal: Float32Array, options: DemodulatorOptions = {}): HeardOver[] {
  const demodulator = new Demodulator({ prior: speechPrior(), ...options });
  const overs: HeardOver[] = [];
  let open = { start: 0, bits: '', confidence: [] as number[], times: [] as number[] };
  for (let at = 0; at < signal.length + BLOCK_SAMPLES; at += BLOCK_SAMPLES) {
    const now = (at + BLOCK_SAMPLES) / SIGNAL_RATE_HZ;
    const events = at < signal.length ? demodulator.push(signal.subarray(at, at + BLOCK_SAMPLES)) : demodulator.flush();
    for (const event of events) {
      if (event.type === 'open') open = { start: event.start, bits: '', confidence: [], times: [] };
      if (event.type === 'close') overs.push({ ...open, ...event, closedAt: now });
      if (event.type !== 'bits') continue;
      open.bits += event.bits.join('');
      for (const confidence of event.confidence) {
        open.confidence.push(confidence);
        open.times.push(now);
      }
    }
  }
  return overs;
}

/** An over as it arrives: at a random time, up to 100 Hz off unless the scenario says, with up to 0.8 s of preamble. */
export function arrive(bits: string, scenario: Scenario, seed: number) {
  const random = new Random(-seed);
  const start = 0.2 + random.uniform();
  const { offsetHz = 200 * random.uniform() - 100, neighbourDb } = scenario;
  const over = modulate(bits, scenario, PREAMBLE_BITS + Math.floor(40 * random.uniform() ** 2));
  const sent = mixInto(new Float32Array(samplesIn(start + 1) + over.length), over, samplesIn(start));
  if (neighbourDb !== undefined) {
    const carrierHz = DEFAULT_CARRIER_HZ + (seed % 2 ? NEIGHBOUR_HZ : -NEIGHBOUR_HZ);
    const neighbour = modulate(randomOver(sent.length / BLOCK_SAMPLES, seed), { carrierHz });
    mixInto(sent, neighbour, samplesIn(2 * start * random.uniform()), 10 ** (neighbourDb / 20));
  }
  const signalPower = meanPower(over);
  const hz = DEFAULT_CARRIER_HZ + offsetHz + ON_TOP_HZ * (2 * random.uniform() - 1);
  const interferers = scenario.onTop ? [{ ...scenario.onTop, hz }] : scenario.interferers;
  const signal = runStage(new Channel({ ...scenario, interferers, offsetHz, seed, signalPower }), sent);
  if (scenario.background) {
    const { sound, levelDb } = scenario.background;
    const from = Math.floor(random.uniform() * (sound.length - signal.length));
    const part = sound.subarray(from, from + signal.length);
    mixInto(signal, part, 0, Math.sqrt((10 ** (levelDb / 10) * signalPower) / meanPower(part)));
  }
  if (scenario.crashes) addCrashes(signal, seed);
  return { signal, start, offsetHz };
}

/** Levenshtein's distance, by diagonals, which is quick when the strings are alike. */
export function editDistance(a: string, b: string): number {
  let reach = [-1];
  for (let edits = 0; ; edits++) {
    const before = (diagonal: number) => reach[diagonal + edits - 1] ?? Number.NEGATIVE_INFINITY;
    reach = Array.from({ length: 2 * edits + 1 }, (_, k) => {
      const diagonal = k - edits;
      const jump = edits === 0 ? 0 : Math.max(before(diagonal) + 1, before(diagonal - 1), before(diagonal + 1) + 1);
      let i = Math.min(jump, a.length, b.length - diagonal);
      while (i >= 0 && i < a.length && a[i] === b[i + diagonal]) i++;
      return i;
    });
    if (reach[b.length - a.length + edits] >= a.length) return edits;
  }
}

/**
 * Scores a scenario. Bit error is the edit distance from all that was received, a missed over counting as half wrong.
 * The errors of the SNR and offset are each over's.
 */
export function measure(overs: readonly string[], scenario: Scenario, firstSeed = 1) {
  const score = { bitError: 0, caught: 0, exact: 0, snrErrorsDb: [] as number[], offsetErrorsHz: [] as number[] };
  const total = overs.reduce((sum, bits) => sum + bits.length, 0);
  for (const [index, bits] of overs.entries()) {
    const { signal, offsetHz } = arrive(bits, scenario, firstSeed + index);
    const heard = receive(signal, { prior: scenario.noPrior ? undefined : (scenario.prior ?? speechPrior()) });
    const errors = heard.length === 0 ? bits.length / 2 : editDistance(bits, heard.map((over) => over.bits).join(''));
    score.bitError += errors / total;
    score.exact += Number(errors === 0) / overs.length;
    if (heard.length === 0) continue;
    score.caught += 1 / overs.length;
    score.snrErrorsDb.push(heard[0].snrDb - (scenario.snrDb ?? Number.POSITIVE_INFINITY));
    score.offsetErrorsHz.push(heard[0].offsetHz - offsetHz);
  }
  return score;
}
