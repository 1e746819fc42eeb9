#include "pipelines/analysis/analysis.h"

#include "base/error.h"
#include "base/memory.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FRACTION_BITS 30
#define FINEST_RANGE_BITS 8 // a heat map's bins are at least 1/256 wide

const tw_metric_style tw_metric_styles[TW_METRIC_COUNT] = {
    [TW_METRIC_OPEN_SHARE] = {"open share", true},
    [TW_METRIC_OPEN_AREAS] = {"open areas", false},
    [TW_METRIC_LARGEST_AREA] = {"largest area", false},
    [TW_METRIC_ISOLATED_ELEMENTS] = {"isolated elements", false},
    [TW_METRIC_ENTROPY] = {"entropy", true},
    [TW_METRIC_LONGEST_PATH] = {"longest path", false},
    [TW_METRIC_DEAD_ENDS] = {"dead ends", false},
};

const tw_range_axes tw_ranges[TW_RANGE_COUNT] = {
    {TW_METRIC_OPEN_SHARE, TW_METRIC_ISOLATED_ELEMENTS},
    {TW_METRIC_LONGEST_PATH, TW_METRIC_DEAD_ENDS},
};

double tw_metric_unit(tw_metric metric) {
    return tw_metric_styles[metric].is_fraction ? 1.0 / (1 << FRACTION_BITS) : 1;
}

static uint32_t in_units(const tw_level_record *record, tw_metric metric) {
    return (uint32_t)(record->metrics[metric] / tw_metric_unit(metric));
}

static tw_binning range_binning(tw_metric metric) {
    int shift = tw_metric_styles[metric].is_fraction ? FRACTION_BITS - FINEST_RANGE_BITS : 0;
    return tw_binning_start(TW_RANGE_BINS, shift);
}

// Entities are known before any level is, but only a level can say which are open by default.
static tw_status find_open_entities(const tw_program *program, tw_entity_set *open,
                                    tw_error *error) {
    tw_level *level = NULL;
    tw_status status = tw_level_create(1, 1, NULL, &level, error);
    for (int entity = 0; status == TW_OK && entity < tw_program_entity_count(program); entity++) {
        status = tw_level_add_entity(level, tw_program_entity_name(program, entity),
                                     TW_GLYPH_DEFAULT, TW_COLOR_DEFAULT, error);
    }
    if (status == TW_OK) {
        *open = tw_level_open_entities(level);
    }
    tw_level_destroy(level);
    return status;
}

tw_status tw_analysis_start(const tw_program *program, const tw_analysis_options *options,
                            tw_analysis **analysis, tw_error *error) {
    tw_entity_set open = {{0}};
    if (options->open) {
        open = *options->open;
    } else {
        TW_TRY(find_open_entities(program, &open, error));
    }
    const char *name = options->name ? options->name : "script";
    size_t name_size = strlen(name) + 1;
    tw_analysis *made = tw_allocate(NULL, 1, sizeof *made + name_size);
    if (!made) {
        return tw_fail_memory(error);
    }
    made->program = program;
    made->name = memcpy(made + 1, name, name_size);
    made->seed = options->seed;
    made->count = options->count;
    made->width = options->width;
    made->height = options->height;
    made->entity_count = tw_program_entity_count(program);
    made->open = open;
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        tw_histogram_start(&made->totals[metric].histogram, tw_binning_start(TW_HISTOGRAM_CELLS, 0),
                           tw_binning_start(1, 0));
    }
    for (int range = 0; range < TW_RANGE_COUNT; range++) {
        tw_histogram_start(&made->ranges[range], range_binning(tw_ranges[range].x),
                           range_binning(tw_ranges[range].y));
    }
    *analysis = made;
    return TW_OK;
}

void tw_analysis_destroy(tw_analysis *analysis) {
    tw_release(NULL, analysis);
}

static void add_metric(tw_metric_totals *totals, const tw_level_record *record, tw_metric metric) {
    tw_histogram_add(&totals->histogram, in_units(record, metric), 0);
    uint64_t count = totals->histogram.total;
    double value = record->metrics[metric];
    tw_distribution *distribution = &totals->distribution;
    if (count == 1 || value < distribution->min) {
        distribution->min = value;
        distribution->min_seed = record->seed;
    }
    if (count == 1 || value > distribution->max) {
        distribution->max = value;
        distribution->max_seed = record->seed;
    }
    // Welford's method, which loses no precision over many levels.
    double deviation = value - distribution->mean;
    distribution->mean += deviation / (double)count;
    totals->squared_deviations += deviation * (value - distribution->mean);
}

