#include "pipelines/vgdl/experiment.h"

#include "io/file.h"
#include "vgdl/game.h"
#include <math.h>
#include <stdio.h>

#define STATE_VERSION 1
#define CEILING_MARGIN 1.05
#define MAX_SAMPLES 1000 // levels of a rule set, or plays of a level
// The search takes its level seeds from below this, and the fresh levels from twice as far.
#define SEED_RANGE 1000000000

static tw_status create_genome(uint64_t index, tw_random *random, void *user, tw_buffer *genome,
                               tw_error *error) {
    const tw_experiment *experiment = user;
    if (index == 0) {
        tw_genome_write(&experiment->generator->set, genome);
        return TW_OK;
    }
    return tw_genome_mutate(experiment->generator, &experiment->fresh[1].genome, random, genome,
                            error);
}

static tw_status vary_genome(const tw_individual *parent, const tw_individual *mate,
                             tw_random *random, void *user, tw_buffer *genome, tw_error *error) {
    (void)mate;
    const tw_experiment *experiment = user;
    return tw_genome_mutate(experiment->generator, &parent->genome, random, genome, error);
}

// A child matters only if it outdoes the worst parent or the worst in a full archive. No level is
// expected to beat the parents' best by much, or a level that only MCTS wins.
static tw_race race_for(const tw_pool *pool) {
    const tw_evolution *evolution = pool->evolution;
    if (evolution->archive_count < TW_ARCHIVE_SIZE) {
        return (tw_race){-INFINITY, 0};
    }
    double best_level = TW_WIN_BONUS;
    for (int i = 0; i < pool->parent_count; i++) {
        tw_unpacker notes = tw_unpack_start(&pool->members[i].notes);
        for (tw_sample sample; tw_sample_next(&notes, &sample);) {
            best_level = fmax(best_level, sample.fitness.difference);
        }
    }
    return (tw_race){fmin(pool->members[pool->parent_count - 1].objectives[0],
                          evolution->archive[TW_ARCHIVE_SIZE - 1].objectives[0]),
                     best_level * CEILING_MARGIN};
}

static tw_status score_children(tw_search *search, tw_pool *pool, void *user, tw_error *error) {
    (void)search;
    tw_experiment *experiment = user;
    return tw_experiment_score(experiment, pool->members + pool->parent_count,
                               pool->count - pool->parent_count, experiment->options.levels,
                               pool->seed % SEED_RANGE, race_for(pool), error);
}

// Rules that give no level at all are an error, and not a reason to score every mutant badly.
static tw_status make_first_level(uint64_t index, int worker, void *user, tw_buffer *result,
                                  tw_error *error) {
    (void)worker;
    (void)result;
    tw_experiment *experiment = user;
    tw_asp_generator generator = *experiment->generator;
    generator.options.should_cancel = tw_search_cancelled;
    generator.options.user = &experiment->search;
    tw_level *level = NULL;
    tw_status status = tw_asp_generator_run(&generator, index, &level, NULL, error);
    tw_level_destroy(level);
    return status;
}

static void describe_run(const tw_experiment *experiment, tw_run *run) {
    const tw_asp_generator *generator = experiment->generator;
    const tw_rule_set *set = &generator->set;
    tw_buffer parts = {0};
    tw_pack_integer(&parts, set->analysis->game->source_hash);
    tw_run_content(run, "game", parts.data, parts.length);
    tw_run_integer(run, "width", set->width);
    tw_run_integer(run, "height", set->height);
    for (int i = 0; i < set->rule_count; i++) {
        tw_rule_describe(set->analysis, &set->rules[i], &parts);
    }
    for (int i = 0; i < generator->file_count; i++) {
        tw_pack_bytes(&parts, generator->files[i].text, generator->files[i].length);
    }
    tw_run_content(run, "set of limits and rules", parts.data, parts.length);
    run->settings.failed |= parts.failed;
    tw_buffer_release(&parts);
    tw_run_integer(run, "effort", (int64_t)generator->options.effort);
    tw_run_integer(run, "attempts", generator->options.attempts);
    tw_run_integer(run, "verifier", generator->options.verifier);
    tw_run_integer(run, "levels", experiment->options.levels);
    tw_run_integer(run, "plays", experiment->options.plays);
    tw_run_integer(run, "iterations", experiment->options.iterations);
    tw_run_integer(run, "max ticks", experiment->options.max_ticks);
}

