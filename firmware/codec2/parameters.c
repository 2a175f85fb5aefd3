/* From a frame's 52 bits to the models of its four subframes. */
#include "stages.h"

/* LSPs are whole multiples of one unit, so that two that are equal in hertz stay exactly equal. */
#define LSP_HZ(hz) ((hz) / LSP_UNIT_HZ * LSP_UNIT_Q30)

enum {
    LSP_UNIT_Q30 = (LSP_UNIT_HZ * (1ll << 30)) / 8000,
    LSP_PUSH_Q30 = 17089132, /* 0.1 radian */
    HALF_TURN_Q30 = 1 << 29,
    /* The first four LSPs may come closer to each other than the rest. */
    CLOSE_LSPS = 4,
};

typedef struct {
    const uint8_t *bytes;
    unsigned at;
} bit_reader;

static unsigned read_gray(bit_reader *reader, int width) {
    unsigned value = 0;
    for (; width > 0; width--, reader->at++) {
        unsigned bit = reader->bytes[reader->at >> 3] >> (7 - (reader->at & 7));
        value = value << 1 | ((value ^ bit) & 1);
    }
    return value;
}

/* Exchanges LSPs that crossed. As in libcodec2, the first pair is looked at only once. */
static void order_lsps(int32_t *lsps) {
    for (int k = 1; k < CODEC2_LSP_COUNT; k++) {
        if (lsps[k] >= lsps[k - 1]) continue;
        int32_t larger = lsps[k - 1];
        lsps[k - 1] = lsps[k] - LSP_PUSH_Q30;
        lsps[k] = larger + LSP_PUSH_Q30;
        k = 1;
    }
}

static void widen_bandwidths(int32_t *lsps) {
    for (int k = 1; k < CODEC2_LSP_COUNT; k++) {
        int32_t least = lsps[k - 1] + (k < CLOSE_LSPS ? LSP_HZ(50) : LSP_HZ(100));
        if (lsps[k] < least) lsps[k] = least;
    }
}

static uint32_t fundamental_between(const codec2_subframe *from, const codec2_subframe *to, unsigned quarters) {
    if (!from->voiced) return to->fundamental;
    if (!to->voiced) return from->fundamental;
    return round_to_single(from->fundamental / 4 * (4 - quarters) + round_to_single(to->fundamental / 4 * quarters));
}

static int32_t between(int32_t from, int32_t to, int quarters) { return from + ((to - from) >> 2) * quarters; }

void codec2_first_subframe(codec2_subframe *subframe) {
    subframe->voiced = false;
    subframe->fundamental = codec2_fundamentals[0];
    subframe->log_energy = 0;
    for (int k = 0; k < CODEC2_LSP_COUNT; k++) subframe->lsps[k] = k * (HALF_TURN_Q30 / (CODEC2_LSP_COUNT + 1));
}

void codec2_read_subframes(const uint8_t *frame, const codec2_subframe *previous,
                           codec2_subframe subframes[SUBFRAMES]) {
    bit_reader reader = {frame, 0};
    for (int i = 0; i < SUBFRAMES; i++) subframes[i].voiced = read_gray(&reader, 1);

    codec2_subframe *sent = &subframes[SUBFRAMES - 1];
    sent->fundamental = codec2_fundamentals[read_gray(&reader, PITCH_BITS)];
    sent->log_energy = codec2_log_energies[read_gray(&reader, ENERGY_BITS)];
    for (int k = 0; k < CODEC2_LSP_COUNT; k++) {
        int32_t index = (int32_t)read_gray(&reader, codec2_lsp_bits[k]);
        sent->lsps[k] = (codec2_lsp_first[k] + index * codec2_lsp_step[k]) * LSP_UNIT_Q30;
    }
    order_lsps(sent->lsps);
    widen_bandwidths(sent->lsps);

    for (int quarters = 1; quarters < SUBFRAMES; quarters++) {
        codec2_subframe *subframe = &subframes[quarters - 1];
        subframe->voiced = subframe->voiced && (previous->voiced || sent->voiced);
        subframe->fundamental =
            subframe->voiced ? fundamental_between(previous, sent, (unsigned)quarters) : codec2_fundamentals[0];
        subframe->log_energy = between(previous->log_energy, sent->log_energy, quarters);
        for (int k = 0; k < CODEC2_LSP_COUNT; k++) {
            subframe->lsps[k] = between(previous->lsps[k], sent->lsps[k], quarters);
        }
    }
}
