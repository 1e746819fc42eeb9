// Each generation draws from the seed and its own number alone, so a checkpoint needs no generator
// state, and no result depends on where a run was broken.
#include "search/evolution.h"

#include "base/memory.h"
#include "search/evolution_state.h"
#include "search/ranking.h"

#include <math.h>

typedef struct evolution_run {
    tw_search *search;
    const tw_evolution_plan *plan;
    tw_run identity; // the caller's, and the plan's numbers
    tw_evolution *evolution;
    tw_pool pool;
} evolution_run;

static int pick_in_turn(int child, int parents, tw_random *random) {
    (void)random;
    return child % parents;
}

// The population is in order, so the lower index wins.
static int pick_by_tournament(int child, int parents, tw_random *random) {
    (void)child;
    uint32_t first = tw_random_below(random, (uint32_t)parents);
    uint32_t second = tw_random_below(random, (uint32_t)parents);
    return (int)(first < second ? first : second);
}

static const struct strategy {
    const char *name;
    int (*pick_parent)(int child, int parents, tw_random *random); // NULL if nothing breeds
    bool by_fronts;
} STRATEGIES[] = {
    [TW_STRATEGY_MU_PLUS_LAMBDA] = {"mu+lambda", pick_in_turn, false},
    [TW_STRATEGY_NSGA2] = {"nsga2", pick_by_tournament, true},
    [TW_STRATEGY_RANDOM] = {"random", NULL, true},
};

static tw_status check_range(const char *name, int value, int low, int high, tw_error *error) {
    if (value < low || value > high) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "%s must be from %d to %d, not %d", name, low,
                       high, value);
    }
    return TW_OK;
}

static tw_status check_plan(const tw_evolution_plan *plan, tw_error *error) {
    TW_TRY(check_range("strategy", (int)plan->strategy, 0, (int)TW_COUNT(STRATEGIES) - 1, error));
    TW_TRY(check_range("the population", plan->parents, 1, TW_MAX_POPULATION, error));
    TW_TRY(check_range("children", plan->children, 1, TW_MAX_POPULATION, error));
    TW_TRY(check_range("generations", plan->generations, 1, TW_MAX_GENERATIONS, error));
    TW_TRY(check_range("objectives", plan->objective_count, 1, TW_MAX_OBJECTIVES, error));
    return check_range("the archive's size", plan->archive_size, 0, TW_MAX_POPULATION, error);
}

static uint64_t children_before(const tw_evolution_plan *plan, int generation) {
    if (generation == 0) {
        return 0;
    }
    return (uint64_t)plan->parents + (uint64_t)(generation - 1) * (uint64_t)plan->children;
}

static tw_status breed(evolution_run *run, uint64_t seed, tw_error *error) {
    const tw_evolution_plan *plan = run->plan;
    const struct strategy *strategy = &STRATEGIES[plan->strategy];
    tw_evolution *evolution = run->evolution;
    tw_individual *members = evolution->population;
    int parents = evolution->population_count;
    for (int i = 0; i < (parents > 0 ? plan->children : plan->parents); i++) {
        tw_random random = tw_random_start(seed, (uint64_t)i);
        tw_individual *child = &members[evolution->population_count++];
        child->born = evolution->generations;
        if (parents > 0 && strategy->pick_parent) {
            int parent = strategy->pick_parent(i, parents, &random);
            int mate = pick_by_tournament(i, parents, &random);
            TW_TRY(plan->vary(&members[parent], &members[mate], &random, plan->user, &child->genome,
                              error));
        } else {
            uint64_t index = children_before(plan, evolution->generations) + (uint64_t)i;
            TW_TRY(plan->create(index, &random, plan->user, &child->genome, error));
        }
        TW_TRY(tw_individual_status(child, error));
    }
    return TW_OK;
}