static tw_status evolve_limits(tw_experiment *experiment, tw_error *error) {
    tw_buffer nothing = {0};
    tw_status status =
        tw_search_evaluate(&experiment->search, 1, make_first_level, experiment, &nothing, error);
    tw_buffer_release(&nothing);
    TW_TRY(status);
    tw_evolution_plan plan = {.strategy = TW_STRATEGY_MU_PLUS_LAMBDA,
                              .parents = experiment->options.population,
                              .children = experiment->options.population,
                              .generations = experiment->options.generations,
                              .objective_count = 1,
                              .archive_size = TW_ARCHIVE_SIZE,
                              .user = experiment,
                              .create = create_genome,
                              .vary = vary_genome,
                              .score_pool = score_children};
    tw_run run = {
        .kind = "vgdl evolve", .version = STATE_VERSION, .seed = experiment->options.seed};
    describe_run(experiment, &run);
    status = tw_evolution_run(&experiment->search, &plan, &run, &experiment->evolution, error);
    tw_run_release(&run);
    return status;
}

static double standard_error(const tw_individual *individual, int levels) {
    double squares = 0;
    tw_unpacker notes = tw_unpack_start(&individual->notes);
    for (tw_sample sample; tw_sample_next(&notes, &sample);) {
        double deviation = sample.fitness.difference - individual->objectives[0];
        squares += deviation * deviation;
    }
    return levels > 1 ? sqrt(squares / (levels - 1) / levels) : NAN;
}

// The best of many noisy scores flatters its owner, so the claim rests on levels that chose
// nothing.
static tw_status compare_afresh(tw_experiment *experiment, tw_error *error) {
    const tw_individual *best = &experiment->evolution.archive[0];
    tw_individual *fresh = experiment->fresh;
    int levels = experiment->options.fresh_levels;
    experiment->result = (tw_asp_evolve_result){best->objectives[0], NAN, NAN, NAN, NAN};
    if (levels == 0) {
        return TW_OK;
    }
    tw_buffer_add(&fresh[0].genome, best->genome.data, best->genome.length);
    TW_TRY(tw_buffer_status(&fresh[0].genome, error));
    uint64_t first_seed =
        2 * (uint64_t)SEED_RANGE + tw_random_mix(experiment->options.seed) % SEED_RANGE;
    // Progress counts rule sets, so these levels stand for as many as would have made them.
    uint64_t done = experiment->search.total;
    uint64_t total = done + 1 + 2 * (uint64_t)levels / (uint64_t)experiment->options.levels;
    tw_search_progress(&experiment->search, done, total, total);
    TW_TRY(tw_experiment_score(experiment, fresh, 2, levels, first_seed, (tw_race){-INFINITY, 0},
                               error));
    tw_search_progress(&experiment->search, total, total, total);
    experiment->result = (tw_asp_evolve_result){
        best->objectives[0], fresh[0].objectives[0], standard_error(&fresh[0], levels),
        fresh[1].objectives[0], standard_error(&fresh[1], levels)};
    return TW_OK;
}

// Empties `contents`, for the next file.
static tw_status save(const char *folder, const char *name, tw_buffer *contents, tw_error *error) {
    tw_buffer path = {0};
    tw_buffer_printf(&path, "%s/%s", folder, name);
    tw_status status = tw_buffer_status(&path, error);
    if (status == TW_OK) {
        status = tw_file_write(path.data, contents, error);
    }
    tw_buffer_release(&path);
    tw_buffer_truncate(contents, 0);
    return status;
}

