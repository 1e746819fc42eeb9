#include "neural/kernels.h"

#include "search/parallel.h"

// Each piece makes OpenBLAS pack one of the matrices again, so few and large pieces are best.
#define PIECE_MULTIPLICATIONS ((size_t)1 << 24)
#define MAX_PIECES 4

TW_VECTORIZED static void fill(float *values, size_t count, float value) {
    for (size_t i = 0; i < count; i++) {
        values[i] = value;
    }
}

TW_VECTORIZED static void add_rows(float *restrict sums, const float *restrict rows, size_t count,
                                   size_t width) {
    for (size_t row = 0; row < count; row++) {
        for (size_t i = 0; i < width; i++) {
            sums[i] += rows[row * width + i];
        }
    }
}

void tw_floats_fill(float *values, size_t count, float value) {
    fill(values, count, value);
}

void tw_floats_add(float *restrict sums, const float *restrict values, size_t count) {
    add_rows(sums, values, 1, count);
}

void tw_rows_fill(float *restrict rows, size_t count, const float *restrict row, size_t width) {
    for (size_t i = 0; i < count; i++) {
        memcpy(rows + i * width, row, width * sizeof *row);
    }
}

void tw_rows_sum(float *restrict sums, const float *restrict rows, size_t count, size_t width) {
    add_rows(sums, rows, count, width);
}

typedef struct spread_job {
    tw_piece_fn *run;
    void *user;
} spread_job;

static tw_status run_piece(uint64_t index, int worker, void *user, tw_error *error) {
    (void)worker;
    (void)error;
    const spread_job *job = user;
    job->run((int)index, job->user);
    return TW_OK;
}

void tw_spread(int threads, int count, tw_piece_fn *run, void *user) {
    spread_job job = {run, user};
    // With jobs that cannot fail, tw_parallel_for fails only before it has started any.
    if (threads > 1 && count > 1 &&
        tw_parallel_for(threads, (uint64_t)count, run_piece, &job, NULL) == TW_OK) {
        return;
    }
    for (int piece = 0; piece < count; piece++) {
        run(piece, user);
    }
}

int tw_pieces_for(size_t multiplications) {
    int pieces = 1;
    while (pieces < MAX_PIECES && multiplications >= 2 * (size_t)pieces * PIECE_MULTIPLICATIONS) {
        pieces *= 2;
    }
    return pieces;
}

typedef struct split_product {
    tw_product whole;
    int pieces;
} split_product;

static void multiply_piece(int piece, void *user) {
    const split_product *split = user;
    tw_product part = split->whole;
    bool by_rows = part.rows >= part.columns;
    int *extent = by_rows ? &part.rows : &part.columns;
    size_t first = (size_t)tw_piece_start(*extent, piece, split->pieces);
    *extent = tw_piece_start(*extent, piece + 1, split->pieces) - (int)first;
    if (by_rows) {
        part.left.values += first * (part.left.transposed ? 1 : (size_t)part.left.stride);
        part.result += first * (size_t)part.result_stride;
    } else {
        part.right.values += first * (part.right.transposed ? (size_t)part.right.stride : 1);
        part.result += first;
    }
    tw_blas_multiply(&part);
}

void tw_multiply(int threads, tw_product product) {
    size_t work = (size_t)product.rows * (size_t)product.columns * (size_t)product.depth;
    split_product split = {product, tw_pieces_for(work)};
    tw_spread(threads, split.pieces, multiply_piece, &split);
}
