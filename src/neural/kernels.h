// The loops and products that layers are made of. Work is cut into pieces by its size alone, so
// that no result depends on the number of threads.
#ifndef TW_NEURAL_KERNELS_H
#define TW_NEURAL_KERNELS_H

#include "search/blas.h"

#include <string.h>

// Compiles a function for each width of vector, and picks one as the program loads. All give the
// same bits, since the compiler may neither fuse nor reorder sums.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define TW_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define TW_VECTORIZED
#endif

// e^x to float precision, in a form that vectorises. The clamp keeps results, and products of a
// few of them, clear of the subnormal numbers that processors are slow at.
static inline float tw_exp(float x) {
    x = x < -20 ? -20 : x;
    x = x > 20 ? 20 : x;
    // Adding 1.5 * 2^23 rounds to an integer, and leaves it in the low bits.
    float shifted = x * 1.44269504F + 12582912.0F;
    float twos = shifted - 12582912.0F;
    float rest = x - twos * 0.693359375F + twos * 2.12194440e-4F;
    float series = 1.0F / 120 + rest * (1.0F / 720);
    series = 1.0F / 24 + rest * series;
    series = 1.0F / 6 + rest * series;
    series = 1 + rest * (1 + rest * (0.5F + rest * series));
    uint32_t bits;
    memcpy(&bits, &shifted, sizeof bits);
    bits = (bits + 127) << 23;
    float power;
    memcpy(&power, &bits, sizeof power);
    return series * power;
}

static inline float tw_sigmoid(float x) {
    return 1 / (1 + tw_exp(-x));
}

static inline float tw_tanh(float x) {
    return 2 * tw_sigmoid(2 * x) - 1;
}

void tw_floats_fill(float *values, size_t count, float value);
void tw_floats_add(float *restrict sums, const float *restrict values, size_t count);
// Copies `row` into each of the rows.
void tw_rows_fill(float *restrict rows, size_t count, const float *restrict row, size_t width);
// Adds all the rows to `sums`.
void tw_rows_sum(float *restrict sums, const float *restrict rows, size_t count, size_t width);

// Runs pieces 0 to count - 1, which cannot fail, on up to `threads` threads.
typedef void tw_piece_fn(int piece, void *user);
void tw_spread(int threads, int count, tw_piece_fn *run, void *user);

// How many pieces a job of so many multiplications is worth.
int tw_pieces_for(size_t multiplications);

// Where piece number `piece` of `pieces` starts, among `count` items.
static inline int tw_piece_start(int count, int piece, int pieces) {
    return (int)((int64_t)count * piece / pieces);
}

// tw_blas_multiply, on up to `threads` threads.
void tw_multiply(int threads, tw_product product);

#endif
