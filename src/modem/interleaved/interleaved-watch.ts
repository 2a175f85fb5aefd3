import { SURE_SCORE } from '../acquire/signal-estimate.js';
import { BRANCHES } from '../interleaver.js';
import type { PriorTable } from '../prior.js';
import { PREAMBLE_BITS } from '../settings.js';
import type { SymbolHistory } from '../track/symbol-history.js';
import { MarkFinder, type Marking } from './mark-finder.js';
import { ParityFinder } from './parity-finder.js';
import { TurboDecoder } from './turbo-decoder.js';

/**
 * The marks follow a preamble of fixed length, whose start may have been placed a little early. Without this limit a
 * notch in the middle of the signal, which makes any steps look like reversals, would hide the first of them.
 */
const LATEST_MARKS = PREAMBLE_BITS + 12;

/** Watches a signal for signs of the interleaver, and keeps the best guess at where its branches lie. */
export class InterleavedWatch {
  marking: Marking | undefined;
  private readonly marks: MarkFinder;
  private readonly parity: ParityFinder;

  /** @param preambleScore how far the preamble stood out at which the symbols start, or 0 if there was none */
  constructor(
    private readonly symbols: SymbolHistory,
    private readonly prior: PriorTable,
    private readonly preambleScore: number,
  ) {
    this.marks = new MarkFinder(symbols, preambleScore > SURE_SCORE ? PREAMBLE_BITS % BRANCHES : undefined);
    this.parity = new ParityFinder(symbols);
  }

  /** Takes in the latest symbol. When the guess changes, returns a decoder for it, which starts from the history. */
  search(noise: number): TurboDecoder | undefined {
    const byMarks = this.marks.update();
    return this.adopt((this.marking?.clear ? undefined : this.parity.update(noise)) ?? byMarks);
  }

  /** The same once the over is proven, in case dropped samples shift the branches. They never change the sideband. */
  recover(noise: number, failing: boolean): TurboDecoder | undefined {
    const marking = this.parity.update(noise);
    return failing && marking?.lsb === this.marking?.lsb ? this.adopt(marking) : undefined;
  }

  private adopt(marking: Marking | undefined): TurboDecoder | undefined {
    const old = this.marking;
    if (!marking) return undefined;
    if (marking.lsb === old?.lsb && marking.phase === old.phase) {
      old.clear ||= marking.clear;
      return undefined;
    }
    if (old?.clear && !marking.clear) return undefined;
    this.marking = marking;
    const first = this.marks.firstMarked(marking, this.preambleScore > 0 ? LATEST_MARKS : Number.POSITIVE_INFINITY);
    return new TurboDecoder(this.symbols, this.prior, marking.lsb, first);
  }
}
