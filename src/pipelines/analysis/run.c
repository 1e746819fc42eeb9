// Generates and measures levels in batches on every core, and adds them up in seed order.
#include "base/error.h"
#include "base/memory.h"
#include "pipelines/analysis/analysis.h"
#include "search/parallel.h"
#include <math.h>
#include <string.h>

#define MAX_BATCH 64
#define BATCHES_A_THREAD 16 // at least, so that the threads finish together and progress shows
#define HOPELESS_SEEDS 20
#define MAX_WARNINGS 16

typedef struct warning_list {
    tw_error items[MAX_WARNINGS];
    int count;
} warning_list;

typedef struct worker_state {
    const tw_analysis_options *options;
    tw_generator *generator;
    tw_meter *meter;
    tw_level_record records[MAX_BATCH];
    int counts[MAX_BATCH][TW_MAX_ENTITIES + 1]; // unknown first
    tw_error refusal;                           // of the batch's first seed that gave no level
    warning_list warnings;
} worker_state;

typedef struct analysis_run {
    const tw_analysis_options *options;
    tw_analysis *analysis;
    worker_state *workers;
    uint64_t batch; // even, so that no pair of levels is split
    tw_error refusal;
    warning_list warned;
} analysis_run;

// False if the list is full or has a warning from the same place, which another thread may word
// for another level.
static bool remember(warning_list *list, const tw_error *warning) {
    for (int index = 0; index < list->count; index++) {
        if (list->items[index].line == warning->line &&
            list->items[index].column == warning->column) {
            return false;
        }
    }
    if (list->count == MAX_WARNINGS) {
        return false;
    }
    list->items[list->count++] = *warning;
    return true;
}

static void hold_warning(const tw_error *warning, void *user) {
    worker_state *worker = user;
    remember(&worker->warnings, warning);
}

static bool is_cancelled(void *user) {
    const tw_analysis_options *options = ((worker_state *)user)->options;
    return options->should_cancel && options->should_cancel(options->user);
}

static tw_status prepare_worker(const analysis_run *run, worker_state *worker, tw_error *error) {
    worker->options = run->options;
    tw_generator_options generator_options = tw_generator_options_default();
    generator_options.on_warning = hold_warning;
    generator_options.should_cancel = is_cancelled;
    generator_options.user = worker;
    TW_TRY(
        tw_generator_create(run->analysis->program, &generator_options, &worker->generator, error));
    TW_TRY(
        tw_generator_set_size(worker->generator, run->options->width, run->options->height, error));
    tw_meter_options meter_options = tw_meter_options_default();
    meter_options.should_cancel = is_cancelled;
    meter_options.user = worker;
    return tw_meter_create(&meter_options, &worker->meter, error);
}

static int batch_size(const analysis_run *run, uint64_t batch) {
    uint64_t left = run->options->count - batch * run->batch;
    return (int)(left < run->batch ? left : run->batch);
}

static tw_status measure(const analysis_run *run, worker_state *worker, int slot,
                         const tw_level *level, tw_error *error) {
    tw_level_record *record = &worker->records[slot];
    record->width = tw_level_width(level);
    record->height = tw_level_height(level);
    record->hash = tw_level_hash(level);
    int counts[256];
    tw_level_count_tiles(level, counts);
    worker->counts[slot][0] = counts[TW_TILE_UNKNOWN];
    memcpy(&worker->counts[slot][1], counts, (size_t)run->analysis->entity_count * sizeof(int));
    TW_TRY(tw_meter_load(worker->meter, level, &run->analysis->open, error));
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        TW_TRY(tw_meter_measure(worker->meter, (tw_metric)metric, &record->metrics[metric], error));
    }
    return TW_OK;
}

// Fills the record in `slot`. `level` is set to NULL if the seed cannot meet `require`.
static tw_status examine(const analysis_run *run, worker_state *worker, uint64_t batch, int slot,
                         const tw_level **level, tw_error *error) {
    if (is_cancelled(worker)) {
        return tw_fail_cancelled(error);
    }
    uint64_t seed = run->options->seed + batch * run->batch + (uint64_t)slot;
    worker->records[slot] = (tw_level_record){.seed = seed, .difference = NAN};
    tw_error failure;
    tw_status status = tw_generator_run(worker->generator, seed, level, &failure);
    if (status == TW_OK) {
        return measure(run, worker, slot, *level, error);
    }
    *level = NULL;
    if (status == TW_ERROR_NO_RESULT) {
        if (worker->refusal.status == TW_OK) {
            worker->refusal = failure;
        }
        return TW_OK;
    }
    if (error) {
        *error = failure;
    }
    return status;
}

