// The one way in which ranks talk: each tells all the others how it fared and what it found.
#ifndef TW_SEARCH_RANKS_H
#define TW_SEARCH_RANKS_H

#include "search/pack.h"
#include <tilewright/lab/search.h>

typedef struct tw_rank_report {
    tw_status status;      // with its details in the `error` of the call
    uint64_t precedence;   // of several failures the lowest counts, and then the lowest rank's
    const tw_buffer *data; // may be NULL
} tw_rank_report;

// All ranks call this together. If any has failed, all return that failure. Otherwise `all`, which
// may be NULL, gets the data of each rank in order, for tw_unpack_view.
tw_status tw_ranks_exchange(tw_ranks *ranks, tw_rank_report report, tw_buffer *all,
                            tw_error *error);

// Gives every rank the `status` and `data` (which may be NULL) of rank 0.
tw_status tw_ranks_broadcast(tw_ranks *ranks, tw_status status, tw_buffer *data, tw_error *error);

// `requested` if it is above 0, or else this rank's share of the machine's cores.
int tw_ranks_threads(const tw_ranks *ranks, int requested);

#endif
