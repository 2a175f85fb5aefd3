/** Enough for an idle computer: a block of input, and a little for the worker to handle it. */
const MIN_SECONDS = 0.05;
const MAX_SECONDS = 0.7;
/** Reading many signals keeps the computer busy in bursts, so the cushion does not wait for a gap to grow. */
const CROWDED_SECONDS = 0.3;
/** How much more is kept than has been needed so far. */
const MARGIN = 1.5;
/** A slow answer is forgotten sooner than a gap that was heard. */
const HALF_LIFE_SECONDS = { slowAnswer: 10, dropout: 120 };
/** Each gap after the first makes both this many times longer, since a computer that is busy in bursts would leave one at every burst. */
const WARINESS_GROWTH = 3;
const MAX_WARINESS = 30;

/** How much sound to gather before a stream starts: little on an idle computer, and more as it gets busy. */
export class Cushion {
  /** Whether the band holds many signals. */
  crowded = false;
  private forSlowAnswers = 0;
  private forDropouts = 0;
  private wariness = 1 / WARINESS_GROWTH;

  get seconds(): number {
    return Math.max(this.crowded ? CROWDED_SECONDS : MIN_SECONDS, this.forSlowAnswers, this.forDropouts);
  }

  /** The worker took this long to answer a block of input, and may take as long over the next sound. */
  noteAnswer(lateSeconds: number): void {
    this.forSlowAnswers = Math.max(this.forSlowAnswers, Math.min(MAX_SECONDS, MARGIN * lateSeconds));
  }

  noteDropout(): void {
    this.forDropouts = Math.min(MAX_SECONDS, MARGIN * this.seconds + MIN_SECONDS);
    this.wariness = Math.min(MAX_WARINESS, WARINESS_GROWTH * this.wariness);
  }

  age(passedSeconds: number): void {
    const seconds = passedSeconds / Math.max(1, this.wariness);
    this.forSlowAnswers *= 0.5 ** (seconds / HALF_LIFE_SECONDS.slowAnswer);
    this.forDropouts *= 0.5 ** (seconds / HALF_LIFE_SECONDS.dropout);
  }
}
