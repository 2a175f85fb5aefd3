import type { DeviceName } from '../../live/messages.js';
import { live } from '../live-link.js';

/** A device's id, the system's choice (''), or a clock that plays nowhere. */
export type Sink = string | { type: 'none' };

/** Larger buffers than a browser's least: they cost little delay beside the link's, and survive a busy computer. */
const LATENCY_SECONDS = 0.04;
/** The browser's processing would wreck a modem signal, and would undo the link's own frozen AGC on a microphone. */
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

/** One output and one input, at whatever rate the output runs, joined to the live worker. */
export class SoundCard {
  readonly context: AudioContext;
  /** All that is played passes through this. */
  readonly volume: GainNode;
  private readonly node: Promise<AudioWorkletNode>;
  private input: { stream: MediaStream; source: AudioNode } | undefined;

  constructor(name: DeviceName, sink: Sink) {
    const context = new AudioContext({ latencyHint: LATENCY_SECONDS, sinkId: sink } as AudioContextOptions);
    this.context = context;
    this.volume = new GainNode(context, { gain: 0 });
    this.volume.connect(context.destination);
    this.node = context.audioWorklet.addModule('/sound-worklet.js').then(() => {
      const mono = { channelCount: 1, channelCountMode: 'explicit' as const, outputChannelCount: [1] };
      const node = new AudioWorkletNode(context, 'sound', mono);
      const { port1, port2 } = new MessageChannel();
      node.port.postMessage('worker', [port1]);
      live.order({ type: 'attach', name, rateHz: Math.round(context.sampleRate) }, [port2]);
      node.connect(this.volume);
      return node;
    });
  }

  get listening(): boolean {
    return this.input?.stream.active ?? false;
  }

  /** Resolves when what is rendered has reached the socket: by the card's own clock, as the card may stall. */
  drained(): Promise<void> {
    const { context } = this;
    const marker = new ConstantSourceNode(context, { offset: 0 });
    marker.connect(this.volume);
    marker.start();
    marker.stop(context.currentTime + context.baseLatency + (context.outputLatency || 0));
    return new Promise<void>((resolve) => (marker.onended = () => resolve())).then(() => marker.disconnect());
  }

  async opened(): Promise<void> {
    await this.node;
  }

  setGain(db: number): void {
    this.volume.gain.setTargetAtTime(10 ** (db / 20), this.context.currentTime, 0.01);
  }

  /** Opens an input: exactly this one if it is named, and never another in its place. */
  async listen(deviceId: string, onLost: () => void): Promise<void> {
    const audio = { ...UNPROCESSED, deviceId: deviceId ? { exact: deviceId } : undefined };
    const node = await this.node;
    const stream = await navigator.mediaDevices.getUserMedia({ audio });
    this.stopListening();
    this.input = { stream, source: this.context.createMediaStreamSource(stream) };
    this.input.source.connect(node);
    stream.getAudioTracks()[0].onended = onLost;
    if (this.context.state === 'closed') this.stopListening();
  }

  close(): void {
    this.stopListening();
    this.volume.disconnect();
    this.context.onstatechange = null;
    this.context.close().catch(() => {});
  }

  private stopListening(): void {
    this.input?.source.disconnect();
    for (const track of this.input?.stream.getTracks() ?? []) track.stop();
    this.input = undefined;
  }
}

/** Why an input would not open, for the operator. */
export function inputFault(error: unknown, what: string): string {
  const { name } = error as Error;
  if (name === 'NotAllowedError') return `the browser has not been allowed to use ${what}`;
  return name === 'NotReadableError' ? `${what} is in use by another program` : `${what} is not there`;
}
