// From a problem to a front: search, prune the finalists, choose among them on one set of new
// seeds, and score the chosen on another, so that the figures owe nothing to the choice.
#include "pipelines/evolve/front.h"

#include "pipelines/evolve/prune.h"
#include "search/ranking.h"

#include <stdio.h>

enum {
    POPULATION = 48,
    GAME_POPULATION = 24,
    BUDGET = 1000000,
    TILES_IN_BUDGET = 400000000, // so that larger maps take no longer
    WORK_FOR_EACH_TILE = 2000,
    WORK_OVER_START = 8,
    CHOOSING_SAMPLES = 20,
    CHOOSING_PLAYS = 40
};

// Streams of the seed. Those of generations lie below.
enum { STREAM_PRUNING = TW_MAX_GENERATIONS, STREAM_CHOOSING };

static uint64_t first_seed(const tw_evolve_options *options, uint64_t stream) {
    tw_random random = tw_random_start(options->seed, stream);
    return tw_random_next(&random);
}

static tw_status settle_options(const tw_problem *problem, const tw_evolve_options *given,
                                tw_evolve_options *options, tw_error *error) {
    *options = tw_evolve_options_default();
    TW_TRY(tw_options_load(options, given, error));
    if (!problem->program) {
        return tw_source_fail(&problem->source, problem->root->offset, error,
                              "the problem needs \"entities\" and a \"size\", or a script that has "
                              "them, given with --from");
    }
    if (options->fresh_levels < 2 || options->fresh_levels > TW_MAX_FRESH_LEVELS ||
        options->plays < 1 || options->population < 0 || options->population > TW_MAX_POPULATION ||
        options->budget > TW_MAX_BUDGET || options->max_work > TW_MAX_BUDGET) {
        return tw_fail(
            error, TW_ERROR_ARGUMENT,
            "fresh_levels must be from 2 to %d, plays at least 1, the population at most %d, "
            "and the budget and max_work at most 10^12",
            TW_MAX_FRESH_LEVELS, TW_MAX_POPULATION);
    }
    const tw_vocabulary *map = &problem->breeder.vocabulary;
    if (options->max_work == 0) {
        options->max_work =
            (uint64_t)WORK_FOR_EACH_TILE * (uint64_t)(map->width * map->height + 16) +
            WORK_OVER_START * problem->start_work;
    }
    if (options->population == 0) {
        options->population = problem->game ? GAME_POPULATION : POPULATION;
    }
    if (options->budget == 0) {
        int affordable = TILES_IN_BUDGET / (map->width * map->height);
        options->budget = problem->budget > 0
                              ? problem->budget
                              : (uint64_t)(affordable < BUDGET ? affordable : BUDGET);
    }
    options->generations = options->generations != 0 ? options->generations : TW_MAX_GENERATIONS;
    return TW_OK;
}

typedef struct pruning_job {
    tw_panel *panel;
    const tw_entry *finalists;
    uint64_t first_seed;
} pruning_job;

static tw_status prune_one(uint64_t index, int worker, void *user, tw_buffer *result,
                           tw_error *error) {
    const pruning_job *job = user;
    return tw_prune(&job->panel->scorers[worker], &job->finalists[index].genome, job->first_seed,
                    result, error);
}

static tw_status prune_finalists(tw_panel *panel, const tw_evolve_options *options,
                                 tw_outcome *outcome, tw_error *error) {
    tw_buffer pruned[TW_MAX_FINALISTS] = {0};
    pruning_job job = {panel, outcome->finalists, first_seed(options, STREAM_PRUNING)};
    tw_status status = tw_search_evaluate(&panel->search, (size_t)outcome->finalist_count,
                                          prune_one, &job, pruned, error);
    for (int i = 0; i < outcome->finalist_count; i++) {
        tw_buffer_release(&outcome->finalists[i].genome);
        outcome->finalists[i].genome = pruned[i];
    }
    return status;
}

// Of two with the same scores, the earlier stays.
static bool makes_needless(const tw_problem *problem, const tw_entry *entry,
                           const tw_entry *other) {
    double mine[TW_MAX_OBJECTIVES];
    double theirs[TW_MAX_OBJECTIVES];
    int count = tw_problem_objective_count(problem);
    bool same = true;
    for (int i = 0; i < count; i++) {
        mine[i] = tw_tally_score(&entry->tally, i);
        theirs[i] = tw_tally_score(&other->tally, i);
        same &= mine[i] == theirs[i];
    }
    return !entry->tally.rejected && (same ? entry < other : tw_dominates(mine, theirs, count));
}

// Leaves the Pareto front, best overall first, and at most `most` of it.
static void keep_front(const tw_problem *problem, tw_outcome *outcome, int most) {
    tw_entry *all = outcome->finalists;
    tw_entry kept[TW_MAX_FINALISTS] = {0};
    int count = 0;
    for (int i = 0; i < outcome->finalist_count; i++) {
        bool needless = all[i].tally.rejected;
        for (int other = 0; other < outcome->finalist_count; other++) {
            needless |= makes_needless(problem, &all[other], &all[i]);
        }
        if (needless) {
            tw_entry_release(&all[i]);
            continue;
        }
        double overall = tw_tally_overall(&all[i].tally, problem);
        int place = count++;
        for (; place > 0 && tw_tally_overall(&kept[place - 1].tally, problem) < overall; place--) {
            kept[place] = kept[place - 1];
        }
        kept[place] = all[i];
    }
    for (int i = 0; i < TW_MAX_FINALISTS; i++) {
        all[i] = kept[i];
        if (i >= most) {
            tw_entry_release(&all[i]);
        }
    }
    outcome->finalist_count = count < most ? count : most;
}

