// Evolves genomes, which are any bytes, by mu+lambda, NSGA-II or random search, with progress and
// a checkpoint after each generation. Higher objectives are better.
#ifndef TW_SEARCH_EVOLUTION_H
#define TW_SEARCH_EVOLUTION_H

#include "base/random.h"
#include "search/checkpoint.h"

#define TW_MAX_OBJECTIVES 24
#define TW_MAX_POPULATION 4096
#define TW_MAX_GENERATIONS 1000000

typedef enum tw_strategy {
    // Parents breed in turn, best first; the best by objective 0 of parents and children survive.
    TW_STRATEGY_MU_PLUS_LAMBDA,
    // Deb, Pratap, Agarwal and Meyarivan 2002: tournaments and survival by front, then crowding.
    TW_STRATEGY_NSGA2,
    // Every child is created afresh, and survival is as in NSGA-II: the baseline for both.
    TW_STRATEGY_RANDOM
} tw_strategy;

// Write genomes and notes as text or with pack.h, since they go into checkpoints.
typedef struct tw_individual {
    tw_buffer genome;
    tw_buffer notes; // whatever scoring wants kept with it, such as levels
    double objectives[TW_MAX_OBJECTIVES];
    int born;  // the generation, from 0
    int front; // 0 if no other dominates it; not set by mu+lambda
} tw_individual;

typedef struct tw_spread {
    double min, mean, max;
} tw_spread;

// Objective 0 after one generation.
typedef struct tw_generation_record {
    tw_spread population, archive;
} tw_generation_record;

typedef struct tw_evolution {
    int generations;           // finished so far; the first scores the created population
    tw_individual *population; // best first
    int population_count;
    tw_individual *archive; // the best different genomes ever seen by objective 0, best first
    int archive_count;
    tw_generation_record *history; // one for each generation
    size_t history_capacity;
    tw_buffer log; // the callbacks' own state, which checkpoints keep
} tw_evolution;

// Parents, which have been scored before, and then the children of this generation.
typedef struct tw_pool {
    tw_individual *members;
    int parent_count, count;
    uint64_t seed; // of this generation
    tw_evolution *evolution;
} tw_pool;

typedef struct tw_evolution_plan {
    tw_strategy strategy;
    int parents;     // mu, and the size of the first generation
    int children;    // lambda
    int generations; // with the first
    int objective_count;
    int archive_size; // may be 0
    void *user;       // passed to every callback

    // These two append to an empty genome. They run on every rank, in the caller's thread. `index`
    // counts the genomes created in the run, so 0 can be a given starting point.
    tw_status (*create)(uint64_t index, tw_random *random, void *user, tw_buffer *genome,
                        tw_error *error);
    tw_status (*vary)(const tw_individual *parent, const tw_individual *mate, tw_random *random,
                      void *user, tw_buffer *genome, tw_error *error);

    // Give one of these two. `score` sets the objectives and notes of one child, as a job on any
    // thread or rank; `seed` is its own.
    tw_status (*score)(tw_individual *child, uint64_t seed, int worker, void *user,
                       tw_error *error);
    // `score_pool` runs on every rank and calls tw_search_evaluate itself: to split a child into
    // several jobs, to race, or to score parents again.
    tw_status (*score_pool)(tw_search *search, tw_pool *pool, void *user, tw_error *error);

    // Optional. Called on every rank after survival and before the checkpoint.
    void (*on_generation)(tw_evolution *evolution, void *user);
    // Optional. Asked before each generation but the first; true ends the run early.
    bool (*is_finished)(const tw_evolution *evolution, void *user);
} tw_evolution_plan;

// Runs or resumes the plan, from run->seed. The plan's own numbers are checked on resuming, so
// `run` needs only the caller's settings. Progress counts children. Release `evolution` whatever
// the status.
tw_status tw_evolution_run(tw_search *search, const tw_evolution_plan *plan, const tw_run *run,
                           tw_evolution *evolution, tw_error *error);
void tw_evolution_release(tw_evolution *evolution);

#endif
