// The processor time of each stage and of the whole chain, beside FreeDV 700D and Codec2: npm run bench [-- SPEECH]

import { encodePcm16 } from '../src/audio/formats/wav.js';
import { readModelFile } from '../src/audio/model-files.js';
import { Channel } from '../src/channel/channel.js';
import { Codec2Decoder } from '../src/codec2/decoder.js';
import { Codec2Encoder } from '../src/codec2/encoder.js';
import { CODEC2_MODES } from '../src/codec2/modes.js';
import { withFreeDv } from '../src/compare/systems/freedv.js';
import { loadLibcodec2 } from '../src/compare/systems/libcodec2.js';
import { SPEECH_RATE_HZ } from '../src/core/rates.js';
import { concat, runStage, type Stage } from '../src/core/stage.js';
import { Resampler } from '../src/dsp/resampler.js';
import { Agc } from '../src/frontend/agc.js';
import { Filterbank } from '../src/frontend/filterbank.js';
import { SpeechDecoder } from '../src/link/decoder.js';
import { BAND_ENGINES } from '../src/link/engine.js';
import { Models } from '../src/link/models.js';
import { Receiver } from '../src/link/receiver.js';
import { Transmitter } from '../src/link/transmitter.js';
import { Demodulator } from '../src/modem/demodulator.js';
import { Modulator } from '../src/modem/modulator.js';
import { SIGNAL_RATE_HZ } from '../src/modem/settings.js';
import { TemplateMatcher } from '../src/phoneme/classic/template-matcher.js';
import { ThreeLevelGuesser } from '../src/phoneme/classic/three-level-guesser.js';
import { LearnedMatcher } from '../src/phoneme/trained/learned-matcher.js';
import { SearchGuesser } from '../src/phoneme/trained/search-guesser.js';
import { OverWriter } from '../src/varicode/over/writer.js';
import { speechPrior } from '../src/varicode/statistics/prior.js';
import { programCpuSeconds } from './codec2.js';
import { benchSpeech } from './passage.js';

/** FreeDV 700D's frame, so that both are called equally often. */
const BLOCK_SECONDS = 0.16;
/** Both modes decode cleanly here. */
const SNR_DB = 5;
/** The best counts, which leaves out the compiler's warming up and most of the machine's other work. */
const PASSES = 4;
/** A child's processor time is known only to 10 ms, so the C programs get the speech several times over. */
const PROGRAM_REPEATS = 5;

const models = new Models(readModelFile);
const speech = await benchSpeech(models);
const seconds = speech.length / SPEECH_RATE_HZ;
const narrowSpeech = runStage(new Resampler(SPEECH_RATE_HZ, SIGNAL_RATE_HZ), speech);

function cut(samples: Float32Array, rateHz: number): Float32Array[] {
  const size = BLOCK_SECONDS * rateHz;
  return Array.from({ length: Math.ceil(samples.length / size) }, (_, i) => samples.subarray(i * size, (i + 1) * size));
}

function row(name: string, cpuSeconds: number): void {
  console.log(`| ${name} | ${((1000 * cpuSeconds) / seconds).toFixed(2)} | ${(seconds / cpuSeconds).toFixed(0)} |`);
}

function time<Out>(name: string, work: () => Out): { output: Out; cpuSeconds: number } {
  const passes = Array.from({ length: PASSES }, () => {
    const before = process.cpuUsage();
    const output = work();
    const { user, system } = process.cpuUsage(before);
    return { output, cpuSeconds: (user + system) / 1e6 };
  });
  const [best] = passes.sort((a, b) => a.cpuSeconds - b.cpuSeconds);
  row(name, best.cpuSeconds);
  return best;
}

function timeStage<In, Out>(name: string, stage: Stage<In, Out>, blocks: In[]) {
  return time(name, () => {
    stage.reset();
    return [...blocks.map((block) => stage.push(block)), stage.flush()];
  });
}

const heading = (title: string) => console.log(`\n| ${title} | CPU ms a second | × real time |\n| --- | --- | --- |`);
const noisy = (signal: Float32Array) => {
  const channel = new Channel({ snrDb: SNR_DB });
  return runStage(channel, signal).map((sample) => sample * channel.headroomGain);
};

