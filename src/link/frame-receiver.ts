import { formatBits } from '../core/bits.js';
import { SPEECH_RATE_HZ } from '../core/rates.js';
import type { Stage } from '../core/stage.js';
import { Demodulator, type ModemEvent } from '../modem/demodulator.js';
import { type OverEvent, OverEvents } from '../varicode/over/events.js';
import type { OverReport } from '../varicode/over/report.js';
import { speechPrior } from '../varicode/statistics/prior.js';
import { CallsignDecoder } from './callsign-decoder.js';

/** An over as the modem saw it. Its phonemes are timed later, by whatever speaks them. */
export type OverSummary = Omit<OverReport, 'phonemes'>;

/** Each over's events stand between an `open` and a `close`. */
export type FrameEvent = { type: 'open'; start: number } | OverEvent | { type: 'close'; over: OverSummary };

export interface TuningOptions {
  carrierHz?: number;
  /** How far from the carrier to look for a signal: 100 Hz unless set. */
  searchHz?: number;
  /** The sideband to try first. */
  lsb?: boolean;
}

type OpenOver = Pick<OverReport, 'start' | 'callsign' | 'voiceNote'> & { bits: number[] };

/** The first half of a receiver: an 8 kHz radio signal to phoneme frames, call signs and voice notes. */
export class FrameReceiver implements Stage<Float32Array, FrameEvent[]> {
  readonly delaySeconds: number;
  private readonly demodulator: Demodulator;
  private readonly reader = new OverEvents();
  private readonly callsigns = new CallsignDecoder();
  private over: OpenOver = { start: 0, bits: [], callsign: null };

  constructor({ carrierHz, searchHz, lsb }: TuningOptions = {}) {
    this.demodulator = new Demodulator({ prior: speechPrior(), carrierHz, searchHz, lsb });
    this.delaySeconds = this.demodulator.delaySeconds + this.reader.delaySeconds;
  }

  /** The squelch, and the signal that holds it open. */
  get status(): { open: boolean; snrDb: number; offsetHz: number } {
    const { open, snrDb, offsetHz } = this.demodulator.status;
    return { open, snrDb, offsetHz };
  }

  /** Of a voice note that is coming in. */
  get noteBitsLeft(): number | undefined {
    return this.reader.noteBitsLeft;
  }

  tune(carrierHz: number): void {
    this.demodulator.tune(carrierHz);
  }

  push(signal: Float32Array): FrameEvent[] {
    return this.demodulator.push(signal).flatMap((event) => this.read(event));
  }

  flush(): FrameEvent[] {
    return this.demodulator.flush().flatMap((event) => this.read(event));
  }

  reset(): void {
    this.demodulator.reset();
    this.reader.reset();
    this.callsigns.reset();
  }

  private read(event: ModemEvent): FrameEvent[] {
    if (event.type === 'open') {
      this.over = { start: event.start, bits: [], callsign: null };
      return [event];
    }
    if (event.type === 'bits') return Array.from(event.bits, (bit, k) => this.readBit(bit, event.confidence[k])).flat();
    if (event.type === 'symbols') return this.named(this.callsigns.push(event.symbols));
    const last = [...this.noted(this.reader.flush()), ...this.named(this.callsigns.flush())];
    const { offsetHz, snrDb, ended, narrow, interleave, lsb } = event;
    const { start, bits, ...heard } = this.over;
    const over = { start, offsetHz, snrDb, bits: formatBits(bits), ...heard, ended, narrow, interleave, lsb };
    return [...last, { type: 'close', over }];
  }

  private readBit(bit: number, confidence: number): OverEvent[] {
    this.over.bits.push(bit);
    this.callsigns.pushConfidence(confidence);
    return this.noted(this.reader.push(Uint8Array.of(bit), Float32Array.of(confidence)));
  }

  /** Keeps what the over's summary needs, and holds back a call sign that is in doubt. */
  private noted(events: OverEvent[]): OverEvent[] {
    return events.flatMap((event) => {
      if (event.type === 'callsign') return this.callsigns.confirm(event.callsign) ? this.named(event.callsign) : [];
      if (event.type === 'voice-note') {
        const { speech, blocks, badBlocks } = event.note;
        this.over.voiceNote = { seconds: speech.length / SPEECH_RATE_HZ, blocks, badBlocks };
      }
      return [event];
    });
  }

  /** The event for a call sign, if it is news. */
  private named(callsign: string | undefined): OverEvent[] {
    if (callsign === undefined || callsign === this.over.callsign) return [];
    this.over.callsign = callsign;
    return [{ type: 'callsign', callsign }];
  }
}
