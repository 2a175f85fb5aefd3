/** A shape over time in symbols, centred on 0 and zero beyond its reach. */
export interface Pulse {
  reachSymbols: number;
  at(symbols: number): number;
}

/** Holds 99 % of the power in 106 Hz, which leaves room in 110 Hz for the shortest overs. */
const ROLL_OFF = 0.16;
const NARROW_REACH_SYMBOLS = 6;
/** The narrow pulse fades to nothing over its last symbols, so that cutting it off does not splatter. */
const TAPER_SYMBOLS = 2;
/** Undoes the sixth of each neighbour that the cosine pulse's matched filter leaks into a symbol. */
const EQUALISER = [0.029, -0.172, 1, -0.172, 0.029];

/** PSK31's pulse: a Hann window two symbols long. */
export const COSINE_PULSE: Pulse = {
  reachSymbols: 1,
  at: (t) => (Math.abs(t) < 1 ? Math.cos((Math.PI * t) / 2) ** 2 : 0),
};

/** The root-raised cosine. It is its own receiving filter. */
export const NARROW_PULSE: Pulse = {
  reachSymbols: NARROW_REACH_SYMBOLS,
  at(t) {
    const inside = Math.min(1, Math.max(0, NARROW_REACH_SYMBOLS - Math.abs(t)) / TAPER_SYMBOLS);
    return rootRaisedCosine(t) * Math.sin((Math.PI * inside) / 2) ** 2;
  },
};

/** The cosine pulse's matched filter and zero-forcing equaliser in one. */
export const COSINE_FILTER: Pulse = {
  reachSymbols: 3,
  at: (t) => EQUALISER.reduce((sum, tap, k) => sum + tap * COSINE_PULSE.at(t + k - 2), 0),
};

function rootRaisedCosine(t: number): number {
  const edge = 4 * ROLL_OFF * t;
  const denominator = Math.PI * t * (1 - edge * edge);
  // The formula is 0/0 at three points, and smooth through them.
  if (Math.abs(denominator) < 1e-9) return rootRaisedCosine(t + 1e-6);
  return (Math.sin(Math.PI * t * (1 - ROLL_OFF)) + edge * Math.cos(Math.PI * t * (1 + ROLL_OFF))) / denominator;
}
