import type { Clip } from '../../synth/clip-blender.js';
import { SYNTH_FRAME_SAMPLES } from '../../synth/synthesiser.js';
import { binary, parseBits } from '../../varicode/bits.js';
import { packBits } from './records.js';

const ENTRY_BYTES = 4;
const ORDERS = [0, 1, 2];
const PLAIN_BITS = [0, 1, 2, 3, 4, 5, 6, 7];

/**
 * A voice for firmware/phoneme/blender.c, packed without loss. Each phoneme has an entry: its gain in one byte and,
 * in three, where its clips start. Those are the hold frame and then the main frames.
 */
export function packVoice(clips: readonly Clip[]): Uint8Array {
  const entries = Buffer.alloc(ENTRY_BYTES * clips.length);
  const parts: Uint8Array[] = [entries];
  let at = entries.length;
  clips.forEach(({ gain, hold, main }, phoneme) => {
    entries.writeUInt32LE(gain + at * 0x100, ENTRY_BYTES * phoneme);
    const samples = Int8Array.of(...hold, ...main);
    for (let first = 0; first < samples.length; first += SYNTH_FRAME_SAMPLES) {
      const frame = packFrame(samples.subarray(first, first + SYNTH_FRAME_SAMPLES));
      parts.push(frame);
      at += frame.length;
    }
  });
  return Buffer.concat(parts);
}

/** Differences of the best order in the best Rice code, as in FLAC. Five bits say which, and zeros fill the last byte. */
function packFrame(samples: Int8Array): Uint8Array {
  const codings = ORDERS.flatMap((order) => {
    const values = foldedDifferences(samples, order);
    return PLAIN_BITS.map((plainBits) => {
      const size = values.reduce((sum, value) => sum + (value >> plainBits) + 1 + plainBits, 0);
      return { order, values, plainBits, size };
    });
  });
  const { order, values, plainBits } = codings.reduce((best, coding) => (coding.size < best.size ? coding : best));
  const words = values.map((value) => '1'.repeat(value >> plainBits) + binary(value % 2 ** plainBits, plainBits + 1));
  return packBits(parseBits(binary(order, 2) + binary(plainBits, 3) + words.join('')));
}

/** Differences 0, −1, 1, −2 and so on become 0, 1, 2, 3. */
function foldedDifferences(samples: Int8Array, order: number): number[] {
  let values = Array.from(samples);
  for (let pass = 0; pass < order; pass++) values = values.map((value, n, all) => value - (n > 0 ? all[n - 1] : 0));
  return values.map((value) => (value < 0 ? -2 * value - 1 : 2 * value));
}
