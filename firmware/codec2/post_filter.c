/* Codec2's whole LPC post filter. It turns the envelope S = 1/|A|² into S·(|G|²·S)^0.2, where G(z) = A(2z), keeps the
 * energy as it was, and then boosts the bass. */
#include "stages.h"

enum {
    /* G's roots lie within half the unit circle, so log |G|² hardly bends: it is found at every 16th bin, interpolated
     * to every 4th, and taken as straight between those. */
    SPAN = 4,
    POINTS = BINS / SPAN,
    POINT_MARGIN = 8,
    BASS_BINS = 64,
    LOG_BASS_BOOST = 63626,           /* 1.96 */
    BASS_BOOST_SHARE_Q30 = 525914363, /* 1 − 1/1.96 */
    LPC_FLOOR_Q40 = 1099512,          /* the 10^−6 that libcodec2 adds to |A|² */
    /* That floor keeps S below 2^20, and so few bins can come near it that their sum stays below 2^24. A bin's "loss"
     * is how far it lies below that, in log2. */
    PLAIN_ROOM_BITS = 24,
};

KERNEL int32_t log2_out_of_line(uint32_t x) { return log2_q16(x); }

/* log2((|z|² + floor)·2^exponent), for a floor up to 2^30 and parts below 2^30. */
INLINE int32_t log_power(complex32 z, uint32_t floor, int exponent) {
    int shift = excess_bits(z);
    int32_t re = z.re >> shift, im = z.im >> shift;
    uint32_t power = (uint32_t)(re * re) + (uint32_t)(im * im) + (floor >> 2 * shift);
    /* A number that needed shifting is large. */
    if (RARELY(power >> 24 == 0)) return log2_out_of_line(power) + exponent * LOG_ONE;
    return log2_of_large(power, 2 * shift + exponent);
}

INLINE int32_t fifth(int32_t log) { return (log >> 4) * 3277 >> 10; }

/* log2 |G|^0.4, for G in Q27. */
KERNEL int32_t log_numerator(int32_t re, int32_t im) {
    return fifth(log_power((complex32){re >> 1, im >> 1}, 0, -2 * 26));
}

/* Adds five terms of G's spectrum, from every other tap, Q27. */
KERNEL void add_terms(const int32_t *taps_q13, const int32_t *phasors, complex32 *total) {
    complex32 sum = *total;
#pragma GCC unroll 5
    for (int i = 0; i < TAPS - 1; i += 2) {
        sum = (complex32){sum.re + taps_q13[i] * phasors[2 * i], sum.im + taps_q13[i] * phasors[2 * i + 1]};
    }
    *total = sum;
}

/* Fills logs[0] to logs[POINTS] with log2 |G|^0.4, and returns the largest that it computed directly. */
static int32_t find_numerator(const int32_t *taps, int32_t *logs) {
    int32_t taps_q13[TAPS], largest = 0;
    for (int i = 0; i < TAPS; i++) taps_q13[i] = ((taps[i] >> (8 + i)) + 1) >> 1;
    const int32_t *phasors = codec2_tap_phasors;
    for (int point = 0; point <= POINTS / 2; point += 4, phasors += 2 * (TAPS - 1)) {
        /* The mirror image about 2 kHz has the same terms, the odd ones with the other sign. */
        complex32 even = {1 << 27, 0}, odd = {0, 0};
        add_terms(taps_q13 + 1, phasors, &odd);
        add_terms(taps_q13 + 2, phasors + 2, &even);
        logs[point] = log_numerator(even.re + odd.re, even.im + odd.im);
        logs[POINTS - point] = log_numerator(even.re - odd.re, even.im - odd.im);
        if (logs[point] > largest) largest = logs[point];
        if (logs[POINTS - point] > largest) largest = logs[POINTS - point];
    }
    for (int i = 4; i <= POINT_MARGIN; i += 4) {
        logs[-i] = logs[i];
        logs[POINTS + i] = logs[POINTS - i];
    }
    for (int32_t *x = logs - 8; x < logs + POINTS - 8; x += 4) {
        x[10] = midpoint6(x[8] + x[12], x[4] + x[16], x[0] + x[20], LAGRANGE_WEIGHT);
    }
    logs[-2] = logs[2];
    logs[POINTS + 2] = logs[POINTS - 2];
    for (int32_t *x = logs - 2; x < logs + POINTS - 2; x += 2) x[3] = midpoint4(x[2] + x[4], x[0] + x[6]);
    return largest;
}

KERNEL void find_losses(const complex32 *lpc, int32_t *losses) {
#pragma GCC unroll 2
    for (int k = 0; k < BINS; k++) losses[k] = log_power(lpc[k], LPC_FLOOR_Q40, PLAIN_ROOM_BITS - 40);
}

KERNEL uint32_t sum_of_powers(const int32_t *losses) {
    uint32_t sum = BINS / 2; /* what rounding down loses */
#pragma GCC unroll 8
    for (int k = 0; k < BINS; k++) sum += exp2_down(losses[k]);
    return sum;
}

/* Replaces each loss with the running sum of the filtered powers, each times 2^−offset, and returns the last sum. */
KERNEL uint32_t filter(uint32_t *bins, const int32_t *numerator, int points, int32_t offset, uint32_t sum) {
    for (; points > 0; points--, numerator++, bins += SPAN) {
        int32_t rest = offset - numerator[0], slope = (numerator[0] - numerator[1]) >> 2;
#pragma GCC unroll 4
        for (int k = 0; k < SPAN; k++, rest += slope) {
            int32_t loss = (int32_t)bins[k];
            bins[k] = sum += exp2_down(loss + rest + fifth(loss));
        }
    }
    return sum;
}

void codec2_post_filter(const int32_t taps[TAPS], codec2_envelope *envelope) {
    int32_t margined[POINTS + 2 * POINT_MARGIN + 1], *numerator = margined + POINT_MARGIN;
    int32_t log_largest_numerator = find_numerator(taps, numerator);
    uint32_t *bins = envelope->power_below + 1;
    find_losses(envelope->lpc + BIN_MARGIN, (int32_t *)bins);
    int32_t total_loss = 32 * LOG_ONE - log2_out_of_line(sum_of_powers((int32_t *)bins));

    /* No bin of S exceeds its sum, which bounds the filtered sum. Scaled to 2^31 it leaves room for the boost. */
    int32_t offset = LOG_ONE + log_largest_numerator - total_loss - fifth(total_loss);
    enum { BASS_POINTS = BASS_BINS / SPAN };
    uint32_t bass = filter(bins, numerator, BASS_POINTS, offset - LOG_BASS_BOOST, 0);
    uint32_t all = filter(bins + BASS_BINS, numerator + BASS_POINTS, POINTS - BASS_POINTS, offset, bass);
    uint32_t unboosted = all - 2 * (uint32_t)multiply_q30((int32_t)(bass / 2), BASS_BOOST_SHARE_Q30);
    envelope->power_below[0] = 0;
    envelope->log_unit = PLAIN_ROOM_BITS * LOG_ONE - total_loss - log2_out_of_line(unboosted);
}
