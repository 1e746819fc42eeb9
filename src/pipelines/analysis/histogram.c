#include "pipelines/analysis/histogram.h"

#include <string.h>

tw_binning tw_binning_start(uint32_t bins, int shift) {
    return (tw_binning){bins, shift, UINT32_MAX, 0};
}

static uint32_t first_bin(const tw_binning *binning) {
    return binning->least >> binning->shift;
}

static uint32_t last_bin(const tw_binning *binning) {
    return binning->greatest >> binning->shift;
}

void tw_binning_include(tw_binning *binning, uint32_t value) {
    binning->least = value < binning->least ? value : binning->least;
    binning->greatest = value > binning->greatest ? value : binning->greatest;
    while (last_bin(binning) - first_bin(binning) >= binning->bins) {
        binning->shift++;
    }
}

void tw_histogram_start(tw_histogram *histogram, tw_binning x, tw_binning y) {
    memset(histogram, 0, sizeof *histogram);
    histogram->x = x;
    histogram->y = y;
}

static uint32_t slot(const tw_histogram *histogram, uint32_t x_bin, uint32_t y_bin) {
    return (y_bin & (histogram->y.bins - 1)) * histogram->x.bins +
           (x_bin & (histogram->x.bins - 1));
}

uint64_t tw_histogram_at(const tw_histogram *histogram, uint32_t x_bin, uint32_t y_bin) {
    bool inside = x_bin >= first_bin(&histogram->x) && x_bin <= last_bin(&histogram->x) &&
                  y_bin >= first_bin(&histogram->y) && y_bin <= last_bin(&histogram->y);
    return inside ? histogram->counts[slot(histogram, x_bin, y_bin)] : 0;
}

void tw_histogram_rebin(tw_histogram *histogram, tw_binning x, tw_binning y) {
    int x_shift = x.shift - histogram->x.shift;
    int y_shift = y.shift - histogram->y.shift;
    if (x_shift > 0 || y_shift > 0) {
        uint64_t counts[TW_HISTOGRAM_CELLS] = {0};
        for (uint32_t row = first_bin(&histogram->y); row <= last_bin(&histogram->y); row++) {
            for (uint32_t bin = first_bin(&histogram->x); bin <= last_bin(&histogram->x); bin++) {
                counts[slot(histogram, bin >> x_shift, row >> y_shift)] +=
                    histogram->counts[slot(histogram, bin, row)];
            }
        }
        memcpy(histogram->counts, counts, sizeof counts);
    }
    histogram->x = x;
    histogram->y = y;
}

void tw_histogram_add(tw_histogram *histogram, uint32_t x, uint32_t y) {
    tw_binning columns = histogram->x;
    tw_binning rows = histogram->y;
    tw_binning_include(&columns, x);
    tw_binning_include(&rows, y);
    tw_histogram_rebin(histogram, columns, rows);
    histogram->counts[slot(histogram, x >> columns.shift, y >> rows.shift)]++;
    histogram->total++;
}

// The middle of the bin that holds the value of this rank, from 0.
static double value_of_rank(const tw_histogram *histogram, uint64_t rank) {
    const tw_binning *x = &histogram->x;
    uint32_t bin = first_bin(x);
    for (uint64_t below = 0; bin < last_bin(x); bin++) {
        below += tw_histogram_at(histogram, bin, 0);
        if (below > rank) {
            break;
        }
    }
    return (double)(bin << x->shift) + (double)((1U << x->shift) - 1) / 2;
}

double tw_histogram_quantile(const tw_histogram *histogram, double share) {
    double position = share * (double)(histogram->total - 1);
    uint64_t rank = (uint64_t)position;
    double lower = value_of_rank(histogram, rank);
    return lower + (position - (double)rank) * (value_of_rank(histogram, rank + 1) - lower);
}