static tw_status hand_out(tw_panel *panel, const tw_evolve_options *options, tw_entry *entries,
                          int count, tw_error *error) {
    for (int i = 0; i < count; i++) {
        tw_genotype_to_script(&entries[i].genome, &panel->problem->frame, &entries[i].script);
        TW_TRY(tw_buffer_status(&entries[i].genome, error));
        TW_TRY(tw_buffer_status(&entries[i].script, error));
    }
    tw_exam exam = {options->seed, options->fresh_levels, options->plays, true};
    return tw_panel_examine(panel, entries, count, exam, error);
}

static tw_status hold_contest(tw_panel *panel, const tw_evolve_options *options,
                              const tw_contest *contest, tw_outcome *outcome, tw_error *error) {
    const tw_problem *problem = panel->problem;
    TW_TRY(tw_contest_run(panel, contest, outcome, error));
    for (int i = 0; i < outcome->finalist_count; i++) {
        TW_TRY(tw_buffer_status(&outcome->finalists[i].genome, error));
    }
    if (!problem->breeder.numbers_only) {
        TW_TRY(prune_finalists(panel, options, outcome, error));
    }
    tw_exam exam = {first_seed(options, STREAM_CHOOSING), CHOOSING_SAMPLES * problem->samples,
                    options->plays < CHOOSING_PLAYS ? options->plays : CHOOSING_PLAYS, false};
    TW_TRY(tw_panel_examine(panel, outcome->finalists, outcome->finalist_count, exam, error));
    keep_front(problem, outcome, contest->strategy == TW_STRATEGY_RANDOM ? 1 : TW_MAX_FINALISTS);
    if (outcome->finalist_count == 0) {
        return tw_fail(error, TW_ERROR_NO_RESULT,
                       "no script kept within %llu steps a level; raise --max-work or --budget",
                       (unsigned long long)options->max_work);
    }
    return hand_out(panel, options, outcome->finalists, outcome->finalist_count, error);
}

// It keeps a checkpoint of its own beside the evolution's, for as long as it runs.
static tw_status run_baseline(tw_panel *panel, tw_contest contest, tw_front *front,
                              tw_error *error) {
    tw_search_options *options = &panel->search.options;
    const char *checkpoint = options->checkpoint;
    tw_buffer path = {0};
    tw_buffer_printf(&path, "%s.baseline", checkpoint ? checkpoint : "");
    TW_TRY(tw_buffer_status(&path, error));
    options->checkpoint = checkpoint ? path.data : NULL;
    contest.strategy = TW_STRATEGY_RANDOM;
    contest.generations = TW_MAX_GENERATIONS;
    contest.budget = contest.spent_before = front->evolved.spent;
    contest.total_budget = 2 * contest.budget;
    tw_status status = hold_contest(panel, &front->options, &contest, &front->baseline, error);
    if (status == TW_OK && checkpoint && tw_ranks_index(options->ranks) == 0) {
        remove(path.data);
    }
    options->checkpoint = checkpoint;
    tw_buffer_release(&path);
    return status;
}

static tw_status score_start(tw_panel *panel, const tw_front *front, tw_entry *entry,
                             tw_error *error) {
    const tw_buffer *start = &front->problem->breeder.start;
    tw_buffer_add(&entry->genome, start->data, start->length);
    return hand_out(panel, &front->options, entry, 1, error);
}

static tw_status search_for_front(tw_panel *panel, tw_front *front, tw_error *error) {
    const tw_evolve_options *options = &front->options;
    if (front->problem->breeder.from_script) {
        TW_TRY(score_start(panel, front, &front->start, error));
    }
    tw_contest contest = {.strategy = TW_STRATEGY_NSGA2,
                          .seed = options->seed,
                          .budget = options->budget,
                          .generations = options->generations,
                          .population = options->population,
                          .total_budget = options->budget * (options->baseline ? 2 : 1)};
    TW_TRY(hold_contest(panel, options, &contest, &front->evolved, error));
    return options->baseline ? run_baseline(panel, contest, front, error) : TW_OK;
}

static tw_status score_only(tw_panel *panel, tw_front *front, tw_error *error) {
    if (!front->problem->breeder.from_script) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "there is no script to score; call tw_problem_start_from first");
    }
    front->evolved.finalist_count = 1;
    return score_start(panel, front, &front->evolved.finalists[0], error);
}

static tw_status make_front(tw_status (*fill)(tw_panel *, tw_front *, tw_error *),
                            const tw_problem *problem, const tw_evolve_options *options,
                            const tw_search_options *search, tw_front **front, tw_error *error) {
    if (front) {
        *front = NULL;
    }
    if (!problem || !front) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "give a problem, and a place for the front");
    }
    tw_front *made = tw_allocate(NULL, 1, sizeof *made);
    if (!made) {
        return tw_fail_memory(error);
    }
    made->problem = problem;
    tw_panel panel = {0};
    tw_status status = settle_options(problem, options, &made->options, error);
    if (status == TW_OK) {
        status = tw_panel_start(&panel, problem, search, made->options.max_work, error);
    }
    if (status == TW_OK) {
        status = fill(&panel, made, error);
    }
    tw_panel_release(&panel);
    if (status != TW_OK) {
        tw_front_destroy(made);
        return status;
    }
    *front = made;
    return TW_OK;
}

tw_status tw_evolve(const tw_problem *problem, const tw_evolve_options *options,
                    const tw_search_options *search, tw_front **front, tw_error *error) {
    return make_front(search_for_front, problem, options, search, front, error);
}

tw_status tw_evolve_score(const tw_problem *problem, const tw_evolve_options *options,
                          const tw_search_options *search, tw_front **front, tw_error *error) {
    return make_front(score_only, problem, options, search, front, error);
}
