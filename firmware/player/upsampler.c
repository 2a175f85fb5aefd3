#include "upsampler.h"

enum { KEPT = 2 * HALF_BAND_PAIRS - 1, SAMPLES = CODEC2_SUBFRAME_SAMPLES };

void upsample(upsampler *state, const int16_t in[CODEC2_SUBFRAME_SAMPLES], int16_t out[2 * CODEC2_SUBFRAME_SAMPLES]) {
    int16_t line[KEPT + SAMPLES];
    for (int i = 0; i < KEPT; i++) line[i] = state->history[i];
    for (int i = 0; i < SAMPLES; i++) line[KEPT + i] = in[i];
    for (int i = 0; i < KEPT; i++) state->history[i] = line[SAMPLES + i];

    for (int i = 0; i < SAMPLES; i++) {
        const int16_t *at = line + i + HALF_BAND_PAIRS - 1;
        int32_t sum = 1 << 13;
#pragma GCC unroll 8
        for (int k = 0; k < HALF_BAND_PAIRS; k++) sum += half_band_q14[k] * (at[-k] + at[k + 1]);
        sum >>= 14;
        out[2 * i] = *at;
        out[2 * i + 1] = (int16_t)(sum > INT16_MAX ? INT16_MAX : sum < -INT16_MAX ? -INT16_MAX : sum);
    }
}
