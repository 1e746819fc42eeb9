// Expressive range: what a script's levels are like, over many seeds.
#ifndef TILEWRIGHT_LAB_ANALYSIS_H
#define TILEWRIGHT_LAB_ANALYSIS_H

#include "../marahel.h"
#include "../metrics.h"

TW_BEGIN_DECLS

typedef struct tw_analysis tw_analysis;

// One level's figures, valid during the callback.
typedef struct tw_measured_level {
    uint64_t seed;
    int width, height;
    const double *metrics; // by tw_metric
    const int *counts;     // tiles by entity; counts[-1] is that of the unknown tiles
} tw_measured_level;

// Called in seed order, by one thread at a time. Anything but TW_OK ends the analysis.
typedef tw_status tw_measured_fn(const tw_measured_level *level, void *user, tw_error *error);

typedef struct tw_analysis_options {
    size_t struct_size;
    const char *name;          // what reports call the script
    uint64_t seed;             // the first; the others follow it
    uint64_t count;            // of seeds
    int width, height;         // 0 by 0 for the script's own sizes
    const tw_entity_set *open; // NULL for tw_level_open_entities
    tw_measured_fn *on_level;
    tw_warning_fn *on_warning;
    tw_progress_fn *on_progress;
    tw_cancel_fn *should_cancel; // polled by every thread
    void *user;                  // passed to the four callbacks
    int threads;                 // 0 for all cores; no result depends on it
} tw_analysis_options;

static inline tw_analysis_options tw_analysis_options_default(void) {
    tw_analysis_options options = {sizeof options, "script", 0,    1000, 0,    0, NULL,
                                   NULL,           NULL,     NULL, NULL, NULL, 0};
    return options;
}

// Generates and measures the levels, in memory that does not grow with their number. A seed that
// cannot meet `require` is counted and left out; if the first 20 all fail, so does the analysis.
// `program` must outlive the analysis.
TW_API tw_status tw_analysis_create(const tw_program *program, const tw_analysis_options *options,
                                    tw_analysis **analysis, tw_error *error);
TW_API void tw_analysis_destroy(tw_analysis *analysis);

typedef struct tw_distribution {
    double mean, sd;
    // The quartiles are exact for counts that span under 4096, else within 1/2048 of the span.
    double min, lower_quartile, median, upper_quartile, max;
    uint64_t min_seed, max_seed; // the first seeds to reach them
} tw_distribution;

TW_API uint64_t tw_analysis_level_count(const tw_analysis *analysis); // without the failed seeds
TW_API tw_distribution tw_analysis_metric(const tw_analysis *analysis, tw_metric metric);
TW_API double tw_analysis_share(const tw_analysis *analysis, int entity); // -1 for unknown
// The mean tw_level_difference of the first level and the second, the third and the fourth, and so
// on; NaN if there is no pair.
TW_API double tw_analysis_difference(const tw_analysis *analysis);
// Different levels over all levels, among the first 10,000.
TW_API double tw_analysis_distinct_share(const tw_analysis *analysis);

// Writes one self-contained HTML page that compares the analyses side by side. "-" is stdout.
TW_API tw_status tw_analysis_save_report(tw_analysis *const *analyses, size_t count,
                                         const char *path, tw_error *error);

TW_END_DECLS
#endif