void tw_analysis_add(tw_analysis *analysis, const tw_level_record *record, const int *counts) {
    if (analysis->levels < TW_DISTINCT_LEVELS) {
        analysis->hashes[analysis->levels] = record->hash;
    }
    if (analysis->levels < TW_TYPICAL_POOL) {
        analysis->pool[analysis->levels] = *record;
    }
    analysis->levels++;
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        add_metric(&analysis->totals[metric], record, (tw_metric)metric);
    }
    for (int range = 0; range < TW_RANGE_COUNT; range++) {
        tw_histogram_add(&analysis->ranges[range], in_units(record, tw_ranges[range].x),
                         in_units(record, tw_ranges[range].y));
    }
    double tiles = (double)record->width * record->height;
    for (int entity = -1; entity < analysis->entity_count; entity++) {
        analysis->share_sums[entity + 1] += counts[entity] / tiles;
    }
    if (!isnan(record->difference)) {
        analysis->difference_sum += record->difference;
        analysis->pairs++;
    }
}

static double quantile(const tw_metric_totals *totals, tw_metric metric, double share) {
    double value = tw_histogram_quantile(&totals->histogram, share) * tw_metric_unit(metric);
    return fmin(fmax(value, totals->distribution.min), totals->distribution.max);
}

static int compare_hashes(const void *first, const void *second) {
    uint64_t left = *(const uint64_t *)first;
    uint64_t right = *(const uint64_t *)second;
    return (left > right) - (left < right);
}

static double find_distinct_share(tw_analysis *analysis) {
    size_t count = analysis->levels < TW_DISTINCT_LEVELS ? analysis->levels : TW_DISTINCT_LEVELS;
    qsort(analysis->hashes, count, sizeof(uint64_t), compare_hashes);
    size_t distinct = 1;
    for (size_t index = 1; index < count; index++) {
        distinct += analysis->hashes[index] != analysis->hashes[index - 1];
    }
    return (double)distinct / (double)count;
}

// How far a level is from the medians, in standard deviations, squared.
static double oddness(const tw_analysis *analysis, const tw_level_record *record) {
    double sum = 0;
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        const tw_distribution *distribution = &analysis->totals[metric].distribution;
        if (distribution->sd > 0) {
            double distance = (record->metrics[metric] - distribution->median) / distribution->sd;
            sum += distance * distance;
        }
    }
    return sum;
}

// Takes the most typical levels out of the pool.
static void choose_typical(tw_analysis *analysis) {
    tw_level_record *pool = analysis->pool;
    int size = analysis->levels < TW_TYPICAL_POOL ? (int)analysis->levels : TW_TYPICAL_POOL;
    analysis->typical_count = size < TW_TYPICAL_COUNT ? size : TW_TYPICAL_COUNT;
    for (int rank = 0; rank < analysis->typical_count; rank++) {
        int best = rank;
        for (int index = rank + 1; index < size; index++) {
            if (oddness(analysis, &pool[index]) < oddness(analysis, &pool[best])) {
                best = index;
            }
        }
        analysis->typical_seeds[rank] = pool[best].seed;
        pool[best] = pool[rank];
    }
}

void tw_analysis_finish(tw_analysis *analysis) {
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        tw_metric_totals *totals = &analysis->totals[metric];
        tw_distribution *distribution = &totals->distribution;
        if (analysis->levels > 1) {
            distribution->sd = sqrt(totals->squared_deviations / (double)(analysis->levels - 1));
        }
        distribution->lower_quartile = quantile(totals, (tw_metric)metric, 0.25);
        distribution->median = quantile(totals, (tw_metric)metric, 0.5);
        distribution->upper_quartile = quantile(totals, (tw_metric)metric, 0.75);
    }
    analysis->distinct_share = find_distinct_share(analysis);
    choose_typical(analysis);
}

const char *tw_analysis_entity_name(const tw_analysis *analysis, int entity) {
    return entity < 0 ? "unknown" : tw_program_entity_name(analysis->program, entity);
}

uint64_t tw_analysis_level_count(const tw_analysis *analysis) {
    return analysis->levels;
}

tw_distribution tw_analysis_metric(const tw_analysis *analysis, tw_metric metric) {
    return tw_metric_name(metric) ? analysis->totals[metric].distribution : (tw_distribution){0};
}

double tw_analysis_share(const tw_analysis *analysis, int entity) {
    if (entity < -1 || entity >= analysis->entity_count) {
        return 0;
    }
    return analysis->share_sums[entity + 1] / (double)analysis->levels;
}

double tw_analysis_difference(const tw_analysis *analysis) {
    return analysis->pairs > 0 ? analysis->difference_sum / (double)analysis->pairs : NAN;
}

double tw_analysis_distinct_share(const tw_analysis *analysis) {
    return analysis->distinct_share;
}
