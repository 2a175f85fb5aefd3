import type { Baseband } from './baseband.js';
import type { Candidate } from './candidate.js';
import { Loops } from './loops.js';
import { MarkFinder, type Marking } from './mark-finder.js';
import type { PriorTable } from './prior.js';
import { PulseDetector } from './pulse-detector.js';
import { InterleavedReading, PlainReading, Presence, type Reading } from './reading.js';
import { Sampler } from './sampler.js';
import { SAMPLES_PER_SYMBOL } from './settings.js';
import { SymbolHistory } from './symbol-history.js';
import { UncodedTracker } from './uncoded-tracker.js';

/** Evidence for the code, in nats, that proves an over. A preamble has done half the work. */
const PROOF_NATS = 22;
const PROOF_AFTER_PREAMBLE_NATS = 10;
/** So many zeros in a row, while a signal is heard, are a preamble. */
const PREAMBLE_ZEROS = 28;
/** How much better than the other one a sideband must fit: the one that was asked for, and the one that was not. */
const SIDEBAND_LEAD_NATS = 2;
const OTHER_SIDEBAND_LEAD_NATS = 7;
/** In the middle of an over the first decisions come before there is a phase reference. */
const WARM_UP_SYMBOLS = 8;
/** The pulse detector reads steps of this age, when they are settled but still at hand. */
const STEP_AGE = 24;

/**
 * Follows one candidate from its first symbol. Until one of them is proven it reads the symbols in every way at once:
 * plain on either sideband, and interleaved if it sees the marks.
 */
export class Lock {
  /** The reading that was proven. */
  reading: Reading | undefined;
  /** Whether the over was heard from its preamble on. */
  hasPreamble = false;
  readonly sampler: Sampler;
  private readonly symbols = new SymbolHistory();
  private readonly loops: Loops;
  private readonly uncoded: UncodedTracker;
  private readonly powerPresence = new Presence();
  private readonly markFinder = new MarkFinder(this.symbols);
  private readonly pulse = new PulseDetector(this.symbols);
  private readonly plain: PlainReading[];
  private interleaved: InterleavedReading | undefined;
  private marking: Marking | undefined;
  private promisingAt = 0;
  private inPreambleAt = Number.NEGATIVE_INFINITY;

  constructor(
    baseband: Baseband,
    readonly candidate: Candidate,
    prior: PriorTable,
    lsb: boolean,
  ) {
    const { time, cycles, power, preambleScore } = candidate;
    this.sampler = new Sampler(baseband, time, cycles);
    this.loops = new Loops(this.sampler);
    this.uncoded = new UncodedTracker(power);
    const firstBit = preambleScore > 0 ? 0 : WARM_UP_SYMBOLS;
    this.plain = [lsb, !lsb].map((side) => new PlainReading(prior, side, power, firstBit, this.uncoded));
  }

  /** Symbols taken so far. */
  get count(): number {
    return this.symbols.count;
  }

  /** Symbols since any signal was heard. */
  get quietSymbols(): number {
    const presences = this.reading ? [this.reading.presence] : [this.powerPresence, this.plain[0].presence];
    return this.count - 1 - Math.max(...presences.map((presence) => presence.heardAt));
  }

  /** Symbols since it last looked like an over that has not yet had the chance to prove itself. */
  get barrenSymbols(): number {
    return this.count - 1 - this.promisingAt;
  }

  /** Whether it is following reversals now. */
  get inPreamble(): boolean {
    return this.count - this.inPreambleAt < WARM_UP_SYMBOLS;
  }

  /** The middle of a recent symbol, in baseband samples. */
  timeOf(symbol: number): number {
    return this.sampler.time - (this.count - symbol) * SAMPLES_PER_SYMBOL;
  }

  /** Takes the next symbol, if the baseband reaches that far. */
  advance(): boolean {
    const { sampler, uncoded } = this;
    if (!sampler.next()) return false;
    const { re, im } = sampler;
    this.symbols.push(re, im, sampler.narrow);
    this.powerPresence.pushPower(re * re + im * im, uncoded.variance);
    uncoded.push(re, im);
    if (this.reading) this.follow(this.reading, re, im);
    else this.weigh(re, im);
    return true;
  }

  private follow(reading: Reading, re: number, im: number): void {
    reading.push(re, im);
    this.loops.update(reading.tracker, reading.presence.likely);
    const symbol = this.count - STEP_AGE;
    if (symbol > 0) this.pulse.push(symbol, reading.decoder.step(symbol));
    this.sampler.narrow = this.pulse.narrow;
  }

  private weigh(re: number, im: number): void {
    const [asked, other] = this.plain;
    asked.push(re, im);
    other.push(re, im);
    this.watchMarks();
    this.interleaved?.push();
    const lead = asked.tracker.fit - other.tracker.fit;
    const best = lead >= 0 ? asked : other;
    if (best.tracker.fit > this.uncoded.fit) this.loops.update(best.tracker, best.presence.likely);
    else this.loops.update(this.uncoded, this.powerPresence.likely);

    const heard = best.presence.heardAt === this.count - 1;
    if (heard && best.repeating) this.promisingAt = this.count - 1;
    if (heard && this.count >= PREAMBLE_ZEROS && Math.clz32(best.decoder.recentBits << (32 - PREAMBLE_ZEROS)) === 32) {
      this.inPreambleAt = this.count;
      this.hasPreamble ||= this.candidate.preambleScore > 0;
    }
    const needed = this.hasPreamble ? PROOF_AFTER_PREAMBLE_NATS : PROOF_NATS;
    const sidebandKnown = lead > SIDEBAND_LEAD_NATS || -lead > OTHER_SIDEBAND_LEAD_NATS;
    if (this.interleaved && this.interleaved.proof > PROOF_NATS) this.reading = this.interleaved;
    else if (heard && sidebandKnown && best.proof > needed) this.reading = best;
  }

  private watchMarks(): void {
    const marking = this.markFinder.update();
    if (!marking || (marking.lsb === this.marking?.lsb && marking.phase === this.marking.phase)) return;
    const first = this.markFinder.firstMarked(marking);
    this.marking = marking;
    this.interleaved = new InterleavedReading(this.symbols, marking.lsb, first, this.uncoded, this.powerPresence);
    this.promisingAt = this.count - 1;
  }
}