static tw_status score_child(uint64_t index, int worker, void *user, tw_buffer *result,
                             tw_error *error) {
    const evolution_run *run = user;
    tw_individual *child = run->pool.members + run->pool.parent_count + index;
    uint64_t seed = tw_random_at(run->pool.seed, index);
    TW_TRY(run->plan->score(child, seed, worker, run->plan->user, error));
    tw_pack_numbers(result, child->objectives, (size_t)run->plan->objective_count);
    tw_pack_bytes(result, child->notes.data, child->notes.length);
    return tw_individual_status(child, error);
}

static tw_status score_children(evolution_run *run, tw_error *error) {
    size_t count = (size_t)(run->pool.count - run->pool.parent_count);
    tw_buffer *results = tw_allocate(NULL, count, sizeof *results);
    if (!results) {
        return tw_fail_memory(error);
    }
    tw_status status = tw_search_evaluate(run->search, count, score_child, run, results, error);
    for (size_t i = 0; i < count; i++) {
        if (status == TW_OK) {
            tw_individual *child = run->pool.members + run->pool.parent_count + i;
            tw_unpacker in = tw_unpack_start(&results[i]);
            tw_unpack_numbers(&in, child->objectives, (size_t)run->plan->objective_count);
            tw_buffer_truncate(&child->notes, 0);
            tw_unpack_bytes(&in, &child->notes);
        }
        tw_buffer_release(&results[i]);
    }
    tw_release(NULL, results);
    return status;
}

static tw_status score(evolution_run *run, tw_error *error) {
    const tw_evolution_plan *plan = run->plan;
    TW_TRY(plan->score_pool ? plan->score_pool(run->search, &run->pool, plan->user, error)
                            : score_children(run, error));
    for (int i = 0; i < run->pool.count; i++) {
        tw_individual *member = &run->pool.members[i];
        TW_TRY(tw_individual_status(member, error));
        for (double *value = member->objectives; value < member->objectives + TW_MAX_OBJECTIVES;
             value++) {
            *value = isnan(*value) ? -INFINITY : *value;
        }
    }
    return TW_OK;
}

static void copy_bytes(const tw_buffer *from, tw_buffer *to) {
    *to = (tw_buffer){0};
    tw_buffer_add(to, from->length > 0 ? from->data : "", from->length);
}

// A genome keeps its first score: taking its best would reward luck.
static tw_status update_archive(const evolution_run *run, tw_error *error) {
    tw_evolution *evolution = run->evolution;
    for (int i = run->pool.parent_count; i < run->pool.count; i++) {
        const tw_individual *child = &run->pool.members[i];
        bool known = false;
        for (int kept = 0; kept < evolution->archive_count && !known; kept++) {
            known = tw_same_bytes(&evolution->archive[kept].genome, &child->genome);
        }
        if (!known) {
            tw_individual *copy = &evolution->archive[evolution->archive_count++];
            *copy = *child;
            copy_bytes(&child->genome, &copy->genome);
            copy_bytes(&child->notes, &copy->notes);
            TW_TRY(tw_individual_status(copy, error));
        }
    }
    TW_TRY(tw_rank_by_fitness(evolution->archive, evolution->archive_count, error));
    tw_individuals_trim(evolution->archive, &evolution->archive_count, run->plan->archive_size);
    return TW_OK;
}

static tw_spread spread_of(const tw_individual *members, int count) {
    if (count == 0) {
        return (tw_spread){0, 0, 0};
    }
    tw_spread spread = {INFINITY, 0, -INFINITY};
    for (int i = 0; i < count; i++) {
        spread.min = fmin(spread.min, members[i].objectives[0]);
        spread.max = fmax(spread.max, members[i].objectives[0]);
        spread.mean += members[i].objectives[0];
    }
    spread.mean /= count;
    return spread;
}

static tw_status survive(const evolution_run *run, tw_error *error) {
    const tw_evolution_plan *plan = run->plan;
    tw_evolution *evolution = run->evolution;
    if (plan->archive_size > 0) {
        TW_TRY(update_archive(run, error));
    }
    TW_TRY(STRATEGIES[plan->strategy].by_fronts
               ? tw_rank_by_fronts(run->pool.members, run->pool.count, plan->objective_count, error)
               : tw_rank_by_fitness(run->pool.members, run->pool.count, error));
    tw_individuals_trim(evolution->population, &evolution->population_count, plan->parents);
    if (!tw_reserve(NULL, (void *)&evolution->history, &evolution->history_capacity,
                    (size_t)evolution->generations + 1, sizeof *evolution->history)) {
        return tw_fail_memory(error);
    }
    evolution->history[evolution->generations++] =
        (tw_generation_record){spread_of(evolution->population, evolution->population_count),
                               spread_of(evolution->archive, evolution->archive_count)};
    return TW_OK;
}

