import { describe, expect, it } from 'vitest';
import { readModelFile } from '../../src/audio/model-files.js';
import { formatBits } from '../../src/core/bits.js';
import { speechOver } from '../../src/link/encoder.js';
import { Models } from '../../src/link/models.js';
import { speakText } from '../../src/link/say.js';
import { PriorTable } from '../../src/modem/prior.js';
import { phonemeId } from '../../src/phoneme/inventory.js';
import { CODEWORDS, REGISTER_CODEWORDS } from '../../src/varicode/codebook.js';
import { CONTEXT_COUNT, contextAfter, TOKENS } from '../../src/varicode/statistics/context.js';
import { speechPrior } from '../../src/varicode/statistics/prior.js';

const prior = PriorTable.of(speechPrior());
const code = (symbols) =>
  symbols
    .split(' ')
    .map((symbol) => CODEWORDS[phonemeId(symbol)])
    .join('');

/** The information in some bits, by the forward algorithm. */
function costInBits(bits) {
  let paths = new Map([[0, 1]]);
  let cost = 0;
  for (const bit of bits) {
    const next = new Map();
    for (const [key, weight] of paths) {
      const [state, context] = [key % prior.states, Math.floor(key / prior.states)];
      for (let arc = prior.firstArc[state]; arc < prior.firstArc[state + 1]; arc++) {
        if (prior.bit[arc] !== Number(bit)) continue;
        const to = prior.contextAfter(context, arc) * prior.states + prior.to[arc];
        next.set(to, (next.get(to) ?? 0) + weight * prior.probabilitiesIn(context)[arc]);
      }
    }
    const total = [...next.values()].reduce((sum, weight) => sum + weight);
    paths = new Map([...next].map(([key, weight]) => [key, weight / total]));
    cost -= Math.log2(total);
  }
  return cost;
}
const costAfter = (before, bits) => costInBits(before + bits) - costInBits(before);

describe("the decoder's prior", () => {
  it('rules nothing out, and shares out about all of the probability, in every context', () => {
    let [least, worstSum] = [1, 0];
    for (let context = 0; context < CONTEXT_COUNT; context++) {
      const probabilities = prior.probabilitiesIn(context);
      least = Math.min(least, ...probabilities);
      for (let state = 0; state < prior.states; state++) {
        const own = probabilities.subarray(prior.firstArc[state], prior.firstArc[state + 1]);
        worstSum = Math.max(worstSum, Math.abs(own.reduce((sum, one) => sum + one) - 1));
      }
    }
    expect(least).toBeGreaterThan(0);
    expect(worstSum).toBeLessThan(0.011);
  });

  it('never leaves its contexts', () => {
    const reached = new Set([0]);
    for (const context of reached) {
      for (let token = 0; token < TOKENS.register + REGISTER_CODEWORDS.length; token++) {
        reached.add(contextAfter(context, token));
      }
    }
    expect([Math.min(...reached), Math.max(...reached)]).toEqual([0, CONTEXT_COUNT - 1]);
  });

  it("expects a vowel after a tune's mark, but only in an over that has a tune", () => {
    const [tuned, plain] = [REGISTER_CODEWORDS[1], ''].map((opening) => {
      const before = opening + code('DH AX S');
      const vowelOdds = (zeros) => costAfter(before + zeros, code('T')) - costAfter(before + zeros, code('IY'));
      return vowelOdds('00') - vowelOdds('');
    });
    expect(tuned).toBeGreaterThan(2);
    expect(plain).toBeCloseTo(0, 2);
  });

  it('expects a register in a pause to come twice', () => {
    const before = REGISTER_CODEWORDS[1] + code('N OW SIL SIL') + REGISTER_CODEWORDS[2];
    expect(costAfter(before, REGISTER_CODEWORDS[2])).toBeLessThan(0.5);
    expect(costAfter(before, REGISTER_CODEWORDS[1])).toBeGreaterThan(10);
  });

  it('finds under 0.8 bits of information in each bit of a spoken over', () => {
    const models = new Models(readModelFile);
    const speech = speakText('It rained all morning, so I stayed in the shack and mended a power supply.', { models });
    const bits = formatBits(speechOver(speech, { models }));
    expect(costInBits(bits) / bits.length).toBeLessThan(0.8);
  });
});
