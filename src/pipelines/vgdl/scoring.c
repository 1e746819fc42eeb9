// Each level of each rule set is a job of its own, so that even a small population fills many
// cores.
#include "pipelines/vgdl/experiment.h"

#include "level/formats.h"
#include <math.h>

typedef struct batch {
    tw_experiment *experiment;
    tw_individual *individuals;
    int levels;
    uint64_t first_seed;
    tw_race race;
    bool *is_out;   // by individual
    int from, step; // the levels of this round
} batch;

static void pack_sample(uint64_t seed, const tw_fitness *fitness, const tw_level *level,
                        tw_buffer *out) {
    double numbers[] = {fitness->difference, fitness->mcts_score, fitness->random_score,
                        fitness->mcts_win_rate, fitness->random_win_rate};
    tw_buffer text = {0};
    if (level) {
        tw_level_to_text(level, &text);
    }
    tw_pack_integer(out, seed);
    tw_pack_numbers(out, numbers, TW_COUNT(numbers));
    tw_pack_bytes(out, text.data ? text.data : "", text.length);
    out->failed |= text.failed;
    tw_buffer_release(&text);
}

bool tw_sample_next(tw_unpacker *notes, tw_sample *sample) {
    double numbers[5];
    sample->seed = tw_unpack_integer(notes);
    tw_unpack_numbers(notes, numbers, TW_COUNT(numbers));
    sample->fitness = (tw_fitness){numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]};
    sample->text = tw_unpack_view(notes);
    return !notes->failed;
}

static tw_status judge_level(uint64_t index, int worker, void *user, tw_buffer *result,
                             tw_error *error) {
    (void)worker;
    const batch *work = user;
    uint64_t which = index / (uint64_t)work->step;
    if (work->is_out[which]) {
        return TW_OK;
    }
    tw_experiment *experiment = work->experiment;
    tw_asp_generator variant = *experiment->generator;
    variant.options.should_cancel = tw_search_cancelled;
    variant.options.user = &experiment->search;
    const tw_individual *individual = &work->individuals[which];
    TW_TRY(tw_genome_read(experiment->generator, &individual->genome, &variant.set, error));

    uint64_t seed = work->first_seed + which * (uint64_t)work->levels + (uint64_t)work->from +
                    index % (uint64_t)work->step;
    tw_level *level = NULL;
    tw_fitness fitness = {.difference = -TW_WIN_BONUS}; // for a level that cannot be made
    tw_status status = tw_asp_generator_run(&variant, seed, &level, NULL, error);
    if (status == TW_OK) {
        const tw_asp_evolve_options *options = &experiment->options;
        tw_fitness_options plays = {options->plays, options->iterations, options->max_ticks,
                                    tw_search_cancelled, &experiment->search};
        status = tw_fitness_measure(variant.analysis.game, level, &plays, seed, &fitness, error);
    } else if (status == TW_ERROR_NO_RESULT || status == TW_ERROR_LIMIT) {
        status = TW_OK;
    }
    pack_sample(seed, &fitness, level, result);
    tw_level_destroy(level);
    tw_release(NULL, variant.set.rules);
    return status == TW_OK ? tw_buffer_status(result, error) : status;
}

// Adds the individual's next level, unless it has already lost the race.
static tw_status add_sample(const batch *work, tw_individual *individual, int level,
                            const tw_buffer *result, bool *is_out, tw_error *error) {
    tw_unpacker in = tw_unpack_start(result);
    tw_sample sample;
    if (*is_out || !tw_sample_next(&in, &sample)) {
        return TW_OK;
    }
    individual->objectives[0] += sample.fitness.difference / work->levels;
    tw_buffer_add(&individual->notes, result->data, result->length);
    int left = work->levels - 1 - level;
    double hope = individual->objectives[0] + work->race.ceiling * left / work->levels;
    if (left > 0 && hope < work->race.cutoff) {
        individual->objectives[0] = hope;
        *is_out = true;
    }
    return tw_buffer_status(&individual->notes, error);
}

// One level a round saves most, and more at once keep more cores busy. The result is the same.
// Every rank must choose alike, and ranks may differ in their threads.
static int levels_a_round(const batch *work, int count) {
    const tw_search_options *options = &work->experiment->search.options;
    int ranks = tw_ranks_count(options->ranks);
    int step = ((ranks > 1 ? 4 * ranks : options->threads) + count - 1) / count;
    return step < work->levels && isfinite(work->race.cutoff) ? step : work->levels;
}

static tw_status run_rounds(batch *work, int count, tw_buffer *results, tw_error *error) {
    tw_search *search = &work->experiment->search;
    tw_search start = *search;
    uint64_t span = start.goal - start.done;
    uint64_t levels = (uint64_t)work->levels;
    for (work->step = levels_a_round(work, count); work->from < work->levels;
         work->from += work->step) {
        work->step =
            work->step < work->levels - work->from ? work->step : work->levels - work->from;
        tw_search_progress(search, start.done + span * (uint64_t)work->from / levels,
                           start.done + span * (uint64_t)(work->from + work->step) / levels,
                           start.total);
        int jobs = count * work->step;
        TW_TRY(tw_search_evaluate(search, (size_t)jobs, judge_level, work, results, error));
        for (int job = 0; job < jobs; job++) {
            int index = job / work->step;
            TW_TRY(add_sample(work, &work->individuals[index], work->from + job % work->step,
                              &results[job], &work->is_out[index], error));
        }
    }
    return TW_OK;
}

tw_status tw_experiment_score(tw_experiment *experiment, tw_individual *individuals, int count,
                              int levels, uint64_t first_seed, tw_race race, tw_error *error) {
    size_t jobs = (size_t)count * (size_t)levels;
    tw_buffer *results = tw_allocate(NULL, jobs, sizeof *results);
    batch work = {experiment, individuals,
                  levels,     first_seed,
                  race,       .is_out = tw_allocate(NULL, (size_t)count, sizeof(bool))};
    tw_status status =
        results && work.is_out ? run_rounds(&work, count, results, error) : tw_fail_memory(error);
    for (size_t job = 0; results && job < jobs; job++) {
        tw_buffer_release(&results[job]);
    }
    tw_release(NULL, results);
    tw_release(NULL, work.is_out);
    return status;
}
