// The experiment of Neufeld, Mostaghim and Perez-Liebana (2015): rule sets, judged by their levels.
#ifndef TW_PIPELINES_VGDL_EXPERIMENT_H
#define TW_PIPELINES_VGDL_EXPERIMENT_H

#include "asp/fitness.h"
#include "asp/generator.h"
#include "search/evolution.h"

#define TW_ARCHIVE_SIZE 10

typedef struct tw_experiment {
    const tw_asp_generator *generator;
    tw_asp_evolve_options options;
    tw_search search;
    tw_evolution evolution;
    tw_individual fresh[2]; // the best rule set and the unevolved one, on fresh levels
    tw_asp_evolve_result result;
} tw_experiment;

// A genome is the two bounds of each of the generator's limits.
void tw_genome_write(const tw_rule_set *set, tw_buffer *genome);
// Makes `set` a copy of the generator's with the genome's bounds. Release set->rules alone.
tw_status tw_genome_read(const tw_asp_generator *generator, const tw_buffer *genome,
                         tw_rule_set *set, tw_error *error);
// Adds a copy of `parent` in which each default limit has an even chance of a new bound.
tw_status tw_genome_mutate(const tw_asp_generator *generator, const tw_buffer *parent,
                           tw_random *random, tw_buffer *genome, tw_error *error);

// An individual's notes are a sample for each of its levels.
typedef struct tw_sample {
    uint64_t seed;
    tw_fitness fitness;
    tw_unpacker text; // of the level; empty if the rule set gave none
} tw_sample;

// False after the last.
bool tw_sample_next(tw_unpacker *notes, tw_sample *sample);

// An individual is played no further once it would stay below `cutoff` even if all its remaining
// levels reached `ceiling`. A cutoff of -INFINITY plays them all.
typedef struct tw_race {
    double cutoff, ceiling;
} tw_race;

// Sets the fitness and notes of each individual. Their levels take seeds from `first_seed` on.
tw_status tw_experiment_score(tw_experiment *experiment, tw_individual *individuals, int count,
                              int levels, uint64_t first_seed, tw_race race, tw_error *error);

tw_status tw_experiment_write_archive(const tw_experiment *experiment, tw_buffer *out,
                                      tw_error *error);
tw_status tw_experiment_write_report(const tw_experiment *experiment, tw_buffer *out,
                                     tw_error *error);

#endif
