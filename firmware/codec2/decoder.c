#include "stages.h"

void codec2_reset(codec2_decoder *decoder) {
    *decoder = (codec2_decoder){.random = 1};
    codec2_first_subframe(&decoder->previous);
}

void codec2_decode(codec2_decoder *decoder, const uint8_t frame[CODEC2_FRAME_BYTES],
                   int16_t speech[CODEC2_FRAME_SAMPLES]) {
    codec2_subframe subframes[SUBFRAMES];
    codec2_read_subframes(frame, &decoder->previous, subframes);
    for (int i = 0; i < SUBFRAMES; i++) {
        codec2_harmonics harmonics;
        codec2_find_harmonics(&subframes[i], &harmonics);
        codec2_synthesise(decoder, &subframes[i], &harmonics, speech + i * CODEC2_SUBFRAME_SAMPLES);
    }
    decoder->previous = subframes[SUBFRAMES - 1];
}
