/* The spectrum of the LPC filter, without the FFT that usually makes it.
 *
 * The odd and the even LSPs each make a symmetric polynomial, whose spectrum is real: a series of five cosines. Apart
 * from a delay of 5.5 samples, A(ω) is the first series times cos(ω/2), plus j times the second times sin(ω/2). Both
 * parts are so smooth that every eighth bin is enough, even at the sharpest formant, and interpolation gives the rest.
 */
#include "stages.h"

enum { ORDER = CODEC2_LSP_COUNT / 2, STRIDE = DFT_SIZE / COARSE_STEPS };

/* cos(2π·step / 512), Q30. */
static int32_t cosine_of_step(int step) {
    unsigned folded = (unsigned)step % DFT_SIZE;
    if (folded > DFT_SIZE / 2) folded = DFT_SIZE - folded;
    return folded > DFT_SIZE / 4 ? -codec2_cosine[DFT_SIZE / 2 - folded] : codec2_cosine[folded];
}

/* The cosine of Q30 turns, from the nearest step by Taylor's series. */
static int32_t cosine(int32_t turns) {
    enum { STEP_Q30 = 1 << 21, HALF_PI_Q30 = 1686629713 };
    int step = (turns + STEP_Q30 / 2) >> 21;
    int32_t radians = multiply_q30((turns - step * STEP_Q30) * 4, HALF_PI_Q30);
    int32_t near = cosine_of_step(step), sine = cosine_of_step(step - DFT_SIZE / 4);
    return near - multiply_q30(radians, sine + multiply_q30(radians / 2, near));
}

/* The first half of the symmetric polynomial Π(1 − 2·root·z⁻¹ + z⁻²) over every other root, Q22. */
KERNEL void expand(const int32_t *roots, int32_t half[ORDER + 1]) {
    half[0] = 1 << 22;
    for (int n = 1; n <= ORDER; n++, roots += 2) {
        half[n] = n > 1 ? half[n - 2] : 0;
        for (int i = n; i > 0; i--) half[i] += (i > 1 ? half[i - 2] : 0) - multiply_q30(2 * half[i - 1], *roots);
    }
}

/* One part of A at a bin and at its mirror image about 2 kHz, where the odd cosines change sign. */
KERNEL void find_part(const int32_t *half, const int32_t *factors, int32_t *low, int32_t *high) {
    int32_t even = half[5] / 2 + multiply_q30(half[3], factors[2]) + multiply_q30(half[1], factors[4]);
    int32_t odd = (factors[5] >> 8) + multiply_q30(half[4], factors[1]) + multiply_q30(half[2], factors[3]);
    *low = multiply_q30(even + odd, factors[0]) >> 1;
    *high = multiply_q30(even - odd, factors[6]) >> 1;
}

static void find_coarse_spectrum(const int32_t *odd, const int32_t *even, complex32 *lpc) {
    for (unsigned step = 0; step <= BINS / 2 / STRIDE; step++) {
        unsigned bin = step * STRIDE;
        int32_t half_cosine = codec2_cosine[bin / 2], half_sine = codec2_cosine[DFT_SIZE / 4 - bin / 2];
        /* The five cosines, between the weights of the bin and of its image. */
        int32_t factors[ORDER + 2];
#pragma GCC unroll 5
        for (unsigned i = 1; i <= ORDER; i++) factors[i] = codec2_coarse_cosine[step * i % COARSE_STEPS];
        factors[0] = half_cosine;
        factors[ORDER + 1] = half_sine;
        find_part(odd, factors, &lpc[bin].re, &lpc[BINS - bin].re);
        factors[0] = half_sine;
        factors[ORDER + 1] = half_cosine;
        find_part(even, factors, &lpc[bin].im, &lpc[BINS - bin].im);
    }
}

/* The real part is even about 0 Hz and odd about 4 kHz, and the imaginary part the other way round. */
KERNEL void mirror(complex32 *lpc, int stride, int count) {
    for (int k = stride; count > 0; count--, k += stride) {
        lpc[-k] = (complex32){lpc[k].re, -lpc[k].im};
        lpc[BINS + k] = (complex32){-lpc[BINS - k].re, lpc[BINS - k].im};
    }
}

/* Each of these fills in the bin halfway between each two that are known. The first two lean a little beyond Lagrange's
 * weights, towards the highest cosines, which leaves a third of the error. Volatile stops GCC from keeping values for
 * the next turn of a loop, in registers that it does not have. */
KERNEL void halve_stride_of_8(complex32 *lpc) {
    mirror(lpc, 8, 2);
    for (volatile complex32 *z = lpc - 16; z < lpc + BINS - 16; z += 8) {
        z[20].re = midpoint6(z[16].re + z[24].re, z[8].re + z[32].re, z[0].re + z[40].re, LAGRANGE_WEIGHT + 1);
        z[20].im = midpoint6(z[16].im + z[24].im, z[8].im + z[32].im, z[0].im + z[40].im, LAGRANGE_WEIGHT + 1);
    }
}

INLINE int32_t leaning_midpoint4(int32_t inner, int32_t outer) {
    return midpoint4(inner, outer - ((inner - outer) >> 7));
}

KERNEL void halve_stride_of_4(complex32 *lpc) {
    mirror(lpc, 4, 1);
    for (volatile complex32 *z = lpc - 4; z < lpc + BINS - 4; z += 4) {
        z[6].re = leaning_midpoint4(z[4].re + z[8].re, z[0].re + z[12].re);
        z[6].im = leaning_midpoint4(z[4].im + z[8].im, z[0].im + z[12].im);
    }
}

KERNEL void halve_stride_of_2(complex32 *lpc) {
    mirror(lpc, 2, 1);
    for (volatile complex32 *z = lpc - 2; z < lpc + BINS - 2; z += 4) {
        int32_t left = z[2].re, middle = z[4].re, right = z[6].re;
        z[3].re = midpoint4(left + middle, z[0].re + right);
        z[5].re = midpoint4(middle + right, left + z[8].re);
        left = z[2].im, middle = z[4].im, right = z[6].im;
        z[3].im = midpoint4(left + middle, z[0].im + right);
        z[5].im = midpoint4(middle + right, left + z[8].im);
    }
}

void codec2_find_envelope(const int32_t lsps[CODEC2_LSP_COUNT], codec2_envelope *envelope) {
    int32_t roots[CODEC2_LSP_COUNT], odd[ORDER + 1], even[ORDER + 1];
    for (int k = 0; k < CODEC2_LSP_COUNT; k++) roots[k] = cosine(lsps[k]);
    expand(roots, odd);
    expand(roots + 1, even);

    complex32 *lpc = envelope->lpc + BIN_MARGIN;
    find_coarse_spectrum(odd, even, lpc);
    halve_stride_of_8(lpc);
    halve_stride_of_4(lpc);
    halve_stride_of_2(lpc);

    int32_t taps[TAPS];
    taps[0] = odd[0];
    for (int i = 1; i <= ORDER; i++) {
        int32_t symmetric = (odd[i] + odd[i - 1]) / 2, antisymmetric = (even[i] - even[i - 1]) / 2;
        taps[i] = symmetric + antisymmetric;
        taps[TAPS - i] = symmetric - antisymmetric;
    }
    codec2_post_filter(taps, envelope);
}
