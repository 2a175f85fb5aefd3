import { computed, effect, signal, untracked } from '@preact/signals';
import { complain } from '../notices.js';
import { settings } from '../preferences.js';
import { devices, isPresent, listDevices } from './devices.js';
import { inputFault, SoundCard } from './sound-card.js';

const BEEP_HZ = 880;
const BEEP_SECONDS = 0.1;
const BEEP_GAIN = 0.2;

/** The operator's microphone and speaker. */
class Headset {
  /** A browser makes no sound until the page has been touched. */
  readonly running = signal(false);
  readonly listening = signal(false);
  /** The name of the recording that is playing. */
  readonly playing = signal<string | undefined>(undefined);
  /** The device has changed or gone, so an over cannot go on. */
  onLost = (_reason: string) => {};
  private card: SoundCard | undefined;
  private replay: AudioBufferSourceNode | undefined;
  private opening: Promise<boolean> | undefined;

  /** The system's choice might be the rig, so a speaker that is unplugged is replaced by none. */
  readonly speakerMissing = computed(() => {
    const { speaker } = settings.value;
    return speaker !== '' && !isPresent('audiooutput', speaker);
  });

  constructor() {
    const choice = computed(() => {
      const { speaker, microphone } = settings.value;
      return devices.value && JSON.stringify([speaker, microphone, this.speakerMissing.value]);
    });
    effect(() => {
      if (choice.value) return untracked(() => this.open());
    });
    effect(() => {
      const { volumeDb } = settings.value;
      this.card?.setGain(volumeDb);
    });
  }

  wake(): void {
    if (this.card?.context.state === 'suspended') void this.card.context.resume();
  }

  /** Opens the microphone, asking for it if need be. Says whether it is open. */
  listen(): Promise<boolean> {
    const { card } = this;
    if (!card || card.listening) return Promise.resolve(!!card);
    const onLost = () => {
      this.listening.value = false;
      this.onLost('the microphone was unplugged');
    };
    this.opening ??= card
      .listen(settings.peek().microphone, onLost)
      .then(
        () => void listDevices(),
        (error) => complain(`${inputFault(error, 'the microphone')}; you can still type a sentence or drop a file`),
      )
      .then(() => {
        if (card !== this.card) return false;
        this.opening = undefined;
        this.listening.value = card.listening;
        return card.listening;
      });
    return this.opening;
  }

  play(name: string, samples: Float32Array, rateHz: number): void {
    this.stop();
    if (!this.card || samples.length === 0) return;
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: rateHz });
    buffer.getChannelData(0).set(samples);
    this.replay = new AudioBufferSourceNode(this.card.context, { buffer });
    this.replay.onended = () => this.stop();
    this.replay.connect(this.card.volume);
    this.replay.start();
    this.playing.value = name;
  }

  stop(): void {
    if (this.replay) this.replay.onended = null;
    this.replay?.stop();
    this.replay?.disconnect();
    this.replay = undefined;
    this.playing.value = undefined;
  }

  /** The only sound made while sending. It bypasses the volume, as a warning must be heard. */
  beep(count: number): void {
    const context = this.card?.context;
    for (let i = 0; context && i < count; i++) {
      const start = context.currentTime + 2 * i * BEEP_SECONDS;
      const tone = new OscillatorNode(context, { frequency: BEEP_HZ });
      const envelope = new GainNode(context, { gain: 0 });
      envelope.gain.setValueCurveAtTime([0, BEEP_GAIN, BEEP_GAIN, BEEP_GAIN, 0], start, BEEP_SECONDS);
      tone.connect(envelope).connect(context.destination);
      tone.start(start);
      tone.stop(start + BEEP_SECONDS);
    }
  }

  private open(): () => void {
    const card = new SoundCard('headset', this.speakerMissing.value ? { type: 'none' } : settings.value.speaker);
    this.card = card;
    card.setGain(settings.value.volumeDb);
    card.context.onstatechange = () => (this.running.value = card.context.state === 'running');
    // Named devices show that the microphone is allowed already, so opening it asks nothing.
    const allowed = devices.value?.some(({ kind, label }) => kind === 'audioinput' && label);
    card.opened().then(
      () => allowed && card === this.card && this.listen(),
      (error) => card === this.card && complain(error),
    );
    return () => {
      this.onLost('the headset was changed');
      this.stop();
      this.opening = undefined;
      this.listening.value = false;
      card.close();
    };
  }
}

export const headset = new Headset();
