/* Codec2's 8 kHz to the player's 16 kHz. Holding each sample instead would leave a rasp above 4 kHz. */
#ifndef UPSAMPLER_H
#define UPSAMPLER_H

#include "../codec2/codec2_1300.h"
#include "tables.h"

/* All zeros is silence. */
typedef struct {
    int16_t history[2 * HALF_BAND_PAIRS - 1];
} upsampler;

/* The even outputs are the inputs unchanged, HALF_BAND_PAIRS samples late. */
void upsample(upsampler *state, const int16_t in[CODEC2_SUBFRAME_SAMPLES], int16_t out[2 * CODEC2_SUBFRAME_SAMPLES]);

#endif
