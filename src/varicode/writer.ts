import { type Segment, SILENCE } from '../phoneme/inventory.js';
import { WORDS } from './codebook.js';

/**
 * A phoneme's word, then a zero for each frame beyond its size. Silence repeats its word instead, as many times as
 * fit. A word is always whole, even when its segment is shorter.
 */
export function segmentBits({ phoneme, frames }: Segment): string {
  const word = WORDS[phoneme];
  if (phoneme === SILENCE) return word.repeat(Math.max(1, Math.round(frames / word.length)));
  return word.padEnd(frames, '0');
}
