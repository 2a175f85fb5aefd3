import { type SignalEstimate, SURE_SCORE } from '../acquire/signal-estimate.js';
import { MAX_PATHS } from '../decode/beam-decoder.js';
import type { SampleHistory } from '../front/sample-history.js';
import { InterleavedWatch } from '../interleaved/interleaved-watch.js';
import { MAX_DELAY } from '../interleaver.js';
import type { PriorTable } from '../prior.js';
import { SAMPLES_PER_SYMBOL } from '../settings.js';
import { boundNats } from '../track/cusum-detector.js';
import { SymbolStream } from '../track/symbol-stream.js';
import type { Tracker } from '../track/tracker.js';
import { type Hypothesis, InterleavedHypothesis, PlainHypothesis, PROOF_NATS } from './hypothesis.js';
import { Lock } from './lock.js';
import { NullModel } from './null-model.js';

/**
 * After a preamble a clean signal needs only half the usual proof, which keeps the delay low. Its power must be this
 * many times its errors, lately too, and its spectrum even. Two other stations can mimic a preamble, but not all that.
 */
const CLEAN_POWER_RATIO = 3.5;
const CLEAN_SYMBOLS = 8;
const CLEAN_SKEW_CYCLES = 0.15;
const PROOF_AFTER_PREAMBLE_NATS = 10;
/** A first codeword that is held brings the reversals back, which rules out an interleaved over. */
const HELD_CODEWORD_NATS = 5;
/** Noise hardly ever makes a preamble that scores this, so silence after one is a fade. */
const CONVINCING_SCORE = 22;
/** So many zeros in a row, while a signal is heard, are a preamble. */
const PREAMBLE_ZEROS = 28;
const PREAMBLE_MASK = 2 ** PREAMBLE_ZEROS - 1;
/** How much better than the other one a sideband must fit: the one that was asked for, and the one that was not. */
const SIDEBAND_LEAD_NATS = 2;
const OTHER_SIDEBAND_LEAD_NATS = 7;
/** A hypothesis that fits this much worse than the best is searched with a narrow beam. */
const LOSING_NATS = 8;
/** The beam's width for a hypothesis that is losing, and for one that has less than this evidence. */
const LOSING_PATHS = 6;
const CONTENDING_PATHS = 32;
const PROMISING_NATS = 3;
/** In a crowded band every beam is this many times narrower, until it has this much evidence. */
const CROWDED_NARROWING = 4;
const CROWDED_PROMISING_NATS = 10;
/** Until then no hypothesis is judged to be losing. */
const SETTLING_SYMBOLS = 16;
/** In a pause the spectrum's centre lies 0.12 baud rates off the carrier. A neighbour's skirt lies about 0.5 off. */
const MAX_SKEW_CYCLES = 0.3;
const MIN_BALANCE = 0.2;
/** A trial expires if it hears nothing more at first, or nothing for longer than a fade, or nothing like an over. */
const UNHEARD_SYMBOLS = 50;
const FADE_SYMBOLS = 180;
const PROOF_TIMEOUT_SYMBOLS = 300;
/** It also expires on this much evidence of another mode. The sum has a ceiling, so a bad stretch in the past is forgiven. */
const OTHER_MODE_NATS = 15;
const MAX_OTHER_MODE_NATS = 18;
/** The null model fits a preamble as well as the code does, which must not add up. */
const OTHER_MODE_BIAS_NATS = 0.2;

/** docs/modem.md has the diagram. */
export type TrialState =
  /** Testing every hypothesis against the null model. */
  | 'testing'
  /** The same, while the signal is sending reversals. */
  | 'preamble'
  /** A hypothesis has won, and `lock` follows the signal. */
  | 'proven'
  /** Nothing was heard, or what was heard is another mode, or did not follow the code in time. */
  | 'expired';

/**
 * Decides whether what a search found is an over, by a sequential probability ratio test (Wald, 1945). It decodes the
 * symbols under every hypothesis at once: plain on either sideband, and interleaved if it sees the marks.
 */
