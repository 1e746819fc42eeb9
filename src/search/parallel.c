#include "search/parallel.h"

#include "base/error.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#define NO_FAILURE UINT64_MAX
// The main thread's usual size. Left to the system it is 128 KB on musl, and unbounded under
// `ulimit -s unlimited`.
#define STACK_BYTES ((size_t)8 << 20)

typedef struct team {
    uint64_t count;
    tw_job_fn *job, *collect;
    void *user;
    atomic_uint_fast64_t next_job;
    atomic_uint_fast64_t first_failure; // written under the lock
    pthread_mutex_t lock;
    pthread_cond_t turn_changed;
    uint64_t turn; // the job to collect next
    tw_status status;
    tw_error *error;
} team;

typedef struct member {
    team *team;
    int index;
    pthread_t thread;
} member;

int tw_parallel_threads(int requested) {
    long threads = requested;
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (threads <= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        threads = CPU_COUNT(&allowed);
    }
#endif
    if (threads <= 0) {
        threads = sysconf(_SC_NPROCESSORS_ONLN);
    }
    return threads < 1 ? 1 : threads > TW_MAX_THREADS ? TW_MAX_THREADS : (int)threads;
}

// False if an earlier job has failed, so that the turn will never come.
static bool wait_for_turn(team *all, uint64_t index) {
    pthread_mutex_lock(&all->lock);
    while (all->turn != index && all->first_failure > index) {
        pthread_cond_wait(&all->turn_changed, &all->lock);
    }
    bool has_turn = all->turn == index;
    pthread_mutex_unlock(&all->lock);
    return has_turn;
}

static void end_job(team *all, uint64_t index, tw_status status, const tw_error *error) {
    pthread_mutex_lock(&all->lock);
    if (status == TW_OK) {
        all->turn = index + 1;
    } else if (index < all->first_failure) {
        all->first_failure = index;
        all->status = status;
        if (all->error) {
            *all->error = *error;
        }
    }
    pthread_cond_broadcast(&all->turn_changed);
    pthread_mutex_unlock(&all->lock);
}

static void *work(void *argument) {
    const member *self = argument;
    team *all = self->team;
    tw_error error = {0};
    while (all->first_failure == NO_FAILURE) {
        uint64_t index = atomic_fetch_add(&all->next_job, 1);
        if (index >= all->count) {
            break;
        }
        tw_status status = all->job(index, self->index, all->user, &error);
        if (status == TW_OK && all->collect) {
            if (!wait_for_turn(all, index)) {
                break;
            }
            status = all->collect(index, self->index, all->user, &error);
        }
        if (status != TW_OK || all->collect) {
            end_job(all, index, status, &error);
        }
    }
    return NULL;
}

tw_status tw_parallel_ordered(int threads, uint64_t count, tw_job_fn *job, tw_job_fn *collect,
                              void *user, tw_error *error) {
    int size = tw_parallel_threads(threads);
    if ((uint64_t)size > count) {
        size = count > 0 ? (int)count : 1;
    }
    member *members = calloc((size_t)size, sizeof *members);
    if (!members) {
        return tw_fail_memory(error);
    }
    team all = {.count = count,
                .job = job,
                .collect = collect,
                .user = user,
                .first_failure = NO_FAILURE,
                .lock = PTHREAD_MUTEX_INITIALIZER,
                .turn_changed = PTHREAD_COND_INITIALIZER,
                .error = error};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    // If the system runs out of threads, those that did start give the same result.
    int started = 1;
    for (; started < size; started++) {
        members[started] = (member){.team = &all, .index = started};
        if (pthread_create(&members[started].thread, &attributes, work, &members[started]) != 0) {
            break;
        }
    }
    members[0].team = &all;
    work(&members[0]);
    for (int i = 1; i < started; i++) {
        pthread_join(members[i].thread, NULL);
    }
    pthread_attr_destroy(&attributes);
    pthread_cond_destroy(&all.turn_changed);
    pthread_mutex_destroy(&all.lock);
    free(members);
    return all.status;
}

tw_status tw_parallel_for(int threads, uint64_t count, tw_job_fn *job, void *user,
                          tw_error *error) {
    return tw_parallel_ordered(threads, count, job, NULL, user, error);
}
