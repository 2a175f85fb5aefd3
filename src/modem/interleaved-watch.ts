import { MarkFinder, type Marking } from './mark-finder.js';
import { ParityFinder } from './parity-finder.js';
import type { PriorTable } from './prior.js';
import type { SymbolHistory } from './symbol-history.js';
import { TurboDecoder } from './turbo-decoder.js';

/** Watches a signal for signs of the interleaver, and keeps the best guess at where its branches lie. */
export class InterleavedWatch {
  marking: Marking | undefined;
  private readonly marks: MarkFinder;
  private readonly parity: ParityFinder;

  constructor(
    private readonly symbols: SymbolHistory,
    private readonly prior: PriorTable,
  ) {
    this.marks = new MarkFinder(symbols);
    this.parity = new ParityFinder(symbols);
  }

  /** Takes in the latest symbol. When the guess changes, returns a decoder for it, which will start from the history. */
  update(noise: number): TurboDecoder | undefined {
    const old = this.marking;
    const byMarks = this.marks.update();
    const marking = (old?.clear ? undefined : this.parity.update(noise)) ?? byMarks;
    if (!marking) return undefined;
    if (marking.lsb === old?.lsb && marking.phase === old.phase) {
      old.clear ||= marking.clear;
      return undefined;
    }
    if (old?.clear && !marking.clear) return undefined;
    this.marking = marking;
    return new TurboDecoder(this.symbols, this.prior, marking.lsb, this.marks.firstMarked(marking));
  }
}
