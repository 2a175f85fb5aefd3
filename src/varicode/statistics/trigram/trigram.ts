import { PHONEME_COUNT, type PhonemeId } from '../../../phoneme/inventory.js';
import { COST_STEPS_PER_NAT, DIGITS } from './format.js';
import { BIGRAMS, TRIGRAMS } from './table.js';

/** The costs are rounded, so a list may seem to leave nothing for the phonemes that it does not name. */
const MIN_BACK_OFF = 0.02;
const PROBABILITIES = new Map([...DIGITS].map((digit, cost) => [digit, Math.exp(-cost / COST_STEPS_PER_NAT)]));

let lists: string[] | undefined;

/** The probability of each phoneme after two others in English, by a trigram that backs off to a bigram (Katz, 1987). */
export function phonemesAfter(before: PhonemeId, last: PhonemeId): Float64Array {
  lists ??= TRIGRAMS.split(',');
  const list = lists[PHONEME_COUNT * before + last];
  const listed = new Float64Array(PHONEME_COUNT);
  for (let at = 0; at < list.length; at += 2) listed[DIGITS.indexOf(list[at])] = PROBABILITIES.get(list[at + 1]) ?? 0;
  const others = listed.map((own, next) => (own ? 0 : (PROBABILITIES.get(BIGRAMS[PHONEME_COUNT * last + next]) ?? 0)));
  const listedSum = listed.reduce((sum, own) => sum + own);
  const left = Math.max(MIN_BACK_OFF, 1 - listedSum);
  const scale = left / others.reduce((sum, other) => sum + other);
  return listed.map((own, next) => (own + scale * others[next]) / (listedSum + left));
}
