import { CODE_STATES, REGISTERS, STEPS } from './code.js';
import { TURBO_MASK, TURBO_SYMBOLS } from './phase-trellis.js';

/** The chance of a one after each value of the last two bits: a compromise between speech and random bits. */
const ONE_AFTER = [0.25, 0.5, 0.42, 0.5];
const CHANCE = Float64Array.from({ length: REGISTERS }, (_, r) => Math.abs(1 - (r & 1) - ONE_AFTER[(r >> 1) & 3]));
/** The code never rules a step out altogether, or an early mistake would feed on itself. */
const LEAST_BELIEF = 1e-3;

/** Soft decoding of the convolutional code by the forward-backward (BCJR) algorithm. */
export class CodeTrellis {
  /** Four numbers a bit: what the signal says of its step, and what the code then says from the other steps. */
  readonly likelihoods = new Float64Array(4 * TURBO_SYMBOLS);
  readonly beliefs = new Float64Array(4 * TURBO_SYMBOLS);
  /** From −1, surely a zero, to 1, surely a one. */
  readonly decisions = new Float64Array(TURBO_SYMBOLS);
  /** How much likelier each step is as code than as chance, given those before it. */
  readonly fits = new Float64Array(TURBO_SYMBOLS);
  /** The belief in each state just before a bit. It outlasts a run, and starts the next. */
  private readonly forward = new Float64Array(CODE_STATES * TURBO_SYMBOLS).fill(1 / CODE_STATES);
  private readonly backward = new Float64Array(CODE_STATES);
  private readonly next = new Float64Array(CODE_STATES);

  run(first: number, end: number): void {
    for (let bit = first; bit < end; bit++) this.stepForward(bit & TURBO_MASK);
    this.backward.fill(1);
    for (let bit = end - 1; bit >= first; bit--) this.stepBackward(bit & TURBO_MASK);
  }

  private stepForward(at: number): void {
    const { forward, likelihoods, next } = this;
    next.fill(0);
    let total = 0;
    for (let r = 0; r < REGISTERS; r++) {
      const weight = forward[CODE_STATES * at + (r >> 1)] * CHANCE[r] * likelihoods[4 * at + STEPS[r]];
      next[r & (CODE_STATES - 1)] += weight;
      total += weight;
    }
    this.fits[at] = total;
    const to = CODE_STATES * ((at + 1) & TURBO_MASK);
    for (let state = 0; state < CODE_STATES; state++) forward[to + state] = next[state] / total;
  }

  private stepBackward(at: number): void {
    const { forward, likelihoods, beliefs, backward, next } = this;
    next.fill(0);
    beliefs.fill(0, 4 * at, 4 * at + 4);
    let beliefTotal = 0;
    let nextTotal = 0;
    let total = 0;
    let ones = 0;
    for (let r = 0; r < REGISTERS; r++) {
      const ahead = CHANCE[r] * backward[r & (CODE_STATES - 1)];
      const belief = forward[CODE_STATES * at + (r >> 1)] * ahead;
      const likelihood = likelihoods[4 * at + STEPS[r]];
      beliefs[4 * at + STEPS[r]] += belief;
      beliefTotal += belief;
      next[r >> 1] += ahead * likelihood;
      nextTotal += ahead * likelihood;
      total += belief * likelihood;
      ones += (r & 1) * belief * likelihood;
    }
    this.decisions[at] = (2 * ones) / total - 1;
    for (let step = 0; step < 4; step++) beliefs[4 * at + step] = LEAST_BELIEF + beliefs[4 * at + step] / beliefTotal;
    for (let state = 0; state < CODE_STATES; state++) backward[state] = next[state] / nextTotal;
  }
}
