// Independent jobs on several threads.
#ifndef TW_SEARCH_PARALLEL_H
#define TW_SEARCH_PARALLEL_H

#include <tilewright/base.h>

#define TW_MAX_THREADS 1024

// `requested` if it is above 0, or else the cores that this process may use.
int tw_parallel_threads(int requested);

// `worker` is from 0 to below the thread count, and names state that no other thread is using.
typedef tw_status tw_job_fn(uint64_t index, int worker, void *user, tw_error *error);

// Runs jobs 0 to count - 1; the caller's thread is worker 0. After a failure no more start, and
// the error is that of the lowest failing index, so it does not depend on the thread count.
tw_status tw_parallel_for(int threads, uint64_t count, tw_job_fn *job, void *user, tw_error *error);

// The same, and after each job its worker runs `collect`, one at a time and in index order: the
// place to write results or add up floating-point numbers. Give each job enough work (a batch of
// levels) to outweigh a lock.
tw_status tw_parallel_ordered(int threads, uint64_t count, tw_job_fn *job, tw_job_fn *collect,
                              void *user, tw_error *error);

#endif
