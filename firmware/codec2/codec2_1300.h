/* A Codec2 mode 1300 decoder in 32-bit integers: no floating point, heap, C library or global state.
 * This is the library's only public header. Compile the .c files beside it; a call takes about 6 KB of stack. */
#ifndef CODEC2_1300_H
#define CODEC2_1300_H

#include <stdbool.h>
#include <stdint.h>

enum {
    CODEC2_FRAME_BYTES = 7,     /* 52 bits, the highest first; the last four bits are ignored */
    CODEC2_FRAME_SAMPLES = 320, /* 40 ms at 8 kHz */
    CODEC2_SUBFRAME_SAMPLES = 80,
    CODEC2_LSP_COUNT = 10,
};

/* The model of 10 ms of speech. Private: it is here only so that callers can allocate a decoder. */
typedef struct {
    bool voiced;
    uint32_t fundamental;           /* radians per sample, Q30 */
    int32_t log_energy;             /* log2, Q16 */
    int32_t lsps[CODEC2_LSP_COUNT]; /* turns per sample, Q30 */
} codec2_subframe;

typedef struct {
    codec2_subframe previous;
    uint32_t phase;         /* of the excitation: turns, Q32 */
    int32_t log_background; /* log2 of the noise power in a harmonic, Q16 */
    uint32_t random;
    int32_t tail[CODEC2_SUBFRAME_SAMPLES]; /* what overlaps the next subframe, Q4 */
} codec2_decoder;

/* Makes a decoder ready for a stream. */
void codec2_reset(codec2_decoder *decoder);

/* Decodes one frame. Any seven bytes are a valid frame. */
void codec2_decode(codec2_decoder *decoder, const uint8_t frame[CODEC2_FRAME_BYTES],
                   int16_t speech[CODEC2_FRAME_SAMPLES]);

/* Gives the 10 ms in which the last frame dies away, so that a stream can stop or pause without a click. */
void codec2_fade_out(codec2_decoder *decoder, int16_t speech[CODEC2_SUBFRAME_SAMPLES]);

#endif
