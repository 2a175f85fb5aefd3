import { Resampler } from '../../../dsp/resampler.js';
import type { SoundCommand } from '../messages.js';

/** The worker's side of a sound device: changes between its rate and the link's. */
export class Device {
  private readonly reader: Resampler;
  private writer: { resampler: Resampler; rateHz: number } | undefined;

  constructor(
    private readonly rateHz: number,
    inputRateHz: number,
    private readonly post: (command: SoundCommand) => void,
  ) {
    this.reader = new Resampler(rateHz, inputRateHz);
  }

  read(samples: Float32Array): Float32Array {
    return this.reader.push(samples);
  }

  write(samples: Float32Array, rateHz: number): void {
    if (this.writer && this.writer.rateHz !== rateHz) this.end();
    this.writer ??= { resampler: new Resampler(rateHz, this.rateHz), rateHz };
    this.post({ type: 'sound', samples: this.writer.resampler.push(samples) });
  }

  /** Closes the stream. Given an id, the device answers with it when all has been played. */
  end(id = 0): void {
    if (this.writer) this.post({ type: 'sound', samples: this.writer.resampler.flush() });
    if (this.writer || id) this.post({ type: 'end', id });
    this.writer = undefined;
  }

  setCrowded(crowded: boolean): void {
    this.post({ type: 'crowded', crowded });
  }

  silence(): void {
    this.writer = undefined;
    this.post({ type: 'silence' });
  }
}
