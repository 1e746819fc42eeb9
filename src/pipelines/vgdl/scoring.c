// Each level of each rule set is a job of its own, so that even a small population fills many
// cores.
#include "pipelines/vgdl/experiment.h"

#include "level/formats.h"

typedef struct batch {
    tw_experiment *experiment;
    const tw_individual *individuals;
    int levels;
    uint64_t first_seed;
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
    tw_experiment *experiment = work->experiment;
    tw_asp_generator variant = *experiment->generator;
    variant.options.should_cancel = tw_search_cancelled;
    variant.options.user = &experiment->search;
    const tw_individual *individual = &work->individuals[index / (uint64_t)work->levels];
    TW_TRY(tw_genome_read(experiment->generator, &individual->genome, &variant.set, error));

    uint64_t seed = work->first_seed + index;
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

tw_status tw_experiment_score(tw_experiment *experiment, tw_individual *individuals, int count,
                              int levels, uint64_t first_seed, tw_error *error) {
    size_t jobs = (size_t)count * (size_t)levels;
    tw_buffer *results = tw_allocate(NULL, jobs, sizeof *results);
    if (!results) {
        return tw_fail_memory(error);
    }
    batch work = {experiment, individuals, levels, first_seed};
    tw_status status =
        tw_search_evaluate(&experiment->search, jobs, judge_level, &work, results, error);
    for (size_t job = 0; job < jobs; job++) {
        tw_individual *individual = &individuals[job / (size_t)levels];
        tw_unpacker in = tw_unpack_start(&results[job]);
        tw_sample sample;
        if (status == TW_OK && tw_sample_next(&in, &sample)) {
            individual->objectives[0] += sample.fitness.difference / levels;
            tw_buffer_add(&individual->notes, results[job].data, results[job].length);
            status = tw_buffer_status(&individual->notes, error);
        }
        tw_buffer_release(&results[job]);
    }
    tw_release(NULL, results);
    return status;
}
