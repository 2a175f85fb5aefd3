import type { Stage } from '../dsp/blocks.js';
import { PREAMBLE_BITS } from '../modem/settings.js';
import { type PhonemeFrame, SILENCE } from '../phoneme/inventory.js';
import { OutputQueue } from '../phoneme/output-queue.js';
import { concatBits, parseBits } from '../varicode/bits.js';
import { callsignBits } from '../varicode/callsign.js';
import { END_CODE, WORDS } from '../varicode/codebook.js';
import { WordWriter } from '../varicode/writer.js';

export interface OverOptions {
  /** Sent at the end of each over. */
  callsign?: string;
  /**
   * True unless set. A live talker's pause has to be sent as it comes. For a recording, false holds each pause back
   * until speech follows it, so that trailing silence is not sent.
   */
  live?: boolean;
}

/** The bits that close an over: the call sign, if there is one, and the end code. */
export function closingBits(callsign?: string): Uint8Array {
  return parseBits((callsign ? callsignBits(callsign) : '') + END_CODE);
}

/** Phoneme frames to the bits of an over, one for each frame from key-down: preamble, words and closing. */
export class OverWriter implements Stage<PhonemeFrame[], Uint8Array> {
  private readonly queue = new OutputQueue(WORDS, PREAMBLE_BITS);
  private readonly writer = new WordWriter();
  private readonly closing: Uint8Array;
  private readonly live: boolean;
  private heldPauseFrames = 0;

  constructor({ callsign, live = true }: OverOptions) {
    this.closing = closingBits(callsign);
    this.live = live;
  }

  get debtFrames(): number {
    return this.queue.debtFrames;
  }

  push(frames: PhonemeFrame[]): Uint8Array {
    return this.write(this.queue.push(frames));
  }

  flush(): Uint8Array {
    const bits = concatBits([this.write(this.queue.flush()), this.closing]);
    this.reset();
    return bits;
  }

  reset(): void {
    this.queue.reset();
    this.writer.reset();
    this.heldPauseFrames = 0;
  }

  private write(queued: PhonemeFrame[]): Uint8Array {
    if (this.live) return this.writer.push(queued);
    const frames: PhonemeFrame[] = [];
    for (const frame of queued) {
      if (frame.phoneme === SILENCE && (frame.onset || this.heldPauseFrames > 0)) {
        this.heldPauseFrames++;
        continue;
      }
      for (let i = 0; i < this.heldPauseFrames; i++) {
        frames.push({ phoneme: SILENCE, onset: i % WORDS[SILENCE].length === 0 });
      }
      this.heldPauseFrames = 0;
      frames.push(frame);
    }
    return this.writer.push(frames);
  }
}

/** An over's bits from the first word to the end code: without the preamble. */
export function withoutPreamble(bits: Uint8Array): Uint8Array {
  return bits.subarray(bits.includes(1) ? bits.indexOf(1) : bits.length);
}
