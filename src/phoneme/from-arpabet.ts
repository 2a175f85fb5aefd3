import { type PhonemeId, type PhonemeSymbol, phonemeId } from './inventory.js';

const R_COLOURED: Record<string, PhonemeSymbol> = { AA: 'AA+R', AO: 'AO+R', EH: 'EH+R', IH: 'IH+R' };

/** A phoneme and how many of CMUdict's phones it stands for. */
export interface Merged {
  phoneme: PhonemeId;
  phoneCount: 1 | 2;
}

/**
 * One word's CMUdict phones, with stress marks, as phonemes of the inventory. Unstressed AH is schwa, and R joins the
 * vowel before it unless it opens a stressed syllable (as in "erase").
 */
export function fromArpabet(phones: readonly string[]): Merged[] {
  const merged: Merged[] = [];
  for (let i = 0; i < phones.length; i++) {
    const plain = phones[i].replace(/\d$/, '');
    const coloured = phones[i + 1] === 'R' && !phones[i + 2]?.endsWith('1') ? R_COLOURED[plain] : undefined;
    const phoneme = phonemeId(coloured ?? (phones[i] === 'AH0' ? 'AX' : (plain as PhonemeSymbol)));
    if (phoneme < 0) throw new Error(`${phones[i]} is not a CMUdict phone`);
    merged.push({ phoneme, phoneCount: coloured ? 2 : 1 });
    if (coloured) i++;
  }
  return merged;
}