static tw_status examine_pair(const analysis_run *run, worker_state *worker, uint64_t batch,
                              int slot, tw_error *error) {
    const tw_level *level = NULL;
    TW_TRY(examine(run, worker, batch, slot, &level, error));
    if (slot + 1 == batch_size(run, batch)) {
        return TW_OK;
    }
    tw_level *first = NULL;
    if (level) {
        TW_TRY(tw_level_copy(level, &first, error));
    }
    tw_status status = examine(run, worker, batch, slot + 1, &level, error);
    if (status == TW_OK && first && level) {
        worker->records[slot + 1].difference = tw_level_difference(first, level);
    }
    tw_level_destroy(first);
    return status;
}

static tw_status examine_batch(uint64_t batch, int thread, void *user, tw_error *error) {
    const analysis_run *run = user;
    worker_state *worker = &run->workers[thread];
    if (!worker->meter) {
        TW_TRY(prepare_worker(run, worker, error));
    }
    worker->refusal.status = TW_OK;
    for (int slot = 0; slot < batch_size(run, batch); slot += 2) {
        TW_TRY(examine_pair(run, worker, batch, slot, error));
    }
    return TW_OK;
}

static tw_status collect_refusal(analysis_run *run, const worker_state *worker, uint64_t seed,
                                 tw_error *error) {
    if (run->refusal.status == TW_OK) {
        run->refusal = worker->refusal;
        run->analysis->first_failed_seed = seed;
    }
    uint64_t tried = seed - run->options->seed + 1;
    if (run->analysis->levels > 0 || (tried < HOPELESS_SEEDS && tried < run->options->count)) {
        return TW_OK;
    }
    if (error) {
        *error = run->refusal;
    }
    return TW_ERROR_NO_RESULT;
}

static tw_status collect_batch(uint64_t batch, int thread, void *user, tw_error *error) {
    analysis_run *run = user;
    const tw_analysis_options *options = run->options;
    worker_state *worker = &run->workers[thread];
    for (int index = 0; index < worker->warnings.count; index++) {
        if (remember(&run->warned, &worker->warnings.items[index]) && options->on_warning) {
            options->on_warning(&worker->warnings.items[index], options->user);
        }
    }
    worker->warnings.count = 0;
    int size = batch_size(run, batch);
    for (int slot = 0; slot < size; slot++) {
        const tw_level_record *record = &worker->records[slot];
        if (record->width == 0) {
            TW_TRY(collect_refusal(run, worker, record->seed, error));
            continue;
        }
        tw_measured_level level = {record->seed, record->width, record->height, record->metrics,
                                   &worker->counts[slot][1]};
        tw_analysis_add(run->analysis, record, level.counts);
        if (options->on_level) {
            TW_TRY(options->on_level(&level, options->user, error));
        }
    }
    if (options->on_progress) {
        options->on_progress(batch * run->batch + (uint64_t)size, options->count, options->user);
    }
    return TW_OK;
}

static tw_status run_batches(const tw_analysis_options *options, tw_analysis *analysis,
                             tw_error *error) {
    int threads = tw_parallel_threads(options->threads);
    uint64_t pairs = options->count / (2 * (uint64_t)threads * BATCHES_A_THREAD);
    analysis_run run = {.options = options, .analysis = analysis};
    run.batch = pairs < 1 ? 2 : pairs > MAX_BATCH / 2 ? MAX_BATCH : 2 * pairs;
    run.workers = tw_allocate(NULL, (size_t)threads, sizeof *run.workers);
    if (!run.workers) {
        return tw_fail_memory(error);
    }
    uint64_t batches = (options->count - 1) / run.batch + 1;
    tw_status status =
        tw_parallel_ordered(threads, batches, examine_batch, collect_batch, &run, error);
    for (int thread = 0; thread < threads; thread++) {
        tw_generator_destroy(run.workers[thread].generator);
        tw_meter_destroy(run.workers[thread].meter);
    }
    tw_release(NULL, run.workers);
    return status;
}

tw_status tw_analysis_create(const tw_program *program, const tw_analysis_options *options,
                             tw_analysis **analysis, tw_error *error) {
    *analysis = NULL;
    tw_analysis_options settings = tw_analysis_options_default();
    TW_TRY(tw_options_load(&settings, options, error));
    if (settings.count == 0) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "an analysis needs a count of at least 1");
    }
    tw_analysis *made = NULL;
    TW_TRY(tw_analysis_start(program, &settings, &made, error));
    tw_status status = run_batches(&settings, made, error);
    if (status != TW_OK) {
        tw_analysis_destroy(made);
        return status;
    }
    tw_analysis_finish(made);
    *analysis = made;
    return TW_OK;
}
