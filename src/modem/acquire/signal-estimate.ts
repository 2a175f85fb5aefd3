/** Where a search thinks that a signal is. Times are in baseband samples. */
export interface SignalEstimate {
  /** The middle of the first symbol to read. */
  time: number;
  /** The offset from the tuned carrier, in cycles per symbol. */
  cycles: number;
  /** About the power of its symbols. */
  power: number;
  /** How far its preamble stands out, or 0 if it was found without one. */
  preambleScore: number;
}

/** A preamble that scores this fixes the frequency beyond doubt, and its start to a symbol or so. */
export const SURE_SCORE = 60;

/** Where a parabola through three equally spaced values peaks, from −0.5 to 0.5 of a step from the middle one. */
export function peakOffset(before: number, middle: number, after: number): number {
  const curvature = 2 * middle - before - after;
  return curvature > 0 ? Math.max(-0.5, Math.min(0.5, (after - before) / (2 * curvature))) : 0;
}

/** A window that is flat but for a raised cosine over `share` of its length at each end. */
export function tukey(length: number, share: number): Float64Array {
  return Float64Array.from({ length }, (_, n) => {
    const inside = Math.min(n + 0.5, length - n - 0.5) / (share * length);
    return Math.sin((Math.PI * Math.min(1, inside)) / 2) ** 2;
  });
}
