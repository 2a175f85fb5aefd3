import { Channel } from '../channel/channel.js';
import { concat, type Stage } from '../dsp/blocks.js';
import { SIGNAL_RATE_HZ } from '../modem/settings.js';
import { Receiver, type ReceiverOptions } from './receiver.js';
import { Transmitter, type TransmitterOptions } from './transmitter.js';

export interface LinkOptions {
  transmitter: TransmitterOptions;
  channel: ConstructorParameters<typeof Channel>[0];
  receiver: ReceiverOptions;
}

/** The band goes on after key-up, and the receiver has to notice by itself that the over has ended. */
const AFTER_SECONDS = 0.6;

/** The whole live chain on one clock: sample n out is what the listener hears at the talker's sample n. */
export class Link implements Stage<Float32Array, Float32Array> {
  private readonly transmitter: Transmitter;
  private readonly channel: Channel;
  private readonly receiver: Receiver;

  constructor(options: LinkOptions) {
    this.transmitter = new Transmitter(options.transmitter);
    this.channel = new Channel(options.channel);
    this.receiver = new Receiver(options.receiver);
  }

  push(speech: Float32Array): Float32Array {
    return this.carry(this.transmitter.push(speech));
  }

  flush(): Float32Array {
    return concat([
      this.carry(this.transmitter.flush()),
      this.carry(new Float32Array(AFTER_SECONDS * SIGNAL_RATE_HZ)),
      this.receiver.push(this.channel.flush()),
      this.receiver.flush(),
    ]);
  }

  reset(): void {
    this.transmitter.reset();
    this.channel.reset();
    this.receiver.reset();
  }

  private carry(signal: Float32Array): Float32Array {
    return this.receiver.push(this.channel.push(signal));
  }
}
