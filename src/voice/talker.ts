import { SPEECH_RATE_HZ, toFrames } from '../core/rates.js';
import { Resampler } from '../dsp/resampler.js';
import { PITCH_FRAME_SAMPLES, PITCH_INPUT_RATE_HZ } from '../frontend/periodicity.js';
import { type PitchFrame, PitchTracker } from '../frontend/pitch-tracker.js';
import { toSemitones, type VoiceDescription } from './description.js';
import { type LearnedVoice, VoiceLearner } from './learner.js';
import { TIMBRE_WINDOW_SAMPLES } from './timbre-meter.js';

/** Far longer than any recogniser lags, and longer than a training utterance. */
const KEPT_FRAMES = 4096;
/** A vowel's pitch is the mean over this many frames from its start, which takes in most of its syllable. */
const VOWEL_FRAMES = 17;
/** Frames that repeat less well than this, or lie further than this from the usual pitch, are creak or noise. */
const MIN_CORRELATION = 0.5;
const WIDEST_ST = 19;
/** Shorter runs of voiced frames are mostly knocks and clicks, so the voice is learned only from this frame of a run on. */
const MIN_RUN_FRAMES = 5;
/** A murmur this far under the loudest sound that follows it is not the start of speech. */
const MURMUR_RATIO = 0.1;

/** How the talker's next sound lies. */
export interface Outlook {
  /** The frames until the next voiced one, or as far ahead as is known. */
  quietFrames: number;
  /** Whether a voiced frame ends them. */
  voiceComing: boolean;
}

/**
 * Follows a talker's 16 kHz speech: the pitch of the last few seconds, by frame from key-down, and the kind of voice.
 * The voice is kept from one over to the next.
 */
export class Talker {
  private readonly resampler = new Resampler(SPEECH_RATE_HZ, PITCH_INPUT_RATE_HZ);
  private readonly tracker = new PitchTracker();
  private readonly learner: VoiceLearner;
  private readonly pitches: PitchFrame[] = [];
  private frames = 0;
  private runFrames = 0;
  /** The latest 8 kHz speech. It starts one frame before the frame that the tracker gives next. */
  private readonly speech = new Float32Array((toFrames(this.tracker.delaySeconds) + 3) * PITCH_FRAME_SAMPLES);
  private filled = PITCH_FRAME_SAMPLES;

  constructor(stored?: readonly number[]) {
    this.learner = new VoiceLearner(stored);
  }

  get voice(): VoiceDescription | undefined {
    return this.learner.description;
  }

  get learned(): LearnedVoice | undefined {
    return this.learner.learned;
  }

  push(speech: Float32Array): void {
    this.track(this.resampler.push(speech));
  }

  /** Settles the last frames of an over. They can be asked for until `restart`. */
  finish(): void {
    this.track(this.resampler.flush());
    for (const frame of this.tracker.flush()) this.keep(frame);
  }

  restart(): void {
    this.resampler.reset();
    this.tracker.reset();
    this.frames = 0;
    this.runFrames = 0;
    this.speech.fill(0);
    this.filled = PITCH_FRAME_SAMPLES;
  }

  /** The pitch of a vowel that starts at a frame, in semitones above 70 Hz. Nothing if it is whispered or creaks. */
  vowelPitch(start: number): number | undefined {
    const usual = this.voice?.pitch ?? 0;
    const heard = Array.from({ length: VOWEL_FRAMES }, (_, i) => this.at(start + i))
      .flatMap((frame) => (frame && frame.correlation >= MIN_CORRELATION ? [toSemitones(frame.hz)] : []))
      .filter((st) => Math.abs(st - usual) <= WIDEST_ST);
    return heard.length > 0 ? heard.reduce((sum, st) => sum + st) / heard.length : undefined;
  }

  outlook(from: number): Outlook {
    let loudest = 0;
    let first = this.frames;
    for (let place = this.frames - 1, run = 0; place >= Math.max(0, from); place--) {
      const frame = this.at(place);
      run = frame?.hz ? run + 1 : 0;
      if (!frame || run < MIN_RUN_FRAMES) continue;
      loudest = Math.max(loudest, frame.amplitude);
      if (frame.amplitude > MURMUR_RATIO * loudest) first = place;
    }
    const voiceComing = first < this.frames;
    return { quietFrames: first - from - (voiceComing ? 0 : this.runFrames), voiceComing };
  }

  private at(place: number): PitchFrame | undefined {
    return place < this.frames && place >= this.frames - KEPT_FRAMES ? this.pitches[place % KEPT_FRAMES] : undefined;
  }

  private track(speech: Float32Array): void {
    for (let at = 0; at < speech.length; ) {
      const part = speech.subarray(at, at + PITCH_FRAME_SAMPLES - (this.filled % PITCH_FRAME_SAMPLES));
      this.speech.set(part, this.filled);
      this.filled += part.length;
      at += part.length;
      for (const frame of this.tracker.push(part)) this.keep(frame);
    }
  }

  private keep(frame: PitchFrame): void {
    this.pitches[this.frames++ % KEPT_FRAMES] = frame;
    this.runFrames = frame.hz > 0 ? this.runFrames + 1 : 0;
    if (this.runFrames >= MIN_RUN_FRAMES) this.learner.add(frame, this.speech.subarray(0, TIMBRE_WINDOW_SAMPLES));
    this.speech.copyWithin(0, PITCH_FRAME_SAMPLES);
    this.filled -= PITCH_FRAME_SAMPLES;
  }
}

/** The voice in a recording of 16 kHz speech, going on from a stored one. */
export function learnVoice(speech: Float32Array, stored?: readonly number[]): LearnedVoice | undefined {
  const talker = new Talker(stored);
  talker.push(speech);
  talker.finish();
  return talker.learned;
}
