/* A run of speech in one codec. Flash holds records, and each serial packet carries one. */
#ifndef RECORD_H
#define RECORD_H

#include "tables.h"

typedef struct {
    uint32_t kind;
    uint32_t count; /* of frames, pairs, bits, or for RECORD_END of silent 10 ms */
    const uint8_t *data;
} record;

enum { FRAME_BYTES = 7, PAIR_BYTES = 13 };

static inline uint32_t record_bytes(uint32_t kind, uint32_t count) {
    return kind == RECORD_FRAMES ? FRAME_BYTES * count
           : kind == RECORD_PAIRS ? PAIR_BYTES * count
           : kind == RECORD_PHONEMES ? (count + 7) / 8
                                     : 0;
}

#endif
