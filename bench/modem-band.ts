// Prints how the receiver copes with a real band: npx tsx bench/modem-band.ts [PART...]
// The parts are bits, callsigns and squelch. HECTOVOX_DATA names the folder that holds speech/, band/ and psk/.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readList } from '../src/audio/lists/list.js';
import { readModelFile } from '../src/audio/model-files.js';
import { readSound } from '../src/audio/read-sound.js';
import { Channel } from '../src/channel/channel.js';
import { INTERFERER_KINDS, type InterfererKind } from '../src/channel/interference/interferers.js';
import { formatBits } from '../src/core/bits.js';
import { SPEECH_RATE_HZ } from '../src/core/rates.js';
import { concat, runStage } from '../src/core/stage.js';
import { Random } from '../src/dsp/random.js';
import { Resampler } from '../src/dsp/resampler.js';
import { speechOver } from '../src/link/encoder.js';
import { Models } from '../src/link/models.js';
import { DEFAULT_BAUD, DEFAULT_CARRIER_HZ, SIGNAL_RATE_HZ } from '../src/modem/settings.js';
import { withCallsign } from '../src/varicode/over/finished-over.js';
import { speechPrior } from '../src/varicode/statistics/prior.js';
import { measureCallsigns, randomCallsign } from './modem-callsigns.js';
import { randomOver, samplesIn } from './modem-signals.js';
import { heading, percent, row } from './modem-table.js';
import { measure, receive, type Scenario } from './modem-trials.js';

const DATA = process.env.HECTOVOX_DATA ?? fileURLToPath(new URL('../../shared', import.meta.url));
const parts = process.argv.length > 2 ? process.argv.slice(2) : ['bits', 'callsigns', 'squelch'];
const models = new Models(readModelFile);
const sentences = await Promise.all(
  readList(join(DATA, 'speech/eval/list.tsv')).map(({ path }) => readSound(path, SPEECH_RATE_HZ)),
);

/** The sentences end to end, through an SSB filter's two-pole skirt at 300 Hz. */
function ssbTalk(): Float32Array {
  const talk = runStage(new Resampler(SPEECH_RATE_HZ, SIGNAL_RATE_HZ), concat(sentences.filter((_, k) => k % 2)));
  const pole = Math.exp((-2 * Math.PI * 300) / SIGNAL_RATE_HZ);
  for (let pass = 0; pass < 2; pass++) {
    for (let n = 0, low = 0; n < talk.length; n++) {
      low = pole * low + (1 - pole) * talk[n];
      talk[n] -= low;
    }
  }
  return talk;
}

if (parts.includes('bits')) {
  const overs = sentences.map((speech) => formatBits(speechOver(speech, { models })));
  const table: [string, string, Scenario][] = [
    ['a carrier within 60 Hz, as strong', '1 %', { onTop: { kind: 'carrier' } }],
    ['the same, 13 dB stronger', '2 %', { onTop: { kind: 'carrier', levelDb: 13 } }],
    ['Morse within 60 Hz, 6 dB stronger', '8 %', { onTop: { kind: 'morse', levelDb: 6 } }],
    ['an SSB talker, 10 dB stronger', '5 %', { background: { sound: ssbTalk(), levelDb: 10 } }],
    ['drifting 9 Hz/s', '1 %', { driftHzPerS: 9, offsetHz: -40 }],
    ['wobbling ±8 Hz every 3 s', '2 %', { wobbleHz: 8 }],
    ['white noise, −13 dB', '1 %', { snrDb: -13 }],
    ['white noise, −14 dB', '4 %, aim 1.5 %', { snrDb: -14 }],
  ];
  heading('at 0 dB unless stated', 'target', 'bit error', 'overs caught');
  for (const [name, target, scenario] of table) {
    const { bitError, caught } = measure(overs, { snrDb: 0, ...scenario });
    row(name, target, percent(bitError), percent(caught, 0));
  }
  const random = Array.from({ length: 40 }, (_, seed) => randomOver(500, seed));
  const withoutContexts = { arcs: speechPrior().arcs };
  heading('bit error at −12 dB', 'with contexts', 'without');
  for (const [name, some] of Object.entries({ speech: overs, 'random phonemes': random })) {
    row(
      name,
      ...[{}, { prior: withoutContexts }].map((more) => percent(measure(some, { snrDb: -12, ...more }).bitError)),
    );
  }
}