static tw_status save_all(const tw_experiment *experiment, const char *folder, tw_buffer *contents,
                          tw_error *error) {
    for (int rank = 0; rank < experiment->evolution.archive_count; rank++) {
        tw_unpacker notes = tw_unpack_start(&experiment->evolution.archive[rank].notes);
        tw_sample sample;
        for (int index = 0; tw_sample_next(&notes, &sample); index++) {
            char name[64];
            (void)snprintf(name, sizeof name, "levels/rank%02d-%d.txt", rank + 1, index);
            tw_buffer_add(contents, sample.text.data, sample.text.left);
            TW_TRY(sample.text.left > 0 ? save(folder, name, contents, error) : TW_OK);
        }
    }
    TW_TRY(tw_experiment_write_archive(experiment, contents, error));
    TW_TRY(save(folder, "archive.json", contents, error));
    TW_TRY(tw_experiment_write_report(experiment, contents, error));
    return save(folder, "report.html", contents, error);
}

static tw_status check_options(const tw_experiment *experiment, const char *folder,
                               tw_error *error) {
    const tw_asp_evolve_options *options = &experiment->options;
    if (!experiment->generator || !folder || !*folder || options->levels < 1 ||
        options->levels > MAX_SAMPLES || options->plays < 1 || options->plays > MAX_SAMPLES ||
        options->fresh_levels < 0 || options->fresh_levels > MAX_SAMPLES) {
        return tw_fail(
            error, TW_ERROR_ARGUMENT,
            "evolving needs a generator, a folder, 1 to %d levels and plays, and at most "
            "as many fresh levels",
            MAX_SAMPLES);
    }
    const tw_rule_set *set = &experiment->generator->set;
    for (int i = 0; i < set->rule_count; i++) {
        if (set->rules[i].kind == TW_COUNT_DEFAULT_LIMIT) {
            return TW_OK;
        }
    }
    return tw_fail(
        error, TW_ERROR_INPUT,
        "there is nothing to evolve, since the game and the given limits fix every count; "
        "leave some sprite without a limit");
}

static tw_status conduct(tw_experiment *experiment, const char *folder, tw_error *error) {
    bool leads = tw_ranks_index(experiment->search.options.ranks) == 0;
    tw_genome_write(&experiment->generator->set, &experiment->fresh[1].genome);
    TW_TRY(tw_buffer_status(&experiment->fresh[1].genome, error));
    TW_TRY(evolve_limits(experiment, error));
    TW_TRY(compare_afresh(experiment, error));
    tw_buffer contents = {0};
    tw_status status = leads ? save_all(experiment, folder, &contents, error) : TW_OK;
    tw_buffer_release(&contents);
    return status;
}

tw_status tw_asp_evolve(const tw_asp_generator *generator, const tw_asp_evolve_options *options,
                        const tw_search_options *search, const char *folder,
                        tw_asp_evolve_result *result, tw_error *error) {
    tw_experiment experiment = {.generator = generator, .options = tw_asp_evolve_options_default()};
    TW_TRY(tw_options_load(&experiment.options, options, error));
    TW_TRY(check_options(&experiment, folder, error));
    TW_TRY(tw_search_start(&experiment.search, search, error));
    if (experiment.options.max_ticks == 0) {
        experiment.options.max_ticks = tw_fitness_tick_cap(generator->analysis.game);
    }
    tw_status status = conduct(&experiment, folder, error);
    if (status == TW_OK && result) {
        *result = experiment.result;
    }
    for (size_t i = 0; i < TW_COUNT(experiment.fresh); i++) {
        tw_buffer_release(&experiment.fresh[i].genome);
        tw_buffer_release(&experiment.fresh[i].notes);
    }
    tw_evolution_release(&experiment.evolution);
    return status;
}
