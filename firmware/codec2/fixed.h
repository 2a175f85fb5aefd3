/* Arithmetic for a processor whose only multiply gives the low 32 bits, and which cannot count leading zeros.
 * Powers span 100 dB, so they are held as base-2 logarithms in Q16. Right shifts of signed numbers must be
 * arithmetic, as GCC and Clang define them. */
#ifndef CODEC2_FIXED_H
#define CODEC2_FIXED_H

#include "tables.h"

#define INLINE static inline __attribute__((always_inline))
/* A hot loop in a function of its own has all eight registers to itself. On a Cortex-M0+ a large constant costs more
 * than an argument does, so GCC must not specialise it either. */
#ifdef __clang__
#define KERNEL static __attribute__((noinline))
#else
#define KERNEL static __attribute__((noipa))
#endif
#define RARELY(condition) __builtin_expect(!!(condition), 0)

enum { LOG_ONE = 1 << 16 };

typedef struct {
    int32_t re, im;
} complex32;

/* a·b / 2^30, less than 6 too low. */
INLINE int32_t multiply_q30(int32_t a, int32_t b) {
    int32_t a_high = a >> 16, b_high = b >> 16;
    return a_high * b_high * 4 + (a_high * (b & 0xffff) >> 14) + (b_high * (a & 0xffff) >> 14);
}

INLINE int32_t round_q14(int32_t x) { return ((x >> 13) + 1) >> 1; }

INLINE int bit_length16(uint32_t x) {
    return RARELY(x >> 8) ? 8 + codec2_bit_length[x >> 8] : codec2_bit_length[x];
}

/* Rounds to the 24 bits of an IEEE single, ties to even. Harmonics, and the edges of their bands, often lie exactly
 * between two bins, where libcodec2's rounding errors pick the side. Making the same errors keeps the two decoders'
 * amplitudes alike, and with them their draws of random phases. */
INLINE uint32_t round_to_single(uint32_t x) {
    int dropped = codec2_bit_length[x >> 24];
    return dropped ? (x + (1u << (dropped - 1)) - 1 + (x >> dropped & 1)) >> dropped << dropped : x;
}

/* The right shift that brings both parts within ±2^15. */
INLINE int excess_bits(complex32 z) {
    return bit_length16((uint32_t)((z.re ^ (z.re >> 31)) | (z.im ^ (z.im >> 31))) >> 15);
}

/* log2 of x·2^exponent for x ≥ 2^24, within 0.002 dB. */
INLINE int32_t log2_of_large(uint32_t x, int exponent) {
    int shift = codec2_bit_length[x >> 24] + 23 - LOG_TABLE_BITS;
    return (shift + exponent + LOG_TABLE_BITS) * LOG_ONE + codec2_log2[(x >> shift) % (1 << LOG_TABLE_BITS)];
}

/* The same for any x. Zero counts as one. */
INLINE int32_t log2_q16(uint32_t x) {
    int exponent = 0;
    for (x = x ? x : 1; x >> 24 == 0; exponent -= 8) x <<= 8;
    return log2_of_large(x, exponent);
}

/* One half to the power of a logarithm's fraction, Q16. */
INLINE uint32_t mantissa_q16(int32_t loss) { return codec2_exp2[(uint32_t)loss << 16 >> (32 - LOG_TABLE_BITS)]; }

/* 2^(32 − loss), rounded down, for a loss that is not negative. */
INLINE uint32_t exp2_down(int32_t loss) {
    uint32_t shift = (uint32_t)loss >> 16;
    return RARELY(shift > 31) ? 0 : mantissa_q16(loss) << 16 >> shift;
}

/* 2^log, for results below 2^30. */
INLINE int32_t exp2_rounded(int32_t log) { return (int32_t)(exp2_down(31 * LOG_ONE - log) + 1) >> 1; }

/* Interpolation to the middle of six or four evenly spaced samples, given the sums of each pair from the inside out.
 * `weight` is that of the fourth difference, in 2048ths. */
enum { LAGRANGE_WEIGHT = 24 };

INLINE int32_t midpoint6(int32_t inner, int32_t middle, int32_t outer, int weight) {
    int32_t second = inner - middle, fourth = 3 * second - (inner - outer);
    return (inner + ((second + ((fourth >> 3) * weight >> 4)) >> 3)) >> 1;
}

INLINE int32_t midpoint4(int32_t inner, int32_t outer) { return (inner + ((inner - outer) >> 3)) >> 1; }

/* exp(2πj·step / 512), Q14, for steps from 0 to 511. */
INLINE complex32 phasor_of_step(unsigned step) {
    return (complex32){codec2_sine[step + DFT_SIZE / 4], codec2_sine[step]};
}

/* z times a Q14 phasor. |z| must be below 2^17. */
INLINE complex32 rotate(complex32 z, complex32 by) {
    return (complex32){round_q14(z.re * by.re - z.im * by.im), round_q14(z.re * by.im + z.im * by.re)};
}

INLINE complex32 rotate_down(complex32 z, complex32 by) {
    return (complex32){(z.re * by.re - z.im * by.im) >> 14, (z.re * by.im + z.im * by.re) >> 14};
}

#endif
