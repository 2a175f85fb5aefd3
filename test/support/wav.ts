import { Random } from '../../src/dsp/random.js';

export interface WavLayout {
  /** 1 for integers and 3 for floats. */
  code?: number;
  bits?: number;
  rateHz?: number;
  extensible?: boolean;
  bigEndian?: boolean;
  /** Whole chunks to put before and after the samples. */
  before?: Uint8Array;
  after?: Uint8Array;
  /** Stated in place of both true lengths. */
  statedBytes?: number;
}

/** A WAV file of any layout, written without the code under test. */
export function makeWav(channels: Float32Array[], layout: WavLayout = {}): Buffer {
  const { code = 1, bits = 16, rateHz = 16000, extensible, bigEndian, statedBytes } = layout;
  const number = (value: number, size: number) => {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntLE((value + 256 ** size) % 256 ** size, 0, size);
    return bigEndian ? bytes.reverse() : bytes;
  };
  const chunk = (tag: string, parts: Uint8Array[], stated?: number) => {
    const body = Buffer.concat(parts);
    return Buffer.concat([Buffer.from(tag), number(stated ?? body.length, 4), body]);
  };
  const sample = (value: number) => {
    if (code === 3) return Buffer.from((bits === 32 ? Float32Array : Float64Array).of(value).buffer);
    return number(Math.round(value * 2 ** (bits - 1)) + (bits === 8 ? 128 : 0), bits / 8);
  };
  const frameBytes = (channels.length * bits) / 8;
  const format = [
    ...[extensible ? 0xfffe : code, channels.length].map((value) => number(value, 2)),
    ...[rateHz, rateHz * frameBytes].map((value) => number(value, 4)),
    ...[frameBytes, bits, ...(extensible ? [22, bits, 0, 0, code] : [])].map((value) => number(value, 2)),
    Buffer.from(extensible ? '000000001000800000aa00389b71' : '', 'hex'),
  ];
  const samples = Array.from(channels[0], (_, n) => channels.map((channel) => sample(channel[n]))).flat();
  const { before = Buffer.alloc(0), after = Buffer.alloc(0) } = layout;
  const chunks = [chunk('fmt ', format), before, chunk('data', samples, statedBytes), after];
  return chunk(bigEndian ? 'RIFX' : 'RIFF', [Buffer.from('WAVE'), ...chunks], statedBytes);
}

export function tone(hz: number, seconds: number, rateHz = 16000, amplitude = 0.5): Float32Array {
  return Float32Array.from(
    { length: seconds * rateHz },
    (_, n) => amplitude * Math.sin((2 * Math.PI * hz * n) / rateHz),
  );
}

export function hiss(length: number, deviation: number, seed = 1): Float32Array {
  const random = new Random(seed);
  return Float32Array.from({ length }, () => deviation * random.gaussian());
}

export const meanSquare = (samples: Float32Array) =>
  samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;

/** How far below `wanted` its difference from `got` lies. */
export function matchDb(wanted: Float32Array, got: Float32Array): number {
  return 10 * Math.log10(meanSquare(wanted) / meanSquare(wanted.map((sample, n) => sample - got[n])));
}