function stages(): void {
  const run = <In, Out>(name: string, stage: Stage<In, Out>, blocks: In[]) => timeStage(name, stage, blocks).output;
  heading('stage');
  const microphone = cut(runStage(new Resampler(SPEECH_RATE_HZ, 48000), speech), 48000);
  run('resampler, 48 to 16 kHz', new Resampler(48000, SPEECH_RATE_HZ), microphone);
  const bands = run('filterbank, classic', new Filterbank(), cut(speech, SPEECH_RATE_HZ));
  const candidates = run(
    'matcher, classic',
    new TemplateMatcher(models.templates),
    run('AGC, classic', new Agc(), bands),
  );
  run('guesser, classic', new ThreeLevelGuesser(), candidates);
  const detailed = run('filterbank, trained', new Filterbank({ detailed: true }), cut(speech, SPEECH_RATE_HZ));
  const scores = run('matcher, trained', new LearnedMatcher(models.matcher()), detailed);
  const frames = run('guesser, trained', new SearchGuesser(models.language, models.logPriors), scores);
  const bits = run('output queue and Varicode', new OverWriter({}), frames);
  const signal = run('modulator', new Modulator(), bits);
  run('channel, noise and MPP fading', new Channel({ snrDb: SNR_DB, fading: 'mpp' }), signal);
  const demodulator = new Demodulator({ prior: speechPrior() });
  run('demodulator, on a signal', demodulator, cut(noisy(concat(signal)), SIGNAL_RATE_HZ));
  run('demodulator, on noise', demodulator, cut(noisy(new Float32Array(narrowSpeech.length)), SIGNAL_RATE_HZ));
  for (const engine of BAND_ENGINES)
    run(`Varicode and synthesiser, ${engine}`, new SpeechDecoder({ models, engine }), bits);
}

function codec2(): void {
  heading('Codec2');
  for (const mode of CODEC2_MODES) {
    const { output } = timeStage(`${mode}, encode`, new Codec2Encoder(mode), cut(narrowSpeech, SIGNAL_RATE_HZ));
    timeStage(`${mode}, decode`, new Codec2Decoder(mode), output);
  }
  const long = concat(new Array(PROGRAM_REPEATS).fill(narrowSpeech));
  try {
    row('1300, `c2enc`', programCpuSeconds('c2enc', encodePcm16(long)) / PROGRAM_REPEATS);
    row('1300, `c2dec`', programCpuSeconds('c2dec', new Codec2Encoder().push(long)) / PROGRAM_REPEATS);
  } catch {
    console.log('\nThe C programs are left out: apt-get install codec2');
  }
}

async function chains(): Promise<void> {
  heading('whole chain');
  const totals = BAND_ENGINES.map((engine) => {
    const sent = timeStage(`${engine}, transmit`, new Transmitter({ models, engine }), cut(speech, SPEECH_RATE_HZ));
    const signal = cut(noisy(concat(sent.output)), SIGNAL_RATE_HZ);
    const heard = timeStage(`${engine}, receive`, new Receiver({ models, engine }), signal);
    checkHeard(engine, concat(heard.output));
    return sent.cpuSeconds + heard.cpuSeconds;
  });
  const library = await loadLibcodec2().catch((error) => console.log(`\nFreeDV is left out: ${error.message}`));
  if (!library) return;
  const sent = time('FreeDV 700D, transmit', () => withFreeDv(library, '700d', (end) => end.transmit(narrowSpeech)));
  const signal = noisy(sent.output);
  const heard = time('FreeDV 700D, receive', () => withFreeDv(library, '700d', (end) => end.receive(signal)));
  checkHeard('FreeDV 700D', heard.output);
  const ratios = BAND_ENGINES.map(
    (engine, i) => `${engine} ${(totals[i] / (sent.cpuSeconds + heard.cpuSeconds)).toFixed(2)} ×`,
  );
  console.log(`\nTransmit plus receive, against FreeDV 700D's: ${ratios.join(', ')}.`);
}

/** A receiver whose squelch stayed shut would look fast. */
function checkHeard(name: string, sound: Float32Array): void {
  if (sound.filter((sample) => sample !== 0).length < sound.length / 4) throw new Error(`${name} heard nothing`);
}

console.log(
  `${seconds.toFixed(1)} s of speech in blocks of ${1000 * BLOCK_SECONDS} ms, received at ${SNR_DB} dB; the best of ${PASSES} passes.`,
);
stages();
codec2();
await chains();
