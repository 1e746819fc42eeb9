// Counts of whole numbers, or of pairs of them, in a fixed number of bins that widen as needed.
// The bins depend only on the least and greatest values, so the order of adding does not matter.
#ifndef TW_PIPELINES_ANALYSIS_HISTOGRAM_H
#define TW_PIPELINES_ANALYSIS_HISTOGRAM_H

#include <tilewright/base.h>

#define TW_HISTOGRAM_CELLS 4096

// Value v falls in bin v >> shift, which is stored at that number modulo `bins`.
typedef struct tw_binning {
    uint32_t bins; // a power of two
    int shift;
    uint32_t least, greatest;
} tw_binning;

typedef struct tw_histogram {
    tw_binning x, y;
    uint64_t total;
    uint64_t counts[TW_HISTOGRAM_CELLS];
} tw_histogram;

// Bins for no values yet, each 1 << shift wide at least.
tw_binning tw_binning_start(uint32_t bins, int shift);
// Widens the bins until they hold `value` too.
void tw_binning_include(tw_binning *binning, uint32_t value);

// x.bins times y.bins is at most TW_HISTOGRAM_CELLS. For single numbers, give y one bin and add 0.
void tw_histogram_start(tw_histogram *histogram, tw_binning x, tw_binning y);
void tw_histogram_add(tw_histogram *histogram, uint32_t x, uint32_t y);
// Moves the counts to other bins, which must be as many, no narrower, and hold every value.
void tw_histogram_rebin(tw_histogram *histogram, tw_binning x, tw_binning y);
// The count in a pair of bins, which are given by their numbers.
uint64_t tw_histogram_at(const tw_histogram *histogram, uint32_t x_bin, uint32_t y_bin);
// The x that `share` of single numbers lie below, interpolating between ranks as NumPy does.
double tw_histogram_quantile(const tw_histogram *histogram, double share);

#endif
