import { COS, SIN } from '../code.js';
import { KEPT_MASK } from '../decode/decoder.js';
import { BRANCHES, MARKS } from '../interleaver.js';
import type { SymbolHistory } from '../track/symbol-history.js';

/** About 2 s. */
const MEMORY = 0.995;
/** Steps without marks reach the first once in 60,000 tries, which is worth a decoder, and the second in a million. */
const MIN_SCORE = 11;
const CLEAR_SCORE = 14;
/** A marking that a clear preamble foretold is worth a decoder at a score this much lower. */
const EXPECTED_CREDIT = 6;
/** How far back the start of the marks is sought. */
const LOOK_BACK_SYMBOLS = 800;

/** The mean cosine between the steps and a reversal is above this in the preamble, and near 0 under the marks. */
const REVERSAL_FIT = 0.4;

/** The marks as turns, less their mean, so that the steady steps of a tone score nothing. */
const [PATTERN_RE, PATTERN_IM] = [COS, SIN].map((part) => {
  const turns = Float64Array.from(MARKS, (mark) => part[mark]);
  const mean = turns.reduce((sum, turn) => sum + turn) / BRANCHES;
  return turns.map((turn) => turn - mean);
});

/** How an interleaved over's marks lie on the symbols. */
export interface Marking {
  lsb: boolean;
  /** A symbol of the interleaver's first branch, from 0 up. */
  phase: number;
  /** Whether chance is ruled out. */
  clear: boolean;
}

/** Finds the interleaver's marks without decoding: speech has more reversals than other steps, so the marks show. */
export class MarkFinder {
  private readonly sumsRe = new Float64Array(BRANCHES);
  private readonly sumsIm = new Float64Array(BRANCHES);
  private energy = 0;

  /** @param expectedPhase where the branches would lie after a clear preamble */
  constructor(
    private readonly symbols: SymbolHistory,
    private readonly expectedPhase?: number,
  ) {}

  /** Takes in the latest symbol. Once in each round of the branches, returns the marking if one stands out. */
  update(): Marking | undefined {
    const { sumsRe, sumsIm } = this;
    const symbol = this.symbols.count - 1;
    const re = this.symbols.stepRe[symbol & KEPT_MASK];
    const im = this.symbols.stepIm[symbol & KEPT_MASK];
    const slot = symbol % BRANCHES;
    sumsRe[slot] = MEMORY ** BRANCHES * sumsRe[slot] + re;
    sumsIm[slot] = MEMORY ** BRANCHES * sumsIm[slot] + im;
    this.energy = MEMORY ** 2 * this.energy + re * re + im * im;
    if (slot !== BRANCHES - 1) return undefined;
    let best = MIN_SCORE * this.energy;
    let marking: Marking | undefined;
    for (const lsb of [false, true]) {
      for (let phase = 0; phase < BRANCHES; phase++) {
        const score = this.correlate(lsb, phase);
        const expected = Math.abs(phase - (this.expectedPhase ?? Number.NaN)) <= 1;
        const credited = expected ? score + EXPECTED_CREDIT * this.energy : score;
        if (credited <= best) continue;
        best = credited;
        marking = { lsb, phase, clear: score > CLEAR_SCORE * this.energy };
      }
    }
    return marking;
  }

  /** The first marked symbol: where the preamble's plain reversals stop, if they were heard, and not after `latest`. */
  firstMarked({ phase }: Marking, latest: number): number {
    const { stepRe, stepIm, count } = this.symbols;
    let first = phase + BRANCHES * Math.max(0, Math.ceil((count - LOOK_BACK_SYMBOLS) / BRANCHES));
    let lead = 0;
    for (let symbol = first; symbol < Math.min(count, latest); symbol++) {
      const branch = (symbol - phase) % BRANCHES;
      const re = stepRe[symbol & KEPT_MASK];
      lead += -re - REVERSAL_FIT * Math.hypot(re, stepIm[symbol & KEPT_MASK]);
      if (branch !== BRANCHES - 1 || lead <= 0) continue;
      first = symbol + 1;
      lead = 0;
    }
    return first;
  }

  private correlate(lsb: boolean, phase: number): number {
    let re = 0;
    let im = 0;
    for (let branch = 0; branch < BRANCHES; branch++) {
      const sumRe = this.sumsRe[(branch + phase) % BRANCHES];
      const sumIm = this.sumsIm[(branch + phase) % BRANCHES] * (lsb ? -1 : 1);
      re += sumRe * PATTERN_RE[branch] + sumIm * PATTERN_IM[branch];
      im += sumIm * PATTERN_RE[branch] - sumRe * PATTERN_IM[branch];
    }
    return re * re + im * im;
  }
}
