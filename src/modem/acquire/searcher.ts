import type { Lock } from '../detect/lock.js';
import { Trial } from '../detect/trial.js';
import type { SampleHistory } from '../front/sample-history.js';
import type { PriorTable } from '../prior.js';
import { PREAMBLE_BITS, SAMPLES_PER_SYMBOL } from '../settings.js';
import { findEarlierStart, findSignals } from './blind-search.js';
import type { FalseStarts } from './false-starts.js';
import { findPreambles } from './preamble-search.js';
import type { SignalEstimate } from './signal-estimate.js';

const PREAMBLE_SEARCH_SAMPLES = 8 * SAMPLES_PER_SYMBOL;
const BLIND_SEARCH_SAMPLES = 32 * SAMPLES_PER_SYMBOL;
/** Another mode's signal keeps making estimates that fail. The blind search then slows, down to this many times. */
const MAX_BACK_OFF = 8;
const MAX_TRIALS = 5;
/** The furthest back that the search for preambles starts or resumes. */
const CATCH_UP_SAMPLES = 64 * SAMPLES_PER_SYMBOL;
/** Estimates this close, in cycles per symbol, are the same signal. */
const SAME_CYCLES = 0.03;
/** While a preamble slides into the window each search sees it better than the last, and less exactly at first. */
const RISING_CYCLES = 0.12;
/** A glimpse that scores no more than this may be 4 Hz out. It is wrong if a better look differs by this many cycles. */
const GLIMPSE_SCORE = 30;
const GLIMPSE_CYCLES = 0.01;
const PREAMBLE_SAMPLES = PREAMBLE_BITS * SAMPLES_PER_SYMBOL;

export interface SearchSettings {
  /** How far from the tuned carrier to look, in baud rates. */
  searchCycles: number;
  prior: PriorTable;
  /** The sideband to believe in when in doubt. */
  lsb: boolean;
}

/** Searches one view of the band, and runs a trial on each find until one proves to be an over. */
export class Searcher {
  private trials: Trial[] = [];
  private nextPreambleSearch = 0;
  private nextBlindSearch: number;
  private failedSearches = 0;
  private notBefore = 0;

  constructor(
    readonly view: SampleHistory,
    private readonly settings: SearchSettings,
    private readonly falseStarts: FalseStarts,
  ) {
    this.nextBlindSearch = view.count + BLIND_SEARCH_SAMPLES;
  }

  get busy(): boolean {
    return this.trials.length > 0;
  }

  dropTrials(): void {
    this.trials = [];
    this.failedSearches = 0;
    this.falseStarts.clear();
  }

  /** Drops the trials on an over that ended at a time. A reply's preamble may overlap that a little. */
  dropTrialsBefore(time: number): void {
    this.trials = this.trials.filter((trial) => trial.estimate.time > time - PREAMBLE_SAMPLES);
  }

  /** Gives up the trial that made a lock. */
  release(lock: Lock): void {
    this.trials = this.trials.filter((trial) => trial.lock !== lock);
  }

  /** Starts trials on what the searches find after a time, when they are due. */
  search(notBefore: number): void {
    const { view } = this;
    const { count } = view;
    this.notBefore = notBefore;
    let end = Math.max(
      this.nextPreambleSearch,
      Math.ceil(notBefore) + 2 * PREAMBLE_SEARCH_SAMPLES,
      count - CATCH_UP_SAMPLES,
    );
    for (; end <= count; end += PREAMBLE_SEARCH_SAMPLES) {
      for (const estimate of findPreambles(view, this.settings.searchCycles, notBefore, end))
        this.considerPreamble(estimate);
      this.nextPreambleSearch = end + PREAMBLE_SEARCH_SAMPLES;
    }
    if (count >= Math.max(this.nextBlindSearch, notBefore + 2 * BLIND_SEARCH_SAMPLES)) {
      this.searchBlind(notBefore);
      this.nextBlindSearch = count + BLIND_SEARCH_SAMPLES * Math.min(MAX_BACK_OFF, Math.max(1, this.failedSearches));
    }
  }

