/* Gathers the envelope's bins into one power for each harmonic. */
#include "stages.h"

#define PI_Q30 3373259426u
/* 2π / 512 as libcodec2 has it, in single precision. */
#define BIN_WIDTH_Q30 13176795u
/* Below 150 Hz the first harmonic is turned down: analysis overrates it in low voices. */
#define LOW_VOICE_Q30 126497228u

enum {
    /* Half the exact width of a bin. */
    HALF_WIDTH_Q30 = 6588397,
    HALF_WIDTH_REST_Q16 = 20740,
    /* 0.032² */
    FIRST_HARMONIC_GAIN_Q30 = 1099512,
    LOG_FIRST_HARMONIC_GAIN = -650875,
};

/* Where a bin ends and the next starts, rounded down. */
INLINE uint32_t top_of(unsigned bin) { return bin * BIN_WIDTH_Q30 + BIN_WIDTH_Q30 / 2; }

/* round(angle / bin width), or one less. */
INLINE unsigned bin_or_one_less(uint32_t angle) { return (angle >> 16) * 41721 >> 23; }

INLINE unsigned nearest_bin(uint32_t angle) {
    unsigned bin = bin_or_one_less(angle);
    return bin + (angle > top_of(bin));
}

/* A harmonic has one bin for its phase and one for its frequency. libcodec2 rounds them differently, which shows only
 * when the harmonic lies between two bins: it divides in single precision for the first, and by the exact width for the
 * second. */
KERNEL void settle_tie(uint32_t centre, unsigned lower, codec2_harmonic *harmonic) {
    uint32_t angle = round_to_single(centre), halves = 2 * lower + 1;
    unsigned phase_bin = lower + (angle > top_of(lower) - (BIN_WIDTH_Q30 >> (25 - codec2_bit_length[lower])));
    unsigned bin = lower + (angle > halves * HALF_WIDTH_Q30 + (halves * HALF_WIDTH_REST_Q16 >> 16));
    harmonic->phase_bin = (uint16_t)phase_bin;
    harmonic->bin = (uint16_t)bin;
}

KERNEL codec2_harmonic *find_bins(uint32_t fundamental, const complex32 *lpc, codec2_harmonic *harmonic) {
    enum { TIE_Q30 = 4096 };
    for (uint32_t centre = fundamental; centre < PI_Q30; centre += fundamental, harmonic++) {
        unsigned lower = bin_or_one_less(centre);
        uint32_t below = top_of(lower) + TIE_Q30 - centre;
        harmonic->bin = harmonic->phase_bin = (uint16_t)(lower + (below >> 31));
        if (RARELY(below < 2 * TIE_Q30)) settle_tie(centre, lower, harmonic);
        harmonic->lpc = lpc[harmonic->phase_bin];
    }
    /* The synthesiser has no bin at 4 kHz. */
    if (harmonic[-1].bin == BINS) harmonic[-1].bin--;
    return harmonic;
}

void codec2_find_harmonics(const codec2_subframe *subframe, codec2_harmonics *harmonics) {
    codec2_envelope envelope;
    codec2_find_envelope(subframe->lsps, &envelope);
    uint32_t fundamental = subframe->fundamental;
    harmonics->count = (int)(find_bins(fundamental, envelope.lpc + BIN_MARGIN, harmonics->each) - harmonics->each);

    int32_t log_unit = subframe->log_energy + envelope.log_unit;
    uint32_t edge = fundamental / 2;
    uint32_t below_first = envelope.power_below[nearest_bin(edge)], below = below_first;
    uint32_t first = envelope.power_below[nearest_bin(edge + fundamental)] - below_first;
    for (codec2_harmonic *harmonic = harmonics->each; harmonic < harmonics->each + harmonics->count; harmonic++) {
        unsigned end = nearest_bin(edge += fundamental);
        uint32_t below_next = envelope.power_below[end < BINS ? end : BINS];
        harmonic->log_power = log2_q16(below_next - below) + log_unit;
        below = below_next;
    }

    uint32_t total = below - below_first;
    if (fundamental < LOW_VOICE_Q30) {
        harmonics->each[0].log_power += LOG_FIRST_HARMONIC_GAIN;
        total -= first - 2 * (uint32_t)multiply_q30((int32_t)(first / 2), FIRST_HARMONIC_GAIN_Q30);
    }
    harmonics->log_total = log2_q16(total) + log_unit;
}