static tw_status save(const evolution_run *run, tw_error *error) {
    if (!run->search->options.checkpoint) {
        return TW_OK;
    }
    tw_buffer state = {0};
    tw_evolution_pack(run->plan, run->evolution, &state);
    tw_status status = tw_checkpoint_save(run->search, &run->identity, &state, error);
    tw_buffer_release(&state);
    return status;
}

static tw_status run_generation(evolution_run *run, tw_error *error) {
    const tw_evolution_plan *plan = run->plan;
    tw_evolution *evolution = run->evolution;
    int generation = evolution->generations;
    tw_random seeds = tw_random_start(run->identity.seed, (uint64_t)generation);
    tw_search_progress(run->search, children_before(plan, generation),
                       children_before(plan, generation + 1),
                       children_before(plan, plan->generations));
    int parents = evolution->population_count;
    TW_TRY(breed(run, tw_random_next(&seeds), error));
    run->pool = (tw_pool){evolution->population, parents, evolution->population_count,
                          tw_random_next(&seeds), evolution};
    TW_TRY(score(run, error));
    TW_TRY(survive(run, error));
    if (plan->on_generation) {
        plan->on_generation(evolution, plan->user);
    }
    TW_TRY(tw_buffer_status(&evolution->log, error));
    return save(run, error);
}

static tw_status resume(const evolution_run *run, tw_error *error) {
    tw_buffer state = {0};
    bool found = false;
    tw_status status = tw_checkpoint_load(run->search, &run->identity, &state, &found, error);
    if (status == TW_OK && found) {
        status = tw_evolution_unpack(run->plan, &state, run->evolution, error);
        status = status == TW_ERROR_INPUT ? tw_checkpoint_damaged(run->search, error) : status;
    }
    tw_buffer_release(&state);
    if (status == TW_OK && run->evolution->generations > run->plan->generations) {
        return tw_fail_in(error, TW_ERROR_INPUT, run->search->options.checkpoint,
                          "the checkpoint already has %d generations; ask for at least as many, "
                          "or delete it to start again",
                          run->evolution->generations);
    }
    return status;
}

static bool is_finished(const tw_evolution_plan *plan, const tw_evolution *evolution) {
    return evolution->generations >= plan->generations ||
           (evolution->generations > 0 && plan->is_finished &&
            plan->is_finished(evolution, plan->user));
}

tw_status tw_evolution_run(tw_search *search, const tw_evolution_plan *plan, const tw_run *run,
                           tw_evolution *evolution, tw_error *error) {
    *evolution = (tw_evolution){0};
    TW_TRY(check_plan(plan, error));
    TW_TRY(tw_buffer_status(&run->settings, error));
    TW_TRY(tw_evolution_create(plan, evolution, error));
    evolution_run self = {.search = search, .plan = plan, .identity = *run, .evolution = evolution};
    copy_bytes(&run->settings, &self.identity.settings);
    tw_run_text(&self.identity, "search", STRATEGIES[plan->strategy].name);
    tw_run_integer(&self.identity, "population", plan->parents);
    tw_run_integer(&self.identity, "children", plan->children);
    tw_run_integer(&self.identity, "objectives", plan->objective_count);
    tw_run_integer(&self.identity, "archive size", plan->archive_size);
    tw_status status = resume(&self, error);
    while (status == TW_OK && !is_finished(plan, evolution)) {
        status = run_generation(&self, error);
    }
    tw_run_release(&self.identity);
    if (status == TW_OK) {
        uint64_t total = children_before(plan, plan->generations);
        tw_search_progress(search, total, total, total);
    }
    return status;
}
