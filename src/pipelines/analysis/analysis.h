// The inside of tw_analysis: running totals of a fixed size, added to one level at a time.
#ifndef TW_PIPELINES_ANALYSIS_ANALYSIS_H
#define TW_PIPELINES_ANALYSIS_ANALYSIS_H

#include "pipelines/analysis/histogram.h"
#include <tilewright/lab/analysis.h>

#define TW_DISTINCT_LEVELS 10000 // whose hashes are kept
#define TW_TYPICAL_POOL 500      // levels that the typical ones are chosen from
#define TW_TYPICAL_COUNT 2
#define TW_RANGE_COUNT 2
#define TW_RANGE_BINS 64 // along each axis

// How a metric is shown.
typedef struct tw_metric_style {
    const char *label;
    bool is_fraction; // from 0 to 1, and not a count
} tw_metric_style;

// The two metrics of an expressive range plot.
typedef struct tw_range_axes {
    tw_metric x, y;
} tw_range_axes;

extern const tw_metric_style tw_metric_styles[TW_METRIC_COUNT];
extern const tw_range_axes tw_ranges[TW_RANGE_COUNT];

// What a histogram counts as 1, in the metric's own terms.
double tw_metric_unit(tw_metric metric);

typedef struct tw_level_record {
    uint64_t seed;
    uint64_t hash;
    double metrics[TW_METRIC_COUNT];
    double difference; // from the other level of its pair, on the second; else NaN
    int width, height; // 0 by 0 if the seed gave no level
} tw_level_record;

typedef struct tw_metric_totals {
    tw_distribution distribution; // its sd and quartiles are set by tw_analysis_finish
    double squared_deviations;
    tw_histogram histogram;
} tw_metric_totals;

struct tw_analysis {
    const tw_program *program;
    char *name;
    uint64_t seed, count;
    int width, height;
    int entity_count;
    tw_entity_set open;

    uint64_t levels;
    uint64_t first_failed_seed; // if levels < count
    tw_metric_totals totals[TW_METRIC_COUNT];
    tw_histogram ranges[TW_RANGE_COUNT];
    double share_sums[TW_MAX_ENTITIES + 1]; // unknown first
    double difference_sum;
    uint64_t pairs;
    uint64_t hashes[TW_DISTINCT_LEVELS];
    tw_level_record pool[TW_TYPICAL_POOL];

    double distinct_share;
    uint64_t typical_seeds[TW_TYPICAL_COUNT];
    int typical_count;
};

const char *tw_analysis_entity_name(const tw_analysis *analysis, int entity); // -1 is "unknown"

// An analysis of no levels yet.
tw_status tw_analysis_start(const tw_program *program, const tw_analysis_options *options,
                            tw_analysis **analysis, tw_error *error);
// `counts` is as in tw_measured_level.
void tw_analysis_add(tw_analysis *analysis, const tw_level_record *record, const int *counts);
// Call it once, after at least one level.
void tw_analysis_finish(tw_analysis *analysis);

#endif
