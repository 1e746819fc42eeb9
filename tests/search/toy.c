#include "toy.h"

#include "search/evolution_state.h"

static tw_status create(uint64_t index, tw_random *random, void *user, tw_buffer *genome,
                        tw_error *error) {
    (void)index, (void)user;
    for (int i = 0; i < TOY_BITS; i++) {
        tw_buffer_char(genome, tw_random_below(random, 2) ? '1' : '0');
    }
    return tw_buffer_status(genome, error);
}

static tw_status vary(const tw_individual *parent, const tw_individual *mate, tw_random *random,
                      void *user, tw_buffer *genome, tw_error *error) {
    (void)user;
    size_t cut = tw_random_below(random, 2 * TOY_BITS);
    for (size_t i = 0; i < parent->genome.length && i < mate->genome.length; i++) {
        bool one = (i < cut ? parent : mate)->genome.data[i] == '1';
        tw_buffer_char(genome, one != (tw_random_below(random, TOY_BITS) == 0) ? '1' : '0');
    }
    return tw_buffer_status(genome, error);
}

static tw_status score(tw_individual *child, uint64_t seed, int worker, void *user,
                       tw_error *error) {
    (void)worker, (void)user;
    for (size_t i = 0; i < child->genome.length; i++) {
        bool one = child->genome.data[i] == '1';
        child->objectives[0] += one;
        child->objectives[1] = one ? 0 : child->objectives[1] + 1;
    }
    tw_pack_integer(&child->notes, seed);
    return tw_buffer_status(&child->notes, error);
}

static void log_best(tw_evolution *evolution, void *user) {
    (void)user;
    tw_pack_number(&evolution->log, evolution->population[0].objectives[0]);
}

tw_evolution_plan toy_plan(tw_strategy strategy, int objective_count, int generations) {
    return (tw_evolution_plan){.strategy = strategy,
                               .parents = 30,
                               .children = 31,
                               .generations = generations,
                               .objective_count = objective_count,
                               .archive_size = 5,
                               .create = create,
                               .vary = vary,
                               .score = score,
                               .on_generation = log_best};
}

tw_status toy_run(const tw_evolution_plan *plan, uint64_t seed, const tw_search_options *options,
                  uint64_t *digest, tw_error *error) {
    tw_search search;
    TW_TRY(tw_search_start(&search, options, error));
    tw_run run = {.kind = "toy", .version = 1, .seed = seed};
    tw_evolution evolution;
    tw_status status = tw_evolution_run(&search, plan, &run, &evolution, error);
    if (status == TW_OK) {
        tw_buffer state = {0};
        tw_evolution_pack(plan, &evolution, &state);
        *digest = tw_hash_bytes(state.data, state.length, 0);
        tw_buffer_release(&state);
    }
    tw_evolution_release(&evolution);
    return status;
}