export class Trial {
  readonly stream: SymbolStream;
  lock: Lock | undefined;
  /** Whether the over was heard from its preamble on. */
  hasPreamble = false;
  /** When the hypothesis won, in baseband samples. */
  provenTime = Number.POSITIVE_INFINITY;
  /** When it last followed reversals, in baseband samples. */
  reversalsTime = Number.NEGATIVE_INFINITY;
  /** When it had last heard nothing for long, in baseband samples. */
  lostTime = Number.NEGATIVE_INFINITY;
  private readonly nullModel: NullModel;
  private readonly watch: InterleavedWatch;
  private readonly asked: PlainHypothesis;
  private readonly mirrored: PlainHypothesis;
  private interleaved: InterleavedHypothesis | undefined;
  /** The symbol by which it has to be proven. */
  private deadline: number;
  /** A cumulative sum of the evidence that the signal is no QPSK at all. */
  private otherModeNats = 0;
  /** The best hypothesis's squared error over the last few symbols. */
  private recentError = 0;
  private crowded = false;

  constructor(
    view: SampleHistory,
    readonly estimate: SignalEstimate,
    prior: PriorTable,
    lsb: boolean,
  ) {
    this.stream = new SymbolStream(view, estimate);
    this.nullModel = new NullModel(this.stream);
    this.watch = new InterleavedWatch(this.stream.history, prior, estimate.preambleScore);
    this.asked = new PlainHypothesis(this.stream, prior, lsb);
    this.mirrored = new PlainHypothesis(this.stream, prior, !lsb);
    this.deadline = (view.count - estimate.time) / SAMPLES_PER_SYMBOL + PROOF_TIMEOUT_SYMBOLS;
    // An interleaved over that fades as its marks begin has to wait for the parity check.
    if (estimate.preambleScore > CONVINCING_SCORE) this.deadline += 2 * MAX_DELAY;
  }

  get state(): TrialState {
    const { stream, quietSymbols } = this;
    const convincing = stream.count - quietSymbols > UNHEARD_SYMBOLS || this.estimate.preambleScore > CONVINCING_SCORE;
    if (quietSymbols > (convincing ? FADE_SYMBOLS : UNHEARD_SYMBOLS) || stream.count > this.deadline) return 'expired';
    if (this.lock) return 'proven';
    if (this.otherModeNats > OTHER_MODE_NATS) return 'expired';
    return this.reversalsTime > stream.timeOf(stream.count - SETTLING_SYMBOLS) ? 'preamble' : 'testing';
  }

  /** Takes the symbols that have come. In a `crowded` band it spends less on what shows no promise. */
  advance(crowded = false): void {
    const { stream } = this;
    this.crowded = crowded;
    while (!this.lock && stream.next()) {
      const winner = this.testSymbol();
      if (winner) this.prove(winner);
      stream.meter.advance(
        stream.timeOf(stream.count - 1 - this.quietSymbols),
        (winner?.tracker ?? stream.uncoded).noise,
      );
    }
    this.lock?.advance();
  }

  /** Symbols since any signal was heard. */
  private get quietSymbols(): number {
    const { count, presence } = this.stream;
    return this.lock?.quietSymbols ?? count - 1 - Math.max(presence.heardAt, this.asked.presence.heardAt);
  }

  /** Whether it has clearly seen the interleaver's marks, and is waiting for the code to bear them out. */
  private get marked(): boolean {
    return this.watch.marking?.clear ?? false;
  }

  /**
   * Half a baud rate off, every bit is inverted and the steps still follow the code. A whole baud rate off they are
   * unchanged. Only the lopsided spectrum shows these false locks.
   */
  private get centred(): boolean {
    const { loops, meter } = this.stream;
    const sure = this.hasPreamble && this.estimate.preambleScore > SURE_SCORE;
    return Math.abs(loops.skew) < MAX_SKEW_CYCLES && (sure || meter.balance > MIN_BALANCE);
  }

