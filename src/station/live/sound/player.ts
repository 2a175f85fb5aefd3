import type { SoundCommand, SoundEvent } from '../messages.js';
import { Cushion } from './cushion.js';
import { SampleQueue } from './sample-queue.js';

/** A stream that is cut off fades over this time, as a step would click across the band. */
const FADE_SECONDS = 0.008;

/** The sound thread's side of an output: takes streams in uneven blocks, and plays each without a gap. */
export class Player {
  /** The time, in samples. */
  rendered = 0;
  private readonly queue = new SampleQueue();
  /** Where each closed stream ends, counted in samples ever queued. */
  private ends: { id: number; at: number }[] = [];
  private played = 0;
  private flowing = false;
  private readonly cushion = new Cushion();
  /** When the worker first answered. It was still starting before that. */
  private answeredAt: number | undefined;
  private readonly fading = new SampleQueue();

  constructor(
    private readonly rateHz: number,
    private readonly emit: (event: SoundEvent) => void,
  ) {}

  handle(command: SoundCommand): void {
    if (command.type === 'sound') {
      this.queue.push(command.samples);
    } else if (command.type === 'end') {
      this.ends.push({ id: command.id, at: this.played + this.queue.length });
    } else if (command.type === 'crowded') {
      this.cushion.crowded = command.crowded;
    } else if (command.type === 'answer') {
      this.answeredAt ??= this.rendered;
      if (command.at >= this.answeredAt) this.cushion.noteAnswer((this.rendered - command.at) / this.rateHz);
    } else {
      const rest = this.queue.take(this.flowing ? Math.round(FADE_SECONDS * this.rateHz) : 0);
      this.fading.push(rest.map((sample, n) => sample * Math.cos((Math.PI * n) / (2 * rest.length)) ** 2));
      this.queue.clear();
      this.ends = [];
      this.flowing = false;
    }
  }

  /** Fills the next block of output. */
  render(output: Float32Array): void {
    output.fill(0);
    this.rendered += output.length;
    this.cushion.age(output.length / this.rateHz);
    this.fading.addTo(output);
    this.flowing ||= this.ends.length > 0 || this.queue.length >= this.cushion.seconds * this.rateHz;
    if (!this.flowing) return;
    const [end] = this.ends;
    const last = end && end.at - this.played <= output.length;
    const count = this.queue.addTo(last ? output.subarray(0, end.at - this.played) : output);
    this.played += count;
    if (last) {
      this.ends.shift();
      this.flowing = false;
      this.emit({ type: 'played', id: end.id });
    } else if (count < output.length) {
      this.flowing = false;
      this.cushion.noteDropout();
      this.emit({ type: 'dropout' });
    }
  }
}
