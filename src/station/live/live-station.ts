import { SPEECH_RATE_HZ } from '../../core/rates.js';
import { peakOf } from '../../dsp/peak.js';
import type { Models } from '../../link/models.js';
import { DEFAULT_BAUD, PREAMBLE_BITS, SIGNAL_RATE_HZ } from '../../modem/settings.js';
import { WATCHDOG_MS } from '../limits.js';
import { DEFAULT_SETTINGS } from '../settings.js';
import { LiveReceiver } from './live-receiver.js';
import type {
  BandMessage,
  DeviceName,
  LiveCommand,
  LiveEvent,
  LiveSettings,
  SoundCommand,
  SoundEvent,
} from './messages.js';
import { OtherStations } from './other-stations.js';
import { PracticeBand } from './practice-band.js';
import { Sender } from './sender.js';
import { Capture } from './sound/capture.js';
import { Device } from './sound/device.js';
import { Microphone } from './sound/microphone.js';
import { WaterfallAnalyser } from './waterfall-analyser.js';
import { remoteModel } from './whisper-line.js';

/** Ten readings a second move smoothly enough, and leave the page idle most of the time. */
const READING_SAMPLES = SIGNAL_RATE_HZ / 10;
const WATCHDOG_SECONDS = WATCHDOG_MS / 1000;
/** A tap on the key sends only some of the preamble, and is no over. */
const MIN_LOGGED_SECONDS = PREAMBLE_BITS / DEFAULT_BAUD;
/** Signal that was made while the rig keyed goes to the sound card early, where it guards against gaps at no delay. */
const HEAD_START_SAMPLES = 0.2 * SIGNAL_RATE_HZ;

export interface LivePorts {
  emit(event: LiveEvent): void;
  /** To the other tabs in practice. Nothing marks the end of an over. */
  broadcast(signal: Float32Array | undefined): void;
}

/** All of the station that runs on the sound cards' time. It has no clock but the samples that it is given. */
export class LiveStation {
  private settings: LiveSettings = { ...DEFAULT_SETTINGS, extraPreambleMs: 0 };
  private readonly devices: Partial<Record<DeviceName, Device>> = {};
  private readonly capture = new Capture();
  private readonly microphone = new Microphone();
  private readonly waterfall = new WaterfallAnalyser();
  private readonly sender: Sender;
  private readonly receiver: LiveReceiver;
  private readonly band: PracticeBand;
  private keyed = false;
  private crowded = false;
  /** The id of the job whose signal is going out. */
  private playing: number | undefined;
  private readonly meters = { microphonePeak: 0, radioPeak: 0, inputPeak: 0 };
  private dropouts = 0;
  private oddSamples = 0;
  private sinceReading = 0;
  private sinceAlive = 0;

  constructor(
    models: Models,
    seed: number,
    private readonly ports: LivePorts,
  ) {
    this.sender = new Sender(models, ports.emit);
    this.receiver = new LiveReceiver(models, this.settings, ports.emit);
    this.band = new PracticeBand(seed);
    this.band.configure(this.settings);
  }

  /** Takes a device into use in place of the last of that name. Returns the handler of its events. */
  attach(name: DeviceName, rateHz: number, post: (command: SoundCommand) => void): (event: SoundEvent) => void {
    const device = new Device(rateHz, name === 'headset' ? SPEECH_RATE_HZ : SIGNAL_RATE_HZ, post);
    this.devices[name] = device;
    this.receiver.speaker = this.devices.headset;
    if (this.crowded) this.devices.headset?.setCrowded(true);
    return (event) => {
      if (this.devices[name] !== device) return;
      if (event.type === 'dropout') this.dropouts++;
      if (event.type === 'played' && event.id) this.ports.emit(event);
      if (event.type !== 'input') return;
      if (name === 'headset') this.fromHeadset(device.read(event.samples), peakOf(event.samples));
      else this.fromRadioCard(device.read(event.samples), peakOf(event.samples));
      if (event.at !== undefined) post({ type: 'answer', at: event.at });
    };
  }

  /** Takes the radio's input where the browser can give it apart from the radio's card. */
  fromCapture(channels: Float32Array[], rateHz: number): void {
    const { signal, peak } = this.capture.read(channels, rateHz, this.settings.radioChannel);
    this.fromRadioInput(signal, peak, 0);
  }

  fromTab(message: BandMessage): void {
    if (this.practising && !this.keyed) this.band.receive(message);
  }

