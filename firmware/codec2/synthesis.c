/* Gives the harmonics their phases and turns them into 10 ms of speech. */
#include "stages.h"

enum {
    SAMPLES = CODEC2_SUBFRAME_SAMPLES,
    /* An unvoiced subframe below 40 dB is background noise. */
    LOG_LOUDEST_BACKGROUND = 870824,
    BACKGROUND_RATE_Q30 = 107374182, /* 0.1 */
    /* A voiced harmonic less than 6 dB over the background is played as noise. */
    LOG_BACKGROUND_MARGIN = 130624,
    /* Amplitudes may add up to 2^15.4: packing them for the real FFT gains 2^1.5, and rounding needs the rest. */
    LOG_AMPLITUDE_ROOM = 1009254,
    FINEST_SCALE = 16,
    LIMIT_Q4 = 30000 << 4,
};

/* libcodec2's generator, in Q32 turns. */
INLINE uint32_t random_phase(codec2_decoder *decoder) {
    decoder->random = decoder->random * 1103515245 + 12345;
    return (decoder->random >> 16 & 0x7fff) * (UINT32_MAX / 0x7fff);
}

/* The phasor of Q32 turns: the nearest step, moved along its tangent. */
INLINE complex32 phasor(uint32_t turns) {
    enum { STEP_RADIANS_Q16 = 804 };
    complex32 near = phasor_of_step((turns + (1u << 22)) >> 23);
    int32_t radians_q16 = ((int32_t)(turns << 9) >> 16) * STEP_RADIANS_Q16 >> 16;
    return (complex32){near.re - (near.im * radians_q16 >> 16), near.im + (near.re * radians_q16 >> 16)};
}

/* The number of this magnitude whose angle is the opposite of z's. */
INLINE complex32 against(complex32 z, int32_t log_magnitude) {
    int shift = excess_bits(z);
    int32_t re = z.re >> shift, im = z.im >> shift;
    int32_t loss = (log2_q16((uint32_t)(re * re) + (uint32_t)(im * im)) >> 1) - log_magnitude;
    int32_t gain = (int32_t)mantissa_q16(loss);
    int down = 15 + (loss >> 16);
    if (down < 1 || down > 30) return (complex32){0, 0};
    return (complex32){((re * gain >> down) + 1) >> 1, -(((im * gain >> down) + 1) >> 1)};
}

/* Adds 2·Re(x·exp(jωn)) to the spectrum of a signal whose even samples are real parts and odd ones imaginary. */
KERNEL void place(complex32 *spectrum, unsigned bin, complex32 x) {
    complex32 later = rotate(x, phasor_of_step(bin));
    complex32 *positive = &spectrum[codec2_fft_place[bin]];
    positive->re += x.re - later.im;
    positive->im += x.im + later.re;
    complex32 *negative = &spectrum[codec2_fft_place[BINS - bin]];
    negative->re += x.re + later.im;
    negative->im += later.re - x.im;
}

KERNEL void fill_spectrum(codec2_decoder *decoder, bool voiced, const codec2_harmonics *harmonics, int scale,
                          complex32 *spectrum) {
    const uint32_t lpc_delay_per_bin = 11 << 22; /* 5.5 samples */
    int32_t log_noise = decoder->log_background + LOG_BACKGROUND_MARGIN;
    uint32_t pulse_phase = 0;
    for (const codec2_harmonic *harmonic = harmonics->each; harmonic < harmonics->each + harmonics->count; harmonic++) {
        int32_t log_amplitude = (harmonic->log_power >> 1) + scale * LOG_ONE;
        complex32 x;
        uint32_t phase;
        pulse_phase += decoder->phase;
        if (voiced && harmonic->log_power < log_noise) {
            x = (complex32){exp2_rounded(log_amplitude), 0};
            phase = random_phase(decoder);
        } else {
            x = against(harmonic->lpc, log_amplitude);
            phase = (voiced ? pulse_phase : random_phase(decoder)) + harmonic->phase_bin * lpc_delay_per_bin;
        }
        place(spectrum, harmonic->bin, rotate(x, phasor(phase)));
    }
}

