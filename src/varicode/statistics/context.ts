// What a receiver expects next, from what an over has held so far. A context is that history as one number.
import { PHONEME_COUNT, type PhonemeId, SILENCE, SYMBOLS } from '../../phoneme/inventory.js';
import { REGISTER_CODEWORDS } from '../codebook.js';
import { phonemesAfter } from './trigram/trigram.js';
import { COUNTED_ZEROS, HOLDS, type Holds, type Kind, kindOf, PER_MILLE } from './usage.js';

/** What moves a context on, besides a phoneme: an escape, a hold's first and last counted zeros, and each register. */
export const TOKENS = {
  escape: PHONEME_COUNT,
  firstZero: PHONEME_COUNT + 1,
  lastZero: PHONEME_COUNT + 2,
  register: PHONEME_COUNT + 3,
};

/** Weights are codewords in about a thousand. */
export interface Expectation {
  phonemes: Float64Array;
  registers: readonly number[];
  /** A call sign or a data block. */
  block: number;
  voiceNote: number;
  end: number;
  /** The chance of another zero, by the zeros so far. */
  holdGoesOn: readonly number[];
}

/** Before any codeword but a call sign, after a register that opens the over, and after one that has come twice. */
const [START, OPENED, REPEATED] = [0, 1, 2];
/** One for each register that has come once in mid-over. */
const FIRST_COPY = 3;
/** The rest are the last two phonemes in a state of the tune: there is none, or a hold is absent, short or long. */
const FIRST_PAIR = FIRST_COPY + REGISTER_CODEWORDS.length;
const [PLAIN, UNHELD, MARKED, LONG] = [0, 1, 2, 3];
/** The lengths of hold that each of those stands for. */
const ZEROS_IN: { from: number; below?: number }[] = [
  { from: 0 },
  { from: 0, below: 1 },
  { from: 1, below: COUNTED_ZEROS },
  { from: COUNTED_ZEROS },
];
const PAIRS = PHONEME_COUNT ** 2;
export const CONTEXT_COUNT = FIRST_PAIR + (LONG + 1) * PAIRS;

/** The share of phonemes that ignore their context: names, call signs, other languages and the recogniser's errors. */
const CONTEXT_FREE_SHARE = 0.2;
const KINDS = SYMBOLS.map((_, phoneme) => kindOf(phoneme));
const USUAL = Float64Array.from(SYMBOLS, (symbol) => PER_MILLE[symbol]);

/** The weights of each register, of each kind of escape and of the end code, by the sender's rules. */
const IN_SPEECH = { register: 0.3, block: 3, voiceNote: 0.3, end: 10 };
const IN_PAUSE = { register: 60, block: 80, voiceNote: 1, end: 30 };
const AT_START = { register: 600, block: 1000, voiceNote: 300, end: 10 };
const ON_THE_WHOLE = { register: 8, block: 8, voiceNote: 2, end: 10 };
const SECOND_COPY = 20_000;
/** The pause mostly goes on after a register. */
const PAUSE_RESUMES = 1200;
/** The opening register comes some time before the speech. The others fill a pause, which has no zeros. */
const OPENING_HOLD = [0.75, 0.9, 0.9, 0.9, 0.9];
const NO_HOLD = [0.03, 0.8, 0.8, 0.8, 0.8];

const pairContext = (tune: number, before: PhonemeId, last: PhonemeId): number =>
  FIRST_PAIR + tune * PAIRS + before * PHONEME_COUNT + last;

function unpack(context: number): { tune: number; before: PhonemeId; last: PhonemeId } {
  if (context < FIRST_PAIR) return { tune: context === START ? PLAIN : UNHELD, before: SILENCE, last: SILENCE };
  const pair = (context - FIRST_PAIR) % PAIRS;
  return {
    tune: Math.floor((context - FIRST_PAIR) / PAIRS),
    before: Math.floor(pair / PHONEME_COUNT),
    last: pair % PHONEME_COUNT,
  };
}

export function contextAfter(context: number, token: number): number {
  if (token >= TOKENS.register) {
    if (context <= OPENED) return OPENED;
    const copy = FIRST_COPY + token - TOKENS.register;
    return context === copy ? REPEATED : copy;
  }
  const { tune, before, last } = unpack(context);
  if (token > TOKENS.escape) {
    if (tune === PLAIN || context < FIRST_PAIR) return context;
    return pairContext(token === TOKENS.firstZero ? MARKED : LONG, before, last);
  }
  if (token === TOKENS.escape && context <= OPENED) return context;
  const next = token === TOKENS.escape ? SILENCE : token;
  // What came before a pause says little about what follows it.
  return pairContext(Math.min(tune, UNHELD), next === SILENCE ? SILENCE : last, next);
}

/** With no context, this gives what holds on the whole. */
export function expectationIn(context?: number): Expectation {
  if (context === undefined) return { ...spares(ON_THE_WHOLE), ...held(USUAL, HOLDS.tuned.consonant, PLAIN) };
  const { tune, before, last } = unpack(context);
  const phonemes = phonemesAfter(before, last).map(
    (english, next) => (1 - CONTEXT_FREE_SHARE) * 1000 * english + CONTEXT_FREE_SHARE * USUAL[next],
  );
  if (context >= FIRST_PAIR) {
    const holds = HOLDS[tune === PLAIN ? 'plain' : 'tuned'][KINDS[last] === 'vowel' ? 'vowel' : 'consonant'];
    return { ...spares(last === SILENCE ? IN_PAUSE : IN_SPEECH), ...held(phonemes, holds, tune) };
  }
  if (context === START) return { ...spares(AT_START), phonemes, holdGoesOn: OPENING_HOLD };
  if (context === OPENED) return { ...spares(IN_PAUSE), phonemes, holdGoesOn: OPENING_HOLD };
  phonemes[SILENCE] = PAUSE_RESUMES;
  const { registers, ...others } = spares(IN_SPEECH);
  const echoed = registers.map((weight, register) => (context === FIRST_COPY + register ? SECOND_COPY : weight));
  return { ...others, registers: echoed, phonemes, holdGoesOn: NO_HOLD };
}

function spares({ register, ...others }: typeof IN_SPEECH) {
  return { registers: REGISTER_CODEWORDS.map(() => register), ...others };
}

/** A hold's length depends on the sound that follows it, so by Bayes' rule each tells of the other. */
function held(phonemes: Float64Array, holds: Holds, tune: number): Pick<Expectation, 'phonemes' | 'holdGoesOn'> {
  const reaching = { consonant: reach(holds.consonant), vowel: reach(holds.vowel), pause: reach(holds.pause) };
  const weigh = (share: (kind: Kind) => number) => phonemes.map((weight, next) => weight * share(KINDS[next]));
  const all = Array.from({ length: COUNTED_ZEROS + 2 }, (_, zeros) => sum(weigh((kind) => reaching[kind][zeros])));
  const { from, below } = ZEROS_IN[tune];
  const likely = weigh((kind) => reaching[kind][from] - (below ? reaching[kind][below] : 0));
  const scale = all[0] / sum(likely);
  return {
    phonemes: likely.map((weight) => weight * scale),
    holdGoesOn: all.slice(1).map((weight, zeros) => weight / all[zeros]),
  };
}

/** The share of holds that reach each length. */
function reach(goesOnPercent: readonly number[]): number[] {
  const shares = [1];
  for (const [zeros, percent] of goesOnPercent.entries()) shares.push((shares[zeros] * percent) / 100);
  return shares;
}

const sum = (weights: Float64Array): number => weights.reduce((total, weight) => total + weight);
