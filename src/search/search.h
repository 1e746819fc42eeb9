// Evaluates a population on threads and ranks. Every rank runs the same search; only the jobs are
// shared out, and every rank gets all their results.
#ifndef TW_SEARCH_SEARCH_H
#define TW_SEARCH_SEARCH_H

#include "search/pack.h"
#include <tilewright/lab/search.h>

typedef struct tw_search {
    tw_search_options options; // with `threads` at least 1
    uint64_t done, goal, total;
} tw_search;

// `options` may be NULL. There is nothing to release.
tw_status tw_search_start(tw_search *search, const tw_search_options *options, tw_error *error);

// Appends the job's result to `result`, which starts empty. It must depend on `index` and on data
// that all ranks share, and never on `worker` (below options.threads), which names scratch memory.
typedef tw_status tw_evaluate_fn(uint64_t index, int worker, void *user, tw_buffer *result,
                                 tw_error *error);

// Runs jobs 0 to count - 1 into `results`: that many buffers, zeroed or used before, which the
// caller releases. All ranks return the same status: that of the lowest failing job, or
// TW_ERROR_CANCELLED. should_cancel is polled before each job; long jobs poll it themselves.
tw_status tw_search_evaluate(tw_search *search, size_t count, tw_evaluate_fn *job, void *user,
                             tw_buffer *results, tw_error *error);

// The same for jobs that give `width` numbers each. `numbers` holds count * width.
typedef tw_status tw_measure_fn(uint64_t index, int worker, void *user, double *numbers,
                                tw_error *error);
tw_status tw_search_measure(tw_search *search, size_t count, size_t width, tw_measure_fn *job,
                            void *user, double *numbers, tw_error *error);

// Reports `done` of `total`, in any unit. The next evaluation moves on to `goal` as its jobs end.
void tw_search_progress(tw_search *search, uint64_t done, uint64_t goal, uint64_t total);

// Whether this rank is asked to stop. It is a tw_cancel_fn whose `user` is a tw_search. Call it
// only inside jobs: elsewhere the ranks would part ways.
bool tw_search_cancelled(void *search);

#endif