/* Says whether all samples were small enough to be left alone. */
KERNEL bool round_to_zero(const int32_t *samples_q4, int16_t *speech) {
#pragma GCC unroll 4
    for (int i = 0; i < SAMPLES; i++) {
        if (RARELY((uint32_t)(samples_q4[i] + LIMIT_Q4) > 2 * LIMIT_Q4)) return false;
        speech[i] = (int16_t)(samples_q4[i] / 16);
    }
    return true;
}

/* Turns a subframe that would clip down by the square of its excess. As in libcodec2, only positive peaks count. */
static void limit(const int32_t *samples_q4, int16_t *speech) {
    if (round_to_zero(samples_q4, speech)) return;
    int32_t peak = LIMIT_Q4;
    for (int i = 0; i < SAMPLES; i++) peak = samples_q4[i] > peak ? samples_q4[i] : peak;
    int32_t gain_q30 = (int32_t)(exp2_down(2 * (log2_q16((uint32_t)peak) - log2_q16(LIMIT_Q4))) / 4);
    for (int i = 0; i < SAMPLES; i++) {
        int32_t sample = multiply_q30(samples_q4[i], gain_q30) / 16;
        speech[i] = (int16_t)(sample < -INT16_MAX ? -INT16_MAX : sample);
    }
}

/* Takes the samples from time −80 to 80 under a triangular window. The first half joins the tail, and the second
 * becomes the next tail. */
KERNEL void overlap_add(int32_t *tail, int32_t *samples, int scale) {
    enum { WINDOW_STEP_Q19 = 6554 }; /* 1/80 */
    int shift = 13 + scale - 4;
    for (int i = 0; i < SAMPLES; i++) {
        int32_t rising_q13 = i * WINDOW_STEP_Q19 >> 6;
        samples[i] = tail[i] + (samples[i + 1] * rising_q13 >> shift);
        tail[i] = samples[SAMPLES + i + 1] * ((1 << 13) - rising_q13) >> shift;
    }
}

/* How far the excitation turns in a subframe, Q32. */
static uint32_t phase_advance(uint32_t fundamental) {
    const uint64_t turns_per_radian_q26 = 3417826378; /* 4 · 80 / 2π */
    return (uint32_t)(fundamental * turns_per_radian_q26 >> 26);
}

void codec2_synthesise(codec2_decoder *decoder, const codec2_subframe *subframe, const codec2_harmonics *harmonics,
                       int16_t *speech) {
    int32_t log_count = log2_q16((uint32_t)harmonics->count), log_level = harmonics->log_total - log_count;
    if (!subframe->voiced && log_level < LOG_LOUDEST_BACKGROUND) {
        decoder->log_background += multiply_q30(log_level - decoder->log_background, BACKGROUND_RATE_Q30);
    }
    decoder->phase += phase_advance(subframe->fundamental);

    /* Block floating point: by Cauchy-Schwarz the amplitudes add up to at most √(count · total power). */
    int scale = (LOG_AMPLITUDE_ROOM - (harmonics->log_total + log_count) / 2) >> 16;
    if (scale > FINEST_SCALE) scale = FINEST_SCALE;
    complex32 spectrum[BINS];
#pragma GCC unroll 8
    for (int k = 0; k < BINS; k++) spectrum[k] = (complex32){0, 0};
    fill_spectrum(decoder, subframe->voiced, harmonics, scale, spectrum);
    union {
        complex32 pairs[SAMPLES];
        int32_t samples[2 * SAMPLES + 1];
    } output;
    codec2_inverse_fft(spectrum, output.pairs);
    output.samples[2 * SAMPLES] = 0;
    overlap_add(decoder->tail, output.samples, scale);
    limit(output.samples, speech);
}

void codec2_fade_out(codec2_decoder *decoder, int16_t speech[CODEC2_SUBFRAME_SAMPLES]) {
    limit(decoder->tail, speech);
    for (int i = 0; i < SAMPLES; i++) decoder->tail[i] = 0;
}
