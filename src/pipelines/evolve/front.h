// The result of a search, and the forms in which it is shown.
#ifndef TW_PIPELINES_EVOLVE_FRONT_H
#define TW_PIPELINES_EVOLVE_FRONT_H

#include "pipelines/evolve/contest.h"

#define TW_MAX_FRESH_LEVELS 1000000

struct tw_front {
    const tw_problem *problem;
    tw_evolve_options options;
    tw_outcome evolved;  // its finalists are the front; it has no curves if nothing was searched
    tw_outcome baseline; // of random search, with its best alone; may be empty
    tw_entry start;      // the starting script of a search; its script is empty if there is none
};

// A script to show: those of the front, then the starting script, then that of random search.
typedef struct tw_front_row {
    char label[32];
    const tw_entry *entry;
} tw_front_row;

#define TW_MAX_FRONT_ROWS (TW_MAX_FINALISTS + 2)

int tw_front_rows(const tw_front *front, tw_front_row rows[TW_MAX_FRONT_ROWS]);

// Objectives down and scripts across, for a terminal: the best, and those to compare it with.
void tw_front_write_table(const tw_front *front, tw_buffer *out);
void tw_front_write_json(const tw_front *front, tw_buffer *out);
tw_status tw_front_write_report(const tw_front *front, tw_buffer *out, tw_error *error);

// Whether tw_front_save takes `path` for a folder.
bool tw_front_path_is_folder(const char *path);

#endif
