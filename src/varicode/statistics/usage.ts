// How codewords are used in speech. training/derive-prior.ts counts the tables in the training corpus.
import { isVowel, type PhonemeId, type PhonemeSymbol, SILENCE } from '../../phoneme/inventory.js';

/** Each phoneme's codewords in a thousand. A pause counts once. */
// biome-ignore format: a table
export const PER_MILLE: Record<PhonemeSymbol, number> = {
  SIL: 35, AA: 11, AE: 27, AH: 24, AO: 7, AW: 5, AX: 83, AY: 15, EH: 22, ER: 28, EY: 17, IH: 61, IY: 35, OW: 14, OY: 1,
  UH: 5, UW: 13, 'AA+R': 5, 'AO+R': 8, 'EH+R': 6, 'IH+R': 2, L: 42, R: 24, W: 19, Y: 7, M: 29, N: 76, NG: 10, B: 17,
  D: 46, G: 8, P: 20, T: 67, K: 30, CH: 5, JH: 6, DH: 26, V: 20, Z: 30, ZH: 1, F: 18, TH: 4, S: 48, SH: 8, HH: 16,
};

export type Kind = 'consonant' | 'vowel' | 'pause';

export function kindOf(phoneme: PhonemeId): Kind {
  if (phoneme === SILENCE) return 'pause';
  return isVowel(phoneme) ? 'vowel' : 'consonant';
}

/** Zeros that hold a sound are told apart up to this many, which is as far as the tune's marks reach. */
export const COUNTED_ZEROS = 4;

/** By the kind of sound that follows: the percentage of holds that go on after no zero, one, two, three, and more. */
export type Holds = Record<Kind, readonly number[]>;

/** By whether the over carries a tune, whose marks are zeros before vowels, and by the kind of sound that is held. */
export const HOLDS: Record<'plain' | 'tuned', Record<'consonant' | 'vowel', Holds>> = {
  plain: {
    consonant: { consonant: [29, 80, 79, 76, 79], vowel: [31, 82, 80, 78, 77], pause: [73, 95, 95, 94, 88] },
    vowel: { consonant: [33, 80, 78, 81, 82], vowel: [51, 90, 91, 88, 86], pause: [81, 98, 98, 99, 92] },
  },
  tuned: {
    consonant: { consonant: [24, 76, 79, 77, 79], vowel: [67, 73, 64, 66, 75], pause: [53, 89, 93, 94, 87] },
    vowel: { consonant: [24, 78, 79, 78, 81], vowel: [70, 79, 74, 87, 84], pause: [74, 95, 78, 80, 91] },
  },
};
