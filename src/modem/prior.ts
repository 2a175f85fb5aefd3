/** One way out of a state: it sends a bit. Several arcs from a state may send the same bit. */
export interface PriorArc {
  from: number;
  bit: 0 | 1;
  to: number;
  probability: number;
}

/**
 * What bits to expect, as a finite-state source. State 0 is the preamble. Every state needs an arc for each bit,
 * however unlikely, so that whatever was sent can be received.
 */
export type Prior = readonly PriorArc[];

/** Any bits, with runs of zeros among them. */
export const PLAIN_PRIOR: Prior = [
  { from: 0, bit: 0, to: 0, probability: 0.97 },
  { from: 0, bit: 1, to: 1, probability: 0.03 },
  { from: 1, bit: 0, to: 0, probability: 0.02 },
  { from: 1, bit: 0, to: 1, probability: 0.5 },
  { from: 1, bit: 1, to: 1, probability: 0.48 },
];

/** A prior in flat arrays: the arcs from a state s are those from firstArc[s] up to firstArc[s + 1]. */
export class PriorTable {
  private static readonly known = new WeakMap<Prior, PriorTable>();
  readonly states: number;
  /** A state that may go on with any bits, if there is one: where a late join starts. */
  readonly openState: number;
  readonly firstArc: Int32Array;
  readonly bit: Uint8Array;
  readonly to: Int32Array;
  readonly probability: Float64Array;

  static of(prior: Prior): PriorTable {
    const table = PriorTable.known.get(prior) ?? new PriorTable(prior);
    PriorTable.known.set(prior, table);
    return table;
  }

  private constructor(prior: Prior) {
    const arcs = prior.filter((arc) => arc.probability > 0).sort((a, b) => a.from - b.from);
    this.states = 1 + arcs.reduce((most, arc) => Math.max(most, arc.from, arc.to), 0);
    this.bit = Uint8Array.from(arcs, (arc) => arc.bit);
    this.to = Int32Array.from(arcs, (arc) => arc.to);
    this.probability = Float64Array.from(arcs, (arc) => arc.probability);
    this.openState = arcs.find((arc) => arc.from === arc.to && arc.bit === 1)?.from ?? 0;
    this.firstArc = new Int32Array(this.states + 1);
    for (const [index, arc] of arcs.entries()) this.firstArc[arc.from + 1] = index + 1;
    for (let state = 0; state < this.states; state++) {
      const bits = this.bit.subarray(this.firstArc[state], this.firstArc[state + 1]);
      if (!bits.includes(0) || !bits.includes(1)) throw new RangeError(`the prior's state ${state} rules a bit out`);
    }
  }
}
