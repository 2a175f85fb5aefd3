/* Made by scripts/firmware-tables.ts. Do not edit: change the source and run `npm run firmware`. */
#ifndef CODEC2_TABLES_H
#define CODEC2_TABLES_H

#include <stdint.h>

enum {
    DFT_SIZE = 512,
    COARSE_STEPS = 64,
    LOG_TABLE_BITS = 10,
    PITCH_BITS = 7,
    ENERGY_BITS = 5,
    LSP_UNIT_HZ = 25,
};

/* log2 from 1 to 2, at the middle of each step, Q16. */
extern const uint16_t codec2_log2[1024];
/* 2^−x from 0 to 1, at the middle of each step, Q16. */
extern const uint16_t codec2_exp2[1024];
/* The bits that a byte needs. */
extern const uint8_t codec2_bit_length[256];
/* One and a quarter turns, so that it holds the cosine too, Q14. */
extern const int16_t codec2_sine[640];
/* A quarter turn, Q30. */
extern const int32_t codec2_cosine[129];
/* A whole turn, Q30. */
extern const int32_t codec2_coarse_cosine[64];
/* Of taps 1 to 10, for every 16th bin up to 2 kHz, Q14. */
extern const int32_t codec2_tap_phasors[180];
/* Each index with its base-4 digits in reverse order. */
extern const uint8_t codec2_fft_place[256];
/* Radians per sample, Q30, each exactly an IEEE single. */
extern const uint32_t codec2_fundamentals[128];
/* log2, Q16. */
extern const int32_t codec2_log_energies[32];
/* The width of each LSP's field. */
extern const uint8_t codec2_lsp_bits[10];
/* The first entry of each code book, in LSP_UNIT_HZ. */
extern const uint8_t codec2_lsp_first[10];
/* The step of each code book, in LSP_UNIT_HZ. */
extern const uint8_t codec2_lsp_step[10];

#endif
