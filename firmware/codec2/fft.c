/* Radix 4, decimation in time. */
#include "stages.h"

/* A four-point inverse DFT. Volatile keeps the loads and stores in this order, in which eight registers are enough. */
INLINE void butterfly(volatile complex32 *a, volatile complex32 *b, volatile complex32 *c, volatile complex32 *d) {
    int32_t first = b->re, second = d->re, odd_sum = first + second, odd_re = first - second;
    first = a->re, second = c->re;
    int32_t even_re = first - second, even_sum = first + second;
    a->re = even_sum + odd_sum;
    c->re = even_sum - odd_sum;
    first = b->im, second = d->im;
    int32_t odd_im = first - second;
    odd_sum = first + second;
    b->re = even_re - odd_im;
    d->re = even_re + odd_im;
    first = a->im, second = c->im;
    int32_t even_im = first - second;
    even_sum = first + second;
    a->im = even_sum + odd_sum;
    c->im = even_sum - odd_sum;
    b->im = even_im + odd_re;
    d->im = even_im - odd_re;
}

INLINE void butterflies(complex32 *z, int span) {
    for (const complex32 *end = z + BINS; z < end; z += 3 * span) {
        for (int k = 0; k < span; k++, z++) butterfly(z, z + span, z + 2 * span, z + 3 * span);
    }
}

KERNEL void butterflies_of_1(complex32 *z) { butterflies(z, 1); }
KERNEL void butterflies_of_4(complex32 *z) { butterflies(z, 4); }
KERNEL void butterflies_of_16(complex32 *z) { butterflies(z, 16); }

/* Each turns the points that share a twiddle factor, which lie `stride` apart. Rounding down is cheaper, but its bias
 * adds up at time zero, and after the first pass there would be too much of it. */
KERNEL void twiddle_of_4(complex32 *z, int stride, int32_t cosine, int32_t sine) {
#pragma GCC unroll 16
    for (int i = 0; i < 16; i++, z += stride) *z = rotate(*z, (complex32){cosine, sine});
}

KERNEL void twiddle_of_16(complex32 *z, int stride, int32_t cosine, int32_t sine) {
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++, z += stride) *z = rotate_down(*z, (complex32){cosine, sine});
}

/* Prepares transforms of `span` points to be joined, four at a time. */
INLINE void twiddles(complex32 *z, int span, void twiddle(complex32 *, int, int32_t, int32_t)) {
    for (int leg = 1; leg < 4; leg++) {
        for (int k = 1; k < span; k++) {
            complex32 by = phasor_of_step((unsigned)(leg * k * (DFT_SIZE / 4 / span)));
            twiddle(z + leg * span + k, 4 * span, by.re, by.im);
        }
    }
}

/* The last pass, for one output: a polynomial in that output's phasor, by Horner's rule from the last leg back. */
KERNEL void last_pass(const complex32 *leg, int stride, const int16_t *sine, complex32 *output) {
    complex32 sum = *leg, by = {sine[DFT_SIZE / 4], sine[0]};
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        leg -= stride;
        sum = rotate_down(sum, by);
        sum = (complex32){sum.re + leg->re, sum.im + leg->im};
    }
    *output = sum;
}

void codec2_inverse_fft(complex32 z[BINS], complex32 output[2 * FFT_REACH]) {
    butterflies_of_1(z);
    twiddles(z, 4, twiddle_of_4);
    butterflies_of_4(z);
    twiddles(z, 16, twiddle_of_16);
    butterflies_of_16(z);
    for (int n = -FFT_REACH; n < 0; n++) last_pass(z + BINS + n, BINS / 4, codec2_sine + DFT_SIZE + 2 * n, output++);
    for (int n = 0; n < FFT_REACH; n++) last_pass(z + 3 * BINS / 4 + n, BINS / 4, codec2_sine + 2 * n, output++);
}
