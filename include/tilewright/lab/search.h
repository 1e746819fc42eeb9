// How a long search runs: threads, MPI ranks, checkpoints and progress. None changes its result.
#ifndef TILEWRIGHT_LAB_SEARCH_H
#define TILEWRIGHT_LAB_SEARCH_H

#include "../base.h"

TW_BEGIN_DECLS

// The processes that mpirun started. NULL stands for a process on its own, in every function.
typedef struct tw_ranks tw_ranks;

// Starts MPI, once in a process's life. Outside mpirun it loads nothing and gives NULL.
TW_API tw_status tw_ranks_join(tw_ranks **ranks, tw_error *error);
// Ends MPI. Pass how this rank's work went, so that no other waits for a rank that has failed.
// Returns `status`, or if that is TW_OK, the failure of any other rank.
TW_API tw_status tw_ranks_leave(tw_ranks *ranks, tw_status status, tw_error *error);
TW_API int tw_ranks_index(const tw_ranks *ranks); // from 0
TW_API int tw_ranks_count(const tw_ranks *ranks);

// Every rank makes the same calls and gets the same results. Rank 0 alone touches the checkpoint.
typedef struct tw_search_options {
    size_t struct_size;
    int threads; // in each rank; 0 for all cores
    tw_ranks *ranks;
    const char *checkpoint; // the file to save after each generation; NULL for none
    bool resume;            // go on from that file if it exists; without this, it must not exist
    tw_progress_fn *on_progress;
    tw_cancel_fn *should_cancel; // may be called from any thread
    void *user;                  // passed to the two callbacks
} tw_search_options;

static inline tw_search_options tw_search_options_default(void) {
    tw_search_options options = {sizeof options, 0, NULL, NULL, false, NULL, NULL, NULL};
    return options;
}

TW_END_DECLS
#endif
