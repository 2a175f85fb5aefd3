/** PSK31's convolutional code: rate 1/2, with the last five bits in a register whose bit 0 is the newest. */
export const REGISTERS = 32;
/** The coder's state is the four bits before the newest. */
export const CODE_STATES = REGISTERS / 2;
/** The step that a run of zeros makes. */
export const REVERSAL = 2;

/** The cosine and sine of 0 to 3 quarter turns. */
export const COS = Float64Array.of(1, 0, -1, 0);
export const SIN = Float64Array.of(0, 1, 0, -1);

const parity = (bits: number): number => (bits === 0 ? 0 : (bits & 1) ^ parity(bits >> 1));

/** Quarter turns of the carrier for each value of the register, on upper sideband. */
export const STEPS = Uint8Array.from({ length: REGISTERS }, (_, r) => (parity(r & 0x17) + 2 * parity(r & 0x19)) ^ 2);

/** A step as the other sideband sees it. */
export const mirror = (step: number): number => -step & 3;
