// Writes the decoder's phoneme trigram, a small copy of models/ngram.hvm: npx tsx training/derive-trigram.ts
import { fileURLToPath } from 'node:url';
import { writeAtomic } from '../src/audio/files.js';
import { readModelFile } from '../src/audio/model-files.js';
import { Random } from '../src/dsp/random.js';
import { Models } from '../src/link/models.js';
import { PHONEME_COUNT, SILENCE } from '../src/phoneme/inventory.js';
import { NO_CONTEXT, TOKEN_COUNT, WORD_BREAK } from '../src/phoneme/trained/ngram.js';
import { COST_STEPS_PER_NAT, DIGITS } from '../src/varicode/statistics/trigram/format.js';

/** The air carries no word breaks, so the trigram is counted in speech that is drawn from the full model. */
const DRAWN_PHONEMES = 3_000_000;
/** A trigram is kept if it saves at least this many nats in all that speech. The others back off to the bigram. */
const MIN_SAVING_NATS = 25;
const LINE_LENGTH = 116;

const { ngram } = new Models(readModelFile);
const random = new Random(1);
const row = () => new Float64Array(PHONEME_COUNT);
const bigrams = Array.from({ length: PHONEME_COUNT }, () => row().fill(0.5));
const trigrams = Array.from({ length: PHONEME_COUNT ** 2 }, row);

function draw(context: number): number {
  for (let token = 0, left = random.uniform(); ; token = (token + 1) % TOKEN_COUNT) {
    left -= Math.exp(ngram.advance(context, token).logProbability);
    if (left < 0) return token;
  }
}

for (let count = 0, context = NO_CONTEXT, before = SILENCE, last = SILENCE; count < DRAWN_PHONEMES; ) {
  const token = draw(context);
  context = ngram.advance(context, token).context;
  if (token === WORD_BREAK || (token === SILENCE && last === SILENCE)) continue;
  bigrams[last][token]++;
  trigrams[PHONEME_COUNT * before + last][token]++;
  [before, last] = [last, token];
  count++;
}

const sum = (counts: Float64Array) => counts.reduce((total, count) => total + count);
const cost = (share: number) => DIGITS[Math.min(DIGITS.length - 1, Math.round(-COST_STEPS_PER_NAT * Math.log(share)))];
const bigramText = bigrams.flatMap((counts) => Array.from(counts, (count) => cost(count / sum(counts)))).join('');
const trigramText = trigrams
  .map((counts, context) => {
    const shorter = bigrams[context % PHONEME_COUNT];
    return Array.from(counts, (count, phoneme) => {
      const share = count / sum(counts);
      const saving = count * Math.log((share * sum(shorter)) / shorter[phoneme]);
      return saving > MIN_SAVING_NATS ? DIGITS[phoneme] + cost(share) : '';
    }).join('');
  })
  .join(',');

const lines = (text: string) => text.match(new RegExp(`.{1,${LINE_LENGTH}}`, 'g'))?.join('\\\n');
writeAtomic(
  fileURLToPath(new URL('../src/varicode/statistics/trigram/table.ts', import.meta.url)),
  '// Written by training/derive-trigram.ts, in the form that format.ts describes.\n\n' +
    `export const BIGRAMS: string =\n  '\\\n${lines(bigramText)}';\n\n` +
    `export const TRIGRAMS: string =\n  '\\\n${lines(trigramText)}';\n`,
);
