// A scorer for each thread, and trials shared out between threads and ranks.
#ifndef TW_PIPELINES_EVOLVE_PANEL_H
#define TW_PIPELINES_EVOLVE_PANEL_H

#include "pipelines/evolve/scorer.h"

typedef struct tw_panel {
    const tw_problem *problem;
    tw_search search;
    tw_scorer *scorers;
} tw_panel;

// It points into itself, so it must not be moved. Release it whatever the status.
tw_status tw_panel_start(tw_panel *panel, const tw_problem *problem,
                         const tw_search_options *options, uint64_t max_work, tw_error *error);
void tw_panel_release(tw_panel *panel);

// Runs each trial, and adds its outcome to the tally of the same index.
tw_status tw_panel_judge(tw_panel *panel, const tw_sample *trials, int count, tw_tally *tallies,
                         tw_error *error);

// A genome, and how it did on many levels.
typedef struct tw_entry {
    tw_buffer genome;
    tw_buffer script; // of an entry that is handed out
    tw_tally tally;
    double distinct; // different levels over all levels
} tw_entry;

void tw_entry_release(tw_entry *entry);

typedef struct tw_exam {
    uint64_t first_seed;
    int levels, plays;
    bool must_pass; // a script that is rejected is an error
} tw_exam;

// Sets each entry's tally and `distinct`.
tw_status tw_panel_examine(tw_panel *panel, tw_entry *entries, int count, tw_exam exam,
                           tw_error *error);

#endif
