import { FRAME_SAMPLES, toFrames } from '../core/rates.js';
import type { Network } from '../nn/network.js';
import { type PhonemeFrame, SILENCE } from '../phoneme/inventory.js';
import type { VoiceDescription } from '../voice/description.js';
import { type Articulation, Articulator } from './articulator.js';
import { ENVELOPE_POINTS } from './envelope.js';
import { Intonation } from './intonation.js';
import type { SpokenFrame, Synthesiser, VoiceChoice } from './synthesiser.js';
import { Vocoder } from './vocoder.js';
import { type Likeness, likeVoice, type Voice } from './voices.js';

/** What the synthesiser's model file holds. */
export interface VoiceModel {
  network: Network;
  voices: readonly Voice[];
  /** Without it, `auto` is always voice 1. */
  likeness?: Likeness;
}

const PAUSE: PhonemeFrame = { phoneme: SILENCE, onset: false };
/** A pause fades this fast, so that the breaths and room noise of the training speech are not heard. */
const PAUSE_FADE_DB = 2;
const PAUSE_DEPTH_DB = 14;
/** A predicted envelope is a mean, and so flatter than any real one. Its peaks and valleys are deepened by this share. */
const SHARPENING = 0.25;
const SHARPENING_REACH = 4;
/** Peaks above this are rounded off rather than clipped. */
const KNEE = 0.7;
/**
 * A tune's steps are coarse, so the pitch moves this far each frame toward their mean over the frames at hand. The
 * network learned its bends from readers of books, and other talkers follow them only to this share.
 */
const TUNE_AGILITY = 0.27;
const BEND_SHARE = 0.4;
/** Lower than this, pulses are heard one by one. */
const LOWEST_HZ = 62;
const HIGHEST_HZ = 500;

/** The trained engine's synthesiser: an articulator, the talker's tune or intonation by rule, and a vocoder. */
export class TrainedSynthesiser implements Synthesiser {
  readonly delaySeconds: number;
  private articulator!: Articulator;
  private intonation!: Intonation;
  private vocoder!: Vocoder;
  /** The frames taken and not yet spoken, and how those that the articulator has reached will sound. */
  private frames: SpokenFrame[] = [];
  private sounds: Articulation[] = [];
  private fadeDb = 0;
  private pitchSt = 0;
  private alike: { description: VoiceDescription; voice: Voice } | undefined;
  private readonly sharpened = new Float32Array(ENVELOPE_POINTS);

  constructor(
    private readonly model: VoiceModel,
    public voice: VoiceChoice,
  ) {
    this.reset();
    this.delaySeconds = this.articulator.delaySeconds;
  }

  push(frames: SpokenFrame[]): Float32Array {
    const speech = new Float32Array(frames.length * FRAME_SAMPLES);
    frames.forEach((frame, i) => {
      this.sounds.push(...this.articulator.next(frame, this.voiceOf(frame).timbre));
      if (this.frames.push(frame) <= toFrames(this.delaySeconds)) return;
      this.speak(speech.subarray(i * FRAME_SAMPLES, (i + 1) * FRAME_SAMPLES));
    });
    return speech;
  }

  flush(): Float32Array {
    const speech = this.push(new Array(toFrames(this.delaySeconds)).fill({ ...this.frames.at(-1), ...PAUSE }));
    this.reset();
    return speech;
  }

  reset(): void {
    this.articulator = new Articulator(this.model.network);
    this.intonation = new Intonation();
    this.vocoder = new Vocoder();
    this.frames = [];
    this.sounds = [];
    this.fadeDb = PAUSE_DEPTH_DB;
    this.pitchSt = 0;
  }

  private voiceOf({ voice: description }: SpokenFrame): Voice {
    const { voices, likeness } = this.model;
    if (this.voice !== 'auto') return voices[this.voice - 1];
    if (!description || !likeness) return voices[0];
    if (description !== this.alike?.description) this.alike = { description, voice: likeVoice(likeness, description) };
    return this.alike.voice;
  }

  private speak(output: Float32Array): void {
    const voice = this.voiceOf(this.frames[0]);
    const [{ envelopeDb, voicing, bendSt }] = this.sounds.splice(0, 1);
    this.followPitch(bendSt);
    const pitchHz = Math.max(
      LOWEST_HZ,
      Math.min(HIGHEST_HZ, voice.pitchHz * 2 ** ((voice.liveliness * this.pitchSt) / 12)),
    );
    const paused = this.frames[0].phoneme === SILENCE && this.frames[2].phoneme === SILENCE;
    this.fadeDb = paused ? Math.min(this.fadeDb + PAUSE_FADE_DB, PAUSE_DEPTH_DB) : 0;
    this.frames.shift();
    this.vocoder.render(
      output,
      this.sharpen(envelopeDb, voice.gainDb - this.fadeDb),
      voicing * (voice.clearness ?? 1),
      pitchHz,
    );
    for (let n = 0; n < output.length; n++) {
      const excess = Math.abs(output[n]) - KNEE;
      if (excess > 0) output[n] = Math.sign(output[n]) * (KNEE + (1 - KNEE) * Math.tanh(excess / (1 - KNEE)));
    }
  }

  private followPitch(bendSt: number): void {
    const { frames } = this;
    const ruleSt = this.intonation.next(frames);
    if (frames[0].tuneSt === undefined) {
      this.pitchSt = ruleSt;
      return;
    }
    const meanSt = frames.reduce((sum, { tuneSt = 0 }) => sum + tuneSt, 0) / frames.length;
    this.pitchSt += TUNE_AGILITY * (meanSt + BEND_SHARE * bendSt - this.pitchSt);
  }

  /** An unsharp mask along frequency. */
  private sharpen(envelopeDb: Float32Array, gainDb: number): Float32Array {
    for (let point = 0; point < ENVELOPE_POINTS; point++) {
      const reach = Math.min(SHARPENING_REACH, point, ENVELOPE_POINTS - 1 - point);
      let sum = 0;
      for (let i = point - reach; i <= point + reach; i++) sum += envelopeDb[i];
      this.sharpened[point] = envelopeDb[point] + SHARPENING * (envelopeDb[point] - sum / (2 * reach + 1)) + gainDb;
    }
    return this.sharpened;
  }
}