  /** Brings the trials up to date, and returns the lock of the best one that is proven. */
  advance(): Lock | undefined {
    if (this.trials.length === 0) return undefined;
    const crowded = this.falseStarts.isCrowded(this.view.count);
    let best: Lock | undefined;
    for (const [k, trial] of this.trials.entries()) {
      const wasProven = trial.lock !== undefined;
      trial.advance(crowded);
      if (trial.lock && !wasProven) this.trials[k] = this.fromEarlier(trial) ?? trial;
      const { lock } = this.trials[k];
      if (lock && (!best || rank(lock) > rank(best))) best = lock;
    }
    for (const trial of this.trials) if (trial.state === 'expired') this.giveUp(trial);
    return best;
  }

  /**
   * A held sound looks like a preamble, and may be the first that is noticed of a weak over. If what came before it
   * proves an over by itself, this gives a trial that has that too.
   */
  private fromEarlier({ estimate, lock }: Trial): Trial | undefined {
    if (estimate.preambleScore === 0 || lock?.hypothesis.decoder.interleave) return undefined;
    const earlier = findEarlierStart(this.view, estimate, this.notBefore);
    if (earlier.time > estimate.time - PREAMBLE_SAMPLES) return undefined;
    const trial = new Trial(this.view, earlier, this.settings.prior, this.settings.lsb);
    trial.advance();
    return trial.provenTime < estimate.time ? trial : undefined;
  }

  private giveUp(trial: Trial): void {
    this.trials = this.trials.filter((other) => other !== trial);
    if (!trial.lock) this.falseStarts.noteFailure(trial.estimate, trial.stream.count, this.view.count);
  }

  private searchBlind(notBefore: number): void {
    if (this.trials.some((trial) => trial.state === 'preamble')) return;
    const found = findSignals(this.view, this.settings.searchCycles, notBefore);
    const fresh = found.filter((estimate) => !this.trials.some((trial) => isNear(trial, estimate, SAME_CYCLES)));
    for (const estimate of fresh) this.start(estimate);
    if (fresh.length > 0) this.failedSearches++;
    else if (this.trials.length === 0)
      this.failedSearches = Math.max(0, Math.min(MAX_BACK_OFF, this.failedSearches) - 1);
  }

  private considerPreamble(estimate: SignalEstimate): void {
    // A trial that was waiting out a fade would take this for more of its over, and release the noise before it.
    this.trials = this.trials.filter((trial) => !isStale(trial, estimate));
    const rising = this.trials.find(
      (trial) =>
        Math.abs(trial.estimate.time - estimate.time) < PREAMBLE_SAMPLES && isNear(trial, estimate, RISING_CYCLES),
    );
    if (rising) {
      if (!supersedes(estimate, rising)) return;
      this.trials.splice(this.trials.indexOf(rising), 1);
    } else if (
      this.trials.some((trial) => trial.reversalsTime > estimate.time && isNear(trial, estimate, RISING_CYCLES))
    ) {
      return;
    }
    this.start(estimate);
  }

  private start(estimate: SignalEstimate): void {
    if (this.falseStarts.rulesOut(estimate, this.view.count)) return;
    if (this.trials.length === MAX_TRIALS) {
      this.giveUp(this.trials.reduce((a, b) => (b.estimate.preambleScore < a.estimate.preambleScore ? b : a)));
    }
    this.trials.push(new Trial(this.view, estimate, this.settings.prior, this.settings.lsb));
  }
}

function isNear(trial: Trial, estimate: SignalEstimate, cycles: number): boolean {
  return Math.abs(trial.stream.sampler.cycles - estimate.cycles) < cycles;
}

/** Whether a trial heard nothing until a clear preamble began at its frequency. */
function isStale(trial: Trial, estimate: SignalEstimate): boolean {
  const silentTillThen = trial.lostTime > estimate.time - PREAMBLE_SAMPLES / 2;
  return (
    estimate.preambleScore > GLIMPSE_SCORE && !trial.lock && silentTillThen && isNear(trial, estimate, SAME_CYCLES)
  );
}

/** A decoder reads noise as reversals, so a trial that began on a glimpse may seem to follow a preamble that it does not. */
function supersedes(estimate: SignalEstimate, { estimate: first, hasPreamble }: Trial): boolean {
  const misled = first.preambleScore <= GLIMPSE_SCORE && Math.abs(estimate.cycles - first.cycles) > GLIMPSE_CYCLES;
  return estimate.preambleScore > first.preambleScore && (misled || !hasPreamble);
}

/** Of trials proven at once, one that heard the preamble has the whole over. */
function rank(lock: Lock): number {
  return (lock.hasPreamble ? 100 : 0) + lock.hypothesis.logLikelihoodRatio;
}
