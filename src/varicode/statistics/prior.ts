import type { Prior, PriorArc } from '../../modem/prior.js';
import { TAIL_BITS } from '../../modem/settings.js';
import { SILENCE } from '../../phoneme/inventory.js';
import { CALLSIGN_ESCAPE, CODEWORDS, END_CODE, REGISTER_CODEWORDS, VOICE_NOTE_ESCAPE } from '../codebook.js';
import { allCodewords } from '../codewords.js';
import { CALLSIGN_KEY } from '../over/callsign.js';
import { CONTEXT_COUNT, contextAfter, type Expectation, expectationIn, TOKENS } from './context.js';
import { COUNTED_ZEROS } from './usage.js';

/** A later sender may use the spare codewords. */
const SPARE_PER_MILLE = 0.2;
/** Talkers on the air draw sounds out, and pause, for longer than readers of sentences do. */
const DRAWN_OUT = 0.01;
const DRAWN_OUT_GOES_ON = 0.97;
const PAUSE_GOES_ON = 0.88;
const PREAMBLE_GOES_ON = 0.98;
/** The chance at any bit that a call sign or voice note gives way to speech again. */
const DATA_ENDS = 0.004;
/** The chance of a bit that the format rules out. It leads to data, where anything goes. */
const FORBIDDEN = 1e-4;
/** The chance that an end code is followed by more speech, not by the tail. */
const FORGED = 0.01;

let built: Prior | undefined;

/** What the bits of an over are like, for the modem's decoder: the code book, and the statistics of English. */
export function speechPrior(): Prior {
  built ??= build();
  return built;
}

/** An arc's probability is fixed, or else it depends on what is expected. */
interface SourceArc extends PriorArc {
  /** Inside a codeword it leads from one node of the tree of codewords to a child, with the child's share. */
  nodes?: [parent: number, child: number];
  /** After a codeword and this many zeros, it makes the hold longer or ends it. */
  zeros?: number;
}

const TREE_CODEWORDS = [...allCodewords(), END_CODE];
const prefixesOf = (codeword: string) => Array.from(codeword, (_, k) => codeword.slice(0, k + 1));
/** Every start of a codeword is a node of the tree. */
const NODES = new Map([...new Set(TREE_CODEWORDS.flatMap(prefixesOf))].map((prefix, node) => [prefix, node]));
const LEAVES = TREE_CODEWORDS.map((codeword) => ({
  codeword,
  token: tokenOf(codeword),
  path: prefixesOf(codeword).map((prefix) => NODES.get(prefix) ?? 0),
}));
const LONG_HOLD = `held ${COUNTED_ZEROS}`;

function tokenOf(bits: string): number | undefined {
  if (CODEWORDS.includes(bits)) return CODEWORDS.indexOf(bits);
  if (REGISTER_CODEWORDS.includes(bits)) return TOKENS.register + REGISTER_CODEWORDS.indexOf(bits);
  return bits === CALLSIGN_ESCAPE || bits === VOICE_NOTE_ESCAPE ? TOKENS.escape : undefined;
}

