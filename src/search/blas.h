// The linear algebra that searches and networks take from OpenBLAS.
//
// The library is loaded on first use, so that a program that needs none of it starts at once and
// reserves no memory for it. Each call runs on the caller's thread alone, and any number of
// threads may call at once.
#ifndef TW_SEARCH_BLAS_H
#define TW_SEARCH_BLAS_H

#include <tilewright/base.h>

// Loads OpenBLAS, once in the life of the process. It must succeed before tw_blas_multiply.
tw_status tw_blas_load(tw_error *error);

// The version and the kernels in use, as OpenBLAS words them; "" if it cannot be loaded.
const char *tw_blas_description(void);

// Rows of floats, each `stride` after the one before. With `transposed`, they are the columns.
typedef struct tw_matrix {
    const float *values;
    int stride;
    bool transposed;
} tw_matrix;

// Sets `result` (rows by columns) to `left` (rows by depth) times `right` (depth by columns), or
// adds that product to it.
typedef struct tw_product {
    int rows, columns, depth;
    tw_matrix left, right;
    float *result;
    int result_stride;
    bool add;
} tw_product;

void tw_blas_multiply(const tw_product *product);

// The eigenvalues, ascending, of the symmetric `size` by `size` matrix. Row i of `matrix` becomes
// the unit eigenvector of `values[i]`. It loads OpenBLAS if need be.
tw_status tw_blas_eigen(int size, double *matrix, double *values, tw_error *error);

#endif
