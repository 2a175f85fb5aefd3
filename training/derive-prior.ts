// Prints the tables in src/varicode/statistics/usage.ts: npx tsx training/derive-prior.ts WORK_FOLDER
import { readModelFile } from '../src/audio/model-files.js';
import { speechOver } from '../src/link/encoder.js';
import { Models } from '../src/link/models.js';
import { framesOf, type PhonemeId, SILENCE, SYMBOLS } from '../src/phoneme/inventory.js';
import { OverWriter } from '../src/varicode/over/writer.js';
import { CodewordReader } from '../src/varicode/reader.js';
import { COUNTED_ZEROS, type Kind, kindOf } from '../src/varicode/statistics/usage.js';
import { readSpeech, readUtterances, segmentsOf } from './work.js';

/** So many utterances are plenty for a hundred numbers. */
const UTTERANCES = 600;
/** The other sets are single words and spelled letters. */
const SETS = ['common-voice-13', 'dev-other', 'train-clean-5'];

/** Each pair of phonemes that follow one another in an over, with the zeros between their codewords. */
function* pairsIn(bits: Uint8Array): Generator<[last: PhonemeId, zeros: number, next: PhonemeId]> {
  const reader = new CodewordReader();
  let last: PhonemeId | undefined;
  let lastEnd = 0;
  for (const [at, bit] of bits.entries()) {
    const codeword = reader.push(bit);
    if (!codeword) continue;
    const next = codeword.type === 'phoneme' ? codeword.phoneme : undefined;
    if (last !== undefined && next !== undefined) yield [last, at - lastEnd - codeword.size, next];
    [last, lastEnd] = [next, at];
  }
}

/** For each count of zeros, the percentage of holds so long that go on. The last figure is for all longer ones. */
function goesOn(holds: readonly number[]): number[] {
  const reaching = (zeros: number) => holds.filter((length) => length >= zeros).length;
  const beyond = holds.reduce((sum, length) => sum + Math.max(0, length - COUNTED_ZEROS), 0);
  const counted = Array.from({ length: COUNTED_ZEROS }, (_, zeros) => reaching(zeros + 1) / reaching(zeros));
  return [...counted, beyond / (beyond + reaching(COUNTED_ZEROS))].map((share) => Math.round(100 * share));
}

const models = new Models(readModelFile);
const all = readUtterances(process.argv[2], SETS);
const utterances = all.filter((_, i) => i % Math.ceil(all.length / UTTERANCES) === 0);
const pairs = {
  plain: utterances.flatMap((one) => [...pairsIn(new OverWriter({}).flush(framesOf(segmentsOf(one))))]),
  tuned: utterances.flatMap(({ id }) => [...pairsIn(speechOver(readSpeech(process.argv[2], id), { models }))]),
};

const spoken = pairs.tuned.filter(([last, , next]) => last !== SILENCE || next !== SILENCE);
const usage = SYMBOLS.map((symbol, id) => {
  const perMille = Math.max(1, Math.round((1000 * spoken.filter(([, , next]) => next === id).length) / spoken.length));
  return `${symbol.includes('+') ? `'${symbol}'` : symbol}: ${perMille},`;
});
console.log(usage.join(' '));
for (const [name, found] of Object.entries(pairs)) {
  for (const last of ['consonant', 'vowel'] satisfies Kind[]) {
    const rows = (['consonant', 'vowel', 'pause'] satisfies Kind[]).map((next) => {
      const holds = found.filter(([a, , b]) => kindOf(a) === last && kindOf(b) === next).map(([, zeros]) => zeros);
      return `${next}: [${goesOn(holds).join(', ')}]`;
    });
    console.log(name, `${last}: { ${rows.join(', ')} },`);
  }
}
