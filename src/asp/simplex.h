// Finds x >= 0 with Ax <= b, or else rows that cannot hold together.
#ifndef TW_ASP_SIMPLEX_H
#define TW_ASP_SIMPLEX_H

#include "base/error.h"

typedef struct tw_simplex {
    int rows, columns;
    double *cells; // each row of A, followed by its b
    int *names;    // the variable of each column and then of each row: x first, then the slacks
    int failed_row;
} tw_simplex;

// All of A and b start at 0. Release `simplex` whatever the status.
tw_status tw_simplex_start(tw_simplex *simplex, int rows, int columns, tw_error *error);
void tw_simplex_release(tw_simplex *simplex);

static inline double *tw_simplex_row(const tw_simplex *simplex, int row) {
    return simplex->cells + (size_t)row * (size_t)(simplex->columns + 1);
}

// Whether there is a solution. It raises early columns first, and only as far as it must.
bool tw_simplex_solve(tw_simplex *simplex);
// After success: x[column], rounded up.
int tw_simplex_value(const tw_simplex *simplex, int column);
// After failure: whether `row` is one of those in conflict.
bool tw_simplex_blames(const tw_simplex *simplex, int row);

#endif
