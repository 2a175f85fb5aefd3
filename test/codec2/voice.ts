import { Random } from '../../src/dsp/random.js';

/** A vowel whose pitch and formants wander, with a hiss at the end of each second. It peaks near half of full scale. */
export function madeUpVoice(seconds: number, { pitchHz = 120, rateHz = 8000 } = {}): Float32Array {
  const random = new Random(1);
  let phase = 0;
  return Float32Array.from({ length: Math.round(seconds * rateHz) }, (_, n) => {
    const time = n / rateHz;
    if (time % 1 > 0.8) return 0.02 * random.gaussian();
    const hz = pitchHz * (1 + 0.05 * Math.sin(5 * time));
    const formantsHz = [550 + 150 * Math.sin(4 * time), 1500 + 400 * Math.sin(3 * time), 2600];
    phase += (2 * Math.PI * hz) / rateHz;
    let sample = 0;
    for (let m = 1; m * hz < 3900; m++) {
      const gain = formantsHz.reduce((sum, formant, i) => sum + 0.4 ** i / Math.hypot(1, (m * hz - formant) / 70), 0);
      sample += 0.06 * gain * Math.cos(m * phase);
    }
    return sample;
  });
}

/** Cuts an array into pieces of these sizes, taken in turn. */
export function cut<T extends Float32Array | Uint8Array>(whole: T, sizes: number[]): T[] {
  const pieces: T[] = [];
  for (let at = 0; at < whole.length; at += pieces[pieces.length - 1].length) {
    pieces.push(whole.slice(at, at + sizes[pieces.length % sizes.length]) as T);
  }
  return pieces;
}

export const joinBytes = (pieces: Uint8Array[]) => new Uint8Array(Buffer.concat(pieces));

export const levelDb = (samples: Float32Array) =>
  10 * Math.log10(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
