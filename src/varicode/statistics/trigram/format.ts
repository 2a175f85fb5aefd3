// The trigram is part of the source, so that a receiver needs no model file. It is two strings of these digits.
// BIGRAMS has a cost for each phoneme after each phoneme. TRIGRAMS has a list for each pair of phonemes, with commas
// between the lists. A list holds the phonemes that the pair makes much likelier, each followed by its cost.

export const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
/** A cost is a negative log probability. */
export const COST_STEPS_PER_NAT = 6;
