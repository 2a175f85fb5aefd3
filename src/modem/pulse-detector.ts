import { COS, SIN } from './code.js';
import { KEPT_MASK } from './decoder.js';
import type { SymbolHistory } from './symbol-history.js';

/** The share of each neighbour that a narrow signal leaks into a symbol behind the ordinary filter. */
const NARROW_LEAK = -0.12;
/** Standard errors by which the measured leak must be on the other side of halfway before the filter changes. */
const SWITCH_SIGMAS = 1;
const REFERENCE_GAIN = 0.15;

/**
 * Tells the narrow pulse from the ordinary one. Either filter decodes either pulse, but the wrong one leaks a known
 * share of each symbol into its neighbours, which a regression on the decoded steps brings out.
 */
export class PulseDetector {
  narrow = false;
  private quarterTurns = 0;
  private lastStep = 0;
  /** The symbol before with its modulation removed, its neighbours' sum likewise, and a mean of the former. */
  private plainRe = 0;
  private plainIm = 0;
  private neighboursRe = 0;
  private neighboursIm = 0;
  private referenceRe = 0;
  private referenceIm = 0;
  private leak = 0;
  private weight = 0;
  private scatter = 0;

  constructor(private readonly symbols: SymbolHistory) {}

  /** Takes a symbol's decoded step, which completes the neighbours of the symbol before it. */
  push(symbol: number, step: number): void {
    const { re, im, narrow } = this.symbols;
    const at = (symbol - 1) & KEPT_MASK;
    const plainRe = re[at] * COS[this.quarterTurns] + im[at] * SIN[this.quarterTurns];
    const plainIm = im[at] * COS[this.quarterTurns] - re[at] * SIN[this.quarterTurns];
    const neighboursRe = COS[step] + COS[this.lastStep];
    const neighboursIm = SIN[step] - SIN[this.lastStep];
    // Changes from one symbol to the next, so that an error in the reference drops out.
    const changeRe = neighboursRe - this.neighboursRe;
    const changeIm = neighboursIm - this.neighboursIm;
    const causeRe = this.referenceRe * changeRe - this.referenceIm * changeIm;
    const causeIm = this.referenceRe * changeIm + this.referenceIm * changeRe;
    const product = (plainRe - this.plainRe) * causeRe + (plainIm - this.plainIm) * causeIm;
    const weight = causeRe * causeRe + causeIm * causeIm;
    this.leak += product + (narrow[at] ? NARROW_LEAK * weight : 0);
    this.weight += weight;
    this.scatter += product * product;
    const pastHalfway = (NARROW_LEAK / 2) * this.weight - this.leak;
    if (Math.abs(pastHalfway) > SWITCH_SIGMAS * Math.sqrt(this.scatter)) this.narrow = pastHalfway > 0;

    this.referenceRe += REFERENCE_GAIN * (this.plainRe - this.referenceRe);
    this.referenceIm += REFERENCE_GAIN * (this.plainIm - this.referenceIm);
    this.plainRe = plainRe;
    this.plainIm = plainIm;
    this.neighboursRe = neighboursRe;
    this.neighboursIm = neighboursIm;
    this.lastStep = step;
    this.quarterTurns = (this.quarterTurns + step) & 3;
  }
}
