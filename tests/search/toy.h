// A problem with a known answer: a genome of '0' and '1', scored by its ones, and for a second
// objective by its trailing zeros.
#ifndef TW_TESTS_SEARCH_TOY_H
#define TW_TESTS_SEARCH_TOY_H

#include "search/evolution.h"

#define TOY_BITS 24

tw_evolution_plan toy_plan(tw_strategy strategy, int objective_count, int generations);

// Runs the plan from `seed`. On success `digest` is a hash of all that the evolution holds.
tw_status toy_run(const tw_evolution_plan *plan, uint64_t seed, const tw_search_options *options,
                  uint64_t *digest, tw_error *error);

#endif
