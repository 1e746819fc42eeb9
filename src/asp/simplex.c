// The dual simplex method with no objective. Bland's least-index rule makes it end, and the row
// that it cannot mend shows which rows are in conflict.
#include "asp/simplex.h"

#include "base/memory.h"
#include <math.h>

#define TOLERANCE 1e-7
#define MAX_PIVOTS 100000 // in case rounding defeats Bland's rule

tw_status tw_simplex_start(tw_simplex *simplex, int rows, int columns, tw_error *error) {
    *simplex = (tw_simplex){.rows = rows, .columns = columns};
    simplex->cells = tw_allocate(NULL, (size_t)rows * (size_t)(columns + 1), sizeof(double));
    simplex->names = tw_allocate(NULL, (size_t)rows + (size_t)columns, sizeof(int));
    if (!simplex->cells || !simplex->names) {
        return tw_fail_memory(error);
    }
    for (int i = 0; i < rows + columns; i++) {
        simplex->names[i] = i;
    }
    return TW_OK;
}

void tw_simplex_release(tw_simplex *simplex) {
    tw_release(NULL, simplex->cells);
    tw_release(NULL, simplex->names);
}

static void pivot(tw_simplex *simplex, int row, int column) {
    double *leaving = tw_simplex_row(simplex, row);
    double divisor = leaving[column];
    leaving[column] = 1;
    for (int j = 0; j <= simplex->columns; j++) {
        leaving[j] /= divisor;
    }
    for (int i = 0; i < simplex->rows; i++) {
        double *other = tw_simplex_row(simplex, i);
        double factor = other[column];
        if (i == row || factor == 0) {
            continue;
        }
        other[column] = 0;
        for (int j = 0; j <= simplex->columns; j++) {
            other[j] -= factor * leaving[j];
        }
    }
    int name = simplex->names[column];
    simplex->names[column] = simplex->names[simplex->columns + row];
    simplex->names[simplex->columns + row] = name;
}

// Among `count` values that lie `stride` apart, the negative one with the least name, or -1.
static int first_negative(const double *values, int stride, const int *names, int count) {
    int best = -1;
    for (int i = 0; i < count; i++) {
        if (values[(size_t)i * (size_t)stride] < -TOLERANCE &&
            (best < 0 || names[i] < names[best])) {
            best = i;
        }
    }
    return best;
}

bool tw_simplex_solve(tw_simplex *simplex) {
    int columns = simplex->columns;
    for (int pivots = 0; pivots < MAX_PIVOTS; pivots++) {
        int row = first_negative(simplex->cells + columns, columns + 1, simplex->names + columns,
                                 simplex->rows);
        if (row < 0) {
            break;
        }
        int column = first_negative(tw_simplex_row(simplex, row), 1, simplex->names, columns);
        if (column < 0) {
            simplex->failed_row = row;
            return false;
        }
        pivot(simplex, row, column);
    }
    return true;
}

int tw_simplex_value(const tw_simplex *simplex, int column) {
    for (int row = 0; row < simplex->rows; row++) {
        if (simplex->names[simplex->columns + row] == column) {
            double value = tw_simplex_row(simplex, row)[simplex->columns];
            return (int)fmin(fmax(ceil(value - TOLERANCE), 0), 1e6);
        }
    }
    return 0;
}

bool tw_simplex_blames(const tw_simplex *simplex, int row) {
    int slack = simplex->columns + row;
    const double *failed = tw_simplex_row(simplex, simplex->failed_row);
    for (int column = 0; column < simplex->columns; column++) {
        if (simplex->names[column] == slack) {
            return failed[column] > TOLERANCE;
        }
    }
    return simplex->names[simplex->columns + simplex->failed_row] == slack;
}
