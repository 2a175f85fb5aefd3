import { fromArpabet } from '../from-arpabet.js';
import { isVowel, type PhonemeSymbol, type Segment, SILENCE, SYMBOLS } from '../inventory.js';
import { pronunciations } from './lexicon.js';
import { LONG_PAUSE, SHORT_PAUSE, spokenWords } from './words.js';

/** Frames for each phoneme in unhurried reading. */
// biome-ignore format: one row for each kind of sound
const FRAMES: Record<PhonemeSymbol, number> = {
  SIL: 0,
  AA: 12, AE: 12, AH: 8, AO: 13, AW: 16, AX: 5, AY: 15, EH: 9, ER: 11, EY: 14, IH: 7, IY: 11, OW: 14, OY: 17, UH: 8,
  UW: 12, 'AA+R': 17, 'AO+R': 17, 'EH+R': 17, 'IH+R': 17,
  L: 8, R: 8, W: 8, Y: 9, M: 8, N: 7, NG: 9,
  B: 8, D: 7, G: 9, P: 10, T: 8, K: 10, CH: 12, JH: 11,
  DH: 6, V: 7, Z: 9, ZH: 10, F: 11, TH: 10, S: 11, SH: 12, HH: 8,
};
const PAUSE_FRAMES = new Map([
  [SHORT_PAUSE, 21],
  [LONG_PAUSE, 42],
]);
/** After Klatt's duration rules: stress lengthens a vowel, and a phrase's last syllable lingers. */
const STRESSED = 1.15;
const UNSTRESSED = 0.85;
const FINAL = 1.35;

/** Text as phonemes with the rhythm of reading aloud. */
export function textToSegments(text: string): Segment[] {
  const words = spokenWords(text);
  return words.flatMap((word, i) => {
    const pause = PAUSE_FRAMES.get(word);
    if (pause) return [{ phoneme: SILENCE, frames: pause }];
    return timeWord(pronunciations(word)[0], PAUSE_FRAMES.has(words[i + 1] ?? LONG_PAUSE));
  });
}

function timeWord(phones: string[], endsPhrase: boolean): Segment[] {
  const merged = fromArpabet(phones);
  const lastVowel = merged.findLastIndex(({ phoneme }) => isVowel(phoneme));
  let at = 0;
  return merged.map(({ phoneme, phoneCount }, i) => {
    const stress = phones[at].endsWith('1') ? STRESSED : phones[at].endsWith('0') ? UNSTRESSED : 1;
    at += phoneCount;
    const lingering = endsPhrase && i >= lastVowel ? FINAL : 1;
    return { phoneme, frames: Math.round(FRAMES[SYMBOLS[phoneme]] * stress * lingering) };
  });
}