function build(): Prior {
  const states = new Map([['preamble', 0]]);
  const id = (name: string) => states.get(name) ?? states.set(name, states.size).size - 1;
  const arcs: SourceArc[] = [];
  const arc = (from: string, bit: string, to: string, probability: number, more: Partial<SourceArc> = {}) =>
    arcs.push({ from: id(from), bit: bit === '1' ? 1 : 0, to: id(to), probability, ...more });
  /** A zero stays, and a one starts the next codeword. */
  const idle = (state: string, probability: number) => {
    arc(state, '0', state, probability);
    arc(state, '1', '1', 1 - probability);
  };
  const hold = (from: string, zeros: number) => {
    const token = { 0: TOKENS.firstZero, [COUNTED_ZEROS - 1]: TOKENS.lastZero }[zeros];
    arc(from, '0', `held ${Math.min(zeros + 1, COUNTED_ZEROS)}`, 0, { zeros, token });
    arc(from, '1', '1', 0, { zeros });
  };

  // Inside a codeword the state is named by the bits so far.
  for (const [bits, child] of NODES) {
    const parent = NODES.get(bits.slice(0, -1));
    if (parent === undefined) continue;
    const to = bits === CALLSIGN_ESCAPE ? 'key 0' : bits === VOICE_NOTE_ESCAPE ? 'data' : bits;
    arc(bits.slice(0, -1), bits.slice(-1), to, 0, { token: tokenOf(bits), nodes: [parent, child] });
  }
  for (const [k, bit] of CALLSIGN_KEY.entries()) {
    arc(`key ${k}`, String(bit), k + 1 === CALLSIGN_KEY.length ? 'data' : `key ${k + 1}`, 1);
  }
  for (const codeword of allCodewords()) {
    if (states.has(codeword) && codeword !== CODEWORDS[SILENCE]) hold(codeword, 0);
  }
  for (let zeros = 1; zeros <= COUNTED_ZEROS; zeros++) hold(`held ${zeros}`, zeros);
  idle('preamble', PREAMBLE_GOES_ON);
  arc(LONG_HOLD, '0', 'drawn out', DRAWN_OUT);
  idle('drawn out', DRAWN_OUT_GOES_ON);

  arc(CODEWORDS[SILENCE], '1', 'pause 1', PAUSE_GOES_ON);
  arc(CODEWORDS[SILENCE], '1', '1', 1 - PAUSE_GOES_ON);
  arc('pause 1', '0', 'pause 10', 1);
  arc('pause 10', '0', CODEWORDS[SILENCE], 1);

  for (let sent = 0; sent < TAIL_BITS; sent++) {
    arc(sent === 0 ? END_CODE : `tail ${sent}`, '1', sent + 1 === TAIL_BITS ? 'data' : `tail ${sent + 1}`, 1);
  }
  for (const bit of '01') {
    arc(END_CODE, bit, bit === '1' ? '1' : LONG_HOLD, FORGED / 2);
    arc('data', bit, bit === '1' ? '1' : LONG_HOLD, DATA_ENDS);
    arc('data', bit, 'data', 0.5 - DATA_ENDS);
  }
  for (const [name, from] of states) {
    const allowed = arcs.filter((other) => other.from === from).map((other) => String(other.bit));
    for (const bit of '01') if (!allowed.includes(bit)) arc(name, bit, 'data', FORBIDDEN);
  }
  arcs.sort((a, b) => a.from - b.from);
  const usual = probabilities(arcs, expectationIn());
  return {
    arcs: arcs.map((one, k) => ({ ...one, probability: usual[k] })),
    language: {
      contexts: CONTEXT_COUNT,
      advance: contextAfter,
      probabilities: (context) => probabilities(arcs, expectationIn(context)),
    },
  };
}

function probabilities(arcs: readonly SourceArc[], expected: Expectation): Float32Array {
  // For every node of the tree, the weight of the codewords that start so.
  const weights = new Float64Array(NODES.size);
  for (const leaf of LEAVES) {
    const weight = weightOf(leaf, expected);
    for (const node of leaf.path) weights[node] += weight;
  }
  const found = new Float32Array(arcs.length);
  for (let k = 0; k < arcs.length; k++) {
    const { nodes, zeros, bit, probability } = arcs[k];
    if (zeros === undefined) found[k] = nodes ? weights[nodes[1]] / weights[nodes[0]] : probability;
    else found[k] = bit ? 1 - expected.holdGoesOn[zeros] : expected.holdGoesOn[zeros];
  }
  return found;
}

function weightOf({ codeword, token }: (typeof LEAVES)[number], expected: Expectation): number {
  if (token === undefined) return codeword === END_CODE ? expected.end : SPARE_PER_MILLE;
  if (token === TOKENS.escape) return codeword === CALLSIGN_ESCAPE ? expected.block : expected.voiceNote;
  return token >= TOKENS.register ? expected.registers[token - TOKENS.register] : expected.phonemes[token];
}
