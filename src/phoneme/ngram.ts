import type { ArrayFile } from '../dsp/array-file.js';
import { PHONEME_COUNT } from './inventory.js';

/** The model's tokens are the phonemes and this one, which falls between words. */
export const WORD_BREAK = PHONEME_COUNT;
export const TOKEN_COUNT = PHONEME_COUNT + 1;
/** Costs are stored as bytes. */
export const COST_STEPS_PER_NAT = 12;
/** The context that knows nothing. */
export const NO_CONTEXT = 0;

/**
 * A back-off n-gram over phonemes. Its n-grams form a tree, stored level by level in four byte arrays that are used
 * as they come from the file. A context is the index of a node.
 */
export class Ngram {
  /** The log probability of the token that `advance` last took. */
  logProbability = 0;
  private readonly tokens: Uint8Array;
  private readonly costs: Uint8Array;
  private readonly backOffCosts: Uint8Array;
  private readonly firstChild: Int32Array;
  /** Each n-gram without its oldest token, or −1 until it is first needed. */
  private readonly shorter: Int32Array;

  constructor({ arrays }: ArrayFile) {
    this.tokens = arrays.tokens as Uint8Array;
    this.costs = arrays.costs as Uint8Array;
    this.backOffCosts = arrays.backOffCosts as Uint8Array;
    const childCounts = arrays.childCounts as Uint8Array;
    const firstChild = new Int32Array(childCounts.length + 1);
    firstChild[0] = 1;
    for (let node = 0; node < childCounts.length; node++) firstChild[node + 1] = firstChild[node] + childCounts[node];
    this.firstChild = firstChild;
    this.shorter = new Int32Array(childCounts.length).fill(-1).fill(NO_CONTEXT, 0, 1 + TOKEN_COUNT);
  }

  /** The context after `token`. Its score is left in `logProbability`, since a search asks too often to allocate. */
  advance(context: number, token: number): number {
    let cost = 0;
    let parent = context;
    let node = this.child(parent, token);
    while (node < 0) {
      cost += this.backOffCosts[parent];
      parent = this.shorter[parent];
      node = this.child(parent, token);
    }
    this.logProbability = -(cost + this.costs[node]) / COST_STEPS_PER_NAT;
    for (let longer = node; this.shorter[longer] < 0; longer = this.shorter[longer]) {
      parent = this.shorter[parent];
      this.shorter[longer] = this.child(parent, token);
    }
    // A context that nothing follows predicts as its shorter self does, and so may share a search path with it.
    while (this.firstChild[node] === this.firstChild[node + 1]) node = this.shorter[node];
    return node;
  }

  private child(parent: number, token: number): number {
    let low = this.firstChild[parent];
    let high = this.firstChild[parent + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.tokens[middle] === token) return middle;
      if (this.tokens[middle] < token) low = middle + 1;
      else high = middle;
    }
    return -1;
  }
}