  /** Tests the latest symbol, and returns the hypothesis that it proves, if any. */
  private testSymbol(): Hypothesis | undefined {
    const { stream, asked, mirrored } = this;
    const nullLogLikelihood = this.nullModel.update();
    asked.test(nullLogLikelihood, this.hasPreamble);
    mirrored.test(nullLogLikelihood, this.hasPreamble);
    this.testInterleaved();
    const lead = asked.tracker.fit - mirrored.tracker.fit;
    const best = lead >= 0 ? asked : mirrored;
    this.noteErrors(best.tracker, nullLogLikelihood);
    this.shareEffort(best);
    if (best.tracker.fit > stream.uncoded.fit) stream.loops.update(best.tracker, best.presence.likely);
    else stream.loops.update(stream.uncoded, stream.presence.likely);
    const heard = best.presence.heardAt === stream.count - 1;
    const reversing = heard && stream.count >= PREAMBLE_ZEROS && (best.decoder.recentBits & PREAMBLE_MASK) === 0;
    if (heard && best.repeating) this.extendDeadline(PROOF_TIMEOUT_SYMBOLS);
    if (this.quietSymbols > UNHEARD_SYMBOLS) this.lostTime = stream.sampler.time;
    if (reversing) {
      this.reversalsTime = stream.sampler.time;
      this.hasPreamble ||= this.estimate.preambleScore > 0;
    }

    if (!this.centred) return undefined;
    if (this.interleaved && this.interleaved.logLikelihoodRatio > PROOF_NATS) return this.interleaved;
    const sidebandKnown = lead > SIDEBAND_LEAD_NATS || -lead > OTHER_SIDEBAND_LEAD_NATS;
    return heard && sidebandKnown && best.logLikelihoodRatio > this.proofNeeded(best, reversing) ? best : undefined;
  }

  private prove(winner: Hypothesis): void {
    if (winner instanceof PlainHypothesis) winner.decoder.beamWidth = MAX_PATHS;
    this.lock = new Lock(this.stream, winner, this.watch, this.hasPreamble);
    this.provenTime = this.stream.sampler.time;
  }

  private testInterleaved(): void {
    const decoder = this.watch.search(this.stream.noise);
    if (decoder) {
      // Only the first guess wins time, or chance guesses would keep a trial on any wide signal alive.
      if (!this.interleaved || this.marked) this.extendDeadline(PROOF_TIMEOUT_SYMBOLS + MAX_DELAY);
      this.interleaved = new InterleavedHypothesis(this.stream, decoder);
    }
    this.interleaved?.update();
  }

  private noteErrors(best: Tracker, nullLogLikelihood: number): void {
    const asQpsk = Math.max(best.logLikelihood, this.stream.uncoded.logLikelihood);
    const nats = this.otherModeNats + boundNats(nullLogLikelihood - asQpsk) - OTHER_MODE_BIAS_NATS;
    this.otherModeNats = Math.max(0, Math.min(MAX_OTHER_MODE_NATS, nats));
    this.recentError += (best.error - this.recentError) / CLEAN_SYMBOLS;
  }

  private shareEffort(best: PlainHypothesis): void {
    const { count, uncoded } = this.stream;
    const minFit = Math.max(best.tracker.fit, uncoded.fit, this.nullModel.fit) - LOSING_NATS;
    for (const { decoder, presence, logLikelihoodRatio } of [this.asked, this.mirrored]) {
      const contending = count < SETTLING_SYMBOLS || (decoder.fit > minFit && presence.likely && !this.marked);
      const paths = !contending ? LOSING_PATHS : logLikelihoodRatio > PROMISING_NATS ? MAX_PATHS : CONTENDING_PATHS;
      const narrowed = this.crowded && logLikelihoodRatio < CROWDED_PROMISING_NATS;
      decoder.beamWidth = narrowed ? Math.ceil(paths / CROWDED_NARROWING) : paths;
    }
  }

  private extendDeadline(symbols: number): void {
    this.deadline = Math.max(this.deadline, this.stream.count + symbols);
  }

  private proofNeeded({ tracker }: Hypothesis, reversing: boolean): number {
    const clean = tracker.power > CLEAN_POWER_RATIO * Math.max(tracker.noise, this.recentError);
    if (!this.hasPreamble || !clean || Math.abs(this.stream.loops.skew) > CLEAN_SKEW_CYCLES) return PROOF_NATS;
    return reversing && this.estimate.preambleScore > SURE_SCORE ? HELD_CODEWORD_NATS : PROOF_AFTER_PREAMBLE_NATS;
  }
}
