// The library's entry for Node alone: "hectovox/sound-files".

import { writeWav } from './audio/write-sound.js';

export { readSound } from './audio/read-sound.js';

/** Writes a 16-bit mono WAV file, whole or not at all. */
export function writeSound(path: string, samples: Float32Array, rateHz: number): Promise<void> {
  return writeWav(path, [samples], rateHz);
}