if (parts.includes('callsigns')) {
  const long = sentences.filter(({ length }) => length >= 3 * SPEECH_RATE_HZ && length <= 15 * SPEECH_RATE_HZ);
  const sent = long.map((speech, k) => {
    const callsign = randomCallsign(k);
    const unsigned = speechOver(speech, { models });
    return {
      callsign,
      unsigned,
      live: speechOver(speech, { models, callsign }),
      both: withCallsign(unsigned, callsign),
    };
  });
  heading(`call signs of ${sent.length} overs`, 'target', 'as `trained` sends them', 'with one at each end', 'wrong');
  for (const [name, target, scenario] of [
    ['−12 dB', '92 %', { snrDb: -12 }],
    ['−13 dB', '80 %', { snrDb: -13 }],
    ['MPP, −6 dB', '80 %', { snrDb: -6, fading: 'mpp' }],
  ] satisfies [string, string, Scenario][]) {
    const scores = (['live', 'both'] as const).map((form) =>
      measureCallsigns(
        sent.map((over) => ({ bits: over[form], callsign: over.callsign })),
        scenario,
      ),
    );
    row(
      name,
      target,
      ...scores.map(({ right }) => percent(right / sent.length, 0)),
      `${scores[0].wrong + scores[1].wrong}`,
    );
  }
}

/** A quarter of a minute of one to five stations of a kind near the carrier, from 14 dB under the noise to 16 dB over. */
function stations(kind: InterfererKind, seed: number): Float32Array {
  const random = new Random(seed);
  const wide = ['ssb', 'vara', 'sstv'].includes(kind);
  const interferers = Array.from({ length: wide ? 1 : 1 + (seed % 5) }, () => ({
    kind,
    hz: DEFAULT_CARRIER_HZ + 3 * DEFAULT_BAUD * (random.uniform() - 0.5),
    levelDb: (wide ? 0 : -14) + 30 * random.uniform(),
  }));
  return runStage(new Channel({ snrDb: 0, seed, interferers }), new Float32Array(samplesIn(15)));
}

if (parts.includes('squelch')) {
  heading('no over, only', 'minutes', 'false speech, s', 'times real time');
  const listen = (name: string, bands: (() => [signal: Float32Array, carrierHz: number])[]) => {
    let [seconds, bits, cpuSeconds] = [0, 0, 0];
    for (const make of bands) {
      const [signal, carrierHz] = make();
      const before = process.cpuUsage();
      for (const over of receive(signal, { carrierHz })) bits += over.bits.length;
      cpuSeconds += process.cpuUsage(before).user / 1e6;
      seconds += signal.length / SIGNAL_RATE_HZ;
    }
    row(name, (seconds / 60).toFixed(0), (bits / DEFAULT_BAUD).toFixed(2), (seconds / cpuSeconds).toFixed(0));
  };
  const spread = (count: number, lowHz: number, highHz: number) =>
    Array.from({ length: count }, (_, k) => lowHz + ((highHz - lowHz) * k) / (count - 1));
  for (const [folder, carriers] of Object.entries({ band: spread(40, 300, 2700), psk: spread(9, 1380, 1620) })) {
    const names = readdirSync(join(DATA, folder)).filter((name) => /\.(flac|wav)$/.test(name));
    const sounds = await Promise.all(names.map((name) => readSound(join(DATA, folder, name), SIGNAL_RATE_HZ)));
    listen(
      `the recordings in ${folder}/`,
      sounds.flatMap((sound) => carriers.map((hz) => (): [Float32Array, number] => [sound, hz])),
    );
  }
  for (const kind of INTERFERER_KINDS) {
    listen(
      kind,
      Array.from({ length: 16 }, (_, seed) => () => [stations(kind, seed), DEFAULT_CARRIER_HZ]),
    );
  }
}
