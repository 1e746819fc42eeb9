// Runs a script and scores its levels, without `require` retries.
#ifndef TW_PIPELINES_EVOLVE_SCORER_H
#define TW_PIPELINES_EVOLVE_SCORER_H

#include "pipelines/evolve/diversity.h"

// One sample of levels.
typedef struct tw_sample {
    const tw_buffer *genome;
    uint64_t first_seed;
    int levels; // at most the problem's samples
    int plays;  // of the first levels
    // A racing trial is rejected once it is clearly below these: tw_tally_unplayed and
    // tw_tally_overall of the script to beat.
    bool races;
    double unplayed_bar, overall_bar;
} tw_sample;

// The working memory of one thread. Start with the first three members set, and the rest zero.
typedef struct tw_scorer {
    const tw_problem *problem;
    tw_search *search;
    uint64_t max_work;

    tw_buffer script;
    tw_meter *meter;
    tw_sokoban sokoban;
    tw_diversity diversity;
    uint64_t hashes[TW_MAX_SAMPLES]; // of the levels of the last trial
    tw_error failure;                // why that was rejected; its status is TW_OK if it lost a race
} tw_scorer;

// A script that does not compile, passes the work budget or leaves tiles unknown is rejected, which
// is no error.
tw_status tw_scorer_run(tw_scorer *scorer, const tw_sample *trial, tw_tally *tally,
                        tw_error *error);
void tw_scorer_release(tw_scorer *scorer);

#endif