  handle(command: LiveCommand): void {
    switch (command.type) {
      case 'settings':
        if (command.settings.mode !== this.settings.mode) {
          this.abort();
          this.band.file.clear();
        }
        this.settings = command.settings;
        this.band.configure(command.settings);
        this.receiver.configure(command.settings);
        break;
      case 'library':
        this.sender.library = command.library;
        break;
      case 'voices':
        this.receiver.voices.stations = command.stations;
        break;
      case 'whisper':
        this.sender.careful = command.line && remoteModel(command.line);
        break;
      case 'crowded':
        this.crowded = command.crowded;
        this.devices.headset?.setCrowded(command.crowded);
        break;
      case 'keyed':
        this.keyed = command.keyed;
        this.waterfall.reset();
        if (command.keyed) this.stopPlayback();
        break;
      case 'begin':
        this.microphone.cut();
        this.sender.begin(command.job, this.settings);
        if (command.job.kind === 'speech') this.microphone.open(this.sender);
        break;
      case 'play':
        this.playing = command.id;
        this.sinceAlive = 0;
        if (!this.practising) this.send(command.id, HEAD_START_SAMPLES);
        break;
      case 'alive':
        this.sinceAlive = 0;
        break;
      case 'finish':
        this.microphone.release(this.keyed);
        break;
      case 'abort':
        this.abort();
        break;
      case 'stopPlayback':
        this.stopPlayback();
        break;
      case 'recall':
        this.ports.emit({ type: 'recalled', speech: this.microphone.recall() });
        break;
      case 'record':
        this.record(command.maxSeconds);
        break;
      case 'echo':
        this.stopPlayback();
        this.receiver.skipToNote = command.hurry && !this.settings.monitor;
        this.band.echo(command.signal, this.receiver.skipToNote);
        break;
      case 'file':
        this.stopPlayback();
        this.band.file.push(command.signal);
        break;
      case 'conversations':
        this.band.others = new OtherStations(command.conversations);
        break;
      case 'replay':
        this.receiver.replay(command.over);
        break;
      case 'tape':
        this.receiver.setTape(command.on);
        break;
    }
  }

  /** Stops sending at once. */
  abort(): void {
    this.microphone.cut();
    this.devices.radio?.silence();
    const over = this.sender.cut();
    if (over.seconds > MIN_LOGGED_SECONDS) this.ports.emit({ type: 'sent', over });
    if (this.playing && this.practising) this.ports.broadcast(undefined);
    this.playing = undefined;
  }

  private get practising(): boolean {
    return this.settings.mode === 'practice';
  }

  private stopPlayback(): void {
    this.band.clear();
    this.receiver.interrupt();
  }

  private record(maxSeconds: number): void {
    const finish = () => this.ports.emit({ type: 'recorded', speech: this.microphone.recall() });
    this.microphone.open({ speak() {}, finish }, maxSeconds);
  }

  private fromRadioCard(signal: Float32Array, peak: number): void {
    const count = signal.length;
    this.fromRadioInput(this.capture.runsAfter(count) ? signal.subarray(count) : signal, peak, count);
  }

  private fromRadioInput(signal: Float32Array, peak: number, count: number): void {
    this.meters.inputPeak = Math.max(this.meters.inputPeak, peak);
    if (!this.practising) this.fromRadio(signal, peak, count);
  }

  private fromHeadset(speech: Float32Array, peak: number): void {
    this.meters.microphonePeak = Math.max(this.meters.microphonePeak, peak);
    this.microphone.push(speech);
    if (!this.practising) return;
    const count = (this.oddSamples + speech.length) >> 1;
    this.oddSamples = (this.oddSamples + speech.length) & 1;
    const signal = this.keyed ? new Float32Array(0) : this.band.next(count);
    this.fromRadio(signal, peakOf(signal), count);
  }

  /** Time moves on by `count` samples of the radio signal. */
  private fromRadio(signal: Float32Array, peak: number, count = signal.length): void {
    if (this.playing) {
      this.send(this.playing, count);
    } else if (!this.keyed) {
      this.meters.radioPeak = Math.max(this.meters.radioPeak, peak);
      this.waterfall.push(signal);
      this.receiver.push(signal);
    }
    this.sinceReading += count;
    if (this.sinceReading >= READING_SAMPLES) this.report();
  }

  private send(id: number, count: number): void {
    const { sender, ports } = this;
    const radio = this.practising ? undefined : this.devices.radio;
    this.sinceAlive += count;
    // With VOX there is no server to unkey, so the signal itself must stop when the page does.
    const frozen = this.sinceAlive > WATCHDOG_SECONDS * SIGNAL_RATE_HZ;
    if (radio && (frozen || sender.starvedSeconds > WATCHDOG_SECONDS)) {
      this.abort();
      ports.emit({ type: 'fault', reason: frozen ? 'the page stopped responding' : 'the microphone stopped' });
      return;
    }
    const signal = sender.next(count);
    this.waterfall.push(signal);
    if (radio) radio.write(signal, SIGNAL_RATE_HZ);
    else ports.broadcast(signal);
    if (!sender.drained) return;
    this.playing = undefined;
    ports.emit({ type: 'sent', over: sender.close() });
    if (radio) {
      radio.end(id);
    } else {
      ports.broadcast(undefined);
      ports.emit({ type: 'played', id });
    }
  }

  private report(): void {
    const { meters, dropouts, keyed: sending } = this;
    const playing = { echoing: this.band.isEchoing, playingFile: this.practising && this.band.file.length > 0 };
    const readings = { ...meters, ...this.receiver.status, ...playing, dropouts, sending };
    this.ports.emit({
      type: 'readings',
      readings: { ...readings, row: this.waterfall.row(), debtSeconds: this.sender.debtSeconds },
    });
    this.sinceReading %= READING_SAMPLES;
    meters.microphonePeak = 0;
    meters.radioPeak = 0;
    meters.inputPeak = 0;
  }
}
