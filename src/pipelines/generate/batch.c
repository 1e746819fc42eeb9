#include "pipelines/generate/batch.h"

#include "base/random.h"
#include "search/parallel.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TILES_PER_JOB 1048576 // outweighs a lock, and bounds a thread's buffer
#define MAX_LEVELS_PER_JOB 4096
#define JOBS_PER_THREAD 16 // so that no thread is left alone for long at the end
#define MAX_WARNINGS 64

typedef struct worker {
    tw_generator *generator;
    tw_buffer bytes;
    uint64_t checksum;
    tw_status status; // of its last job, held back until the levels before are delivered
    tw_error error;
} worker;

typedef struct run {
    const tw_batch *batch;
    uint64_t levels_per_job;
    worker *workers;
    pthread_mutex_t lock; // over what follows
    uint64_t done;
    uint64_t warned[MAX_WARNINGS];
    size_t warning_count;
} run;

void tw_batch_max_size(const tw_batch *batch, int *width, int *height) {
    *width = batch->width;
    *height = batch->height;
    if (batch->width == 0) {
        tw_program_max_size(batch->program, width, height);
    }
}

static void warn_once(const tw_error *warning, void *user) {
    run *all = user;
    // The words may differ from level to level, where the place does not.
    uint64_t identity = warning->line > 0
                            ? tw_random_at((uint64_t)warning->line, (uint64_t)warning->column)
                            : tw_hash_bytes(warning->message, strlen(warning->message), 0);
    pthread_mutex_lock(&all->lock);
    size_t i = 0;
    while (i < all->warning_count && all->warned[i] != identity) {
        i++;
    }
    if (i == all->warning_count && i < MAX_WARNINGS) {
        all->warned[all->warning_count++] = identity;
        all->batch->options.on_warning(warning, all->batch->options.user);
    }
    pthread_mutex_unlock(&all->lock);
}

static tw_status start_worker(run *all, worker *self) {
    const tw_batch *batch = all->batch;
    tw_generator_options options = batch->options;
    options.on_warning = options.on_warning ? warn_once : NULL;
    options.on_step = NULL;
    options.should_cancel = NULL;
    options.user = all;
    TW_TRY(tw_generator_create(batch->program, &options, &self->generator, &self->error));
    return tw_generator_set_size(self->generator, batch->width, batch->height, &self->error);
}

static tw_status make_level(const tw_batch *batch, worker *self, uint64_t index) {
    const tw_level *level = NULL;
    tw_status status = tw_generator_run(self->generator, batch->seed + index, &level, &self->error);
    if (status != TW_OK) {
        size_t used = strlen(self->error.message);
        if (batch->count > 1 && !strstr(self->error.message, "seed")) {
            snprintf(self->error.message + used, sizeof self->error.message - used,
                     " (seed %" PRIu64 ")", batch->seed + index);
        }
        return status;
    }
    if (batch->take) {
        return batch->take(level, index, &self->bytes, batch->user, &self->error);
    }
    // A sum, so that the threads need not take turns.
    self->checksum += tw_random_at(tw_level_hash(level), index);
    return TW_OK;
}

static tw_status job_result(const worker *self, tw_error *error) {
    if (self->status != TW_OK) {
        *error = self->error;
    }
    return self->status;
}

static tw_status make_levels(uint64_t job, int worker_index, void *user, tw_error *error) {
    run *all = user;
    const tw_batch *batch = all->batch;
    worker *self = &all->workers[worker_index];
    uint64_t first = job * all->levels_per_job;
    uint64_t left = batch->count - first;
    uint64_t count = left < all->levels_per_job ? left : all->levels_per_job;
    tw_buffer_truncate(&self->bytes, 0);
    self->status = self->generator ? TW_OK : start_worker(all, self);
    for (uint64_t i = 0; i < count && self->status == TW_OK; i++) {
        self->status = make_level(batch, self, first + i);
    }
    if (batch->on_progress) {
        pthread_mutex_lock(&all->lock);
        all->done += count;
        batch->on_progress(all->done, batch->count, batch->progress_user);
        pthread_mutex_unlock(&all->lock);
    }
    return batch->deliver ? TW_OK : job_result(self, error);
}

static tw_status deliver_levels(uint64_t job, int worker_index, void *user, tw_error *error) {
    (void)job;
    const run *all = user;
    const worker *self = &all->workers[worker_index];
    TW_TRY(tw_buffer_status(&self->bytes, error));
    TW_TRY(all->batch->deliver(&self->bytes, all->batch->user, error));
    return job_result(self, error);
}

static uint64_t choose_levels_per_job(const tw_batch *batch, int threads) {
    int width = 0;
    int height = 0;
    tw_batch_max_size(batch, &width, &height);
    uint64_t by_size = TILES_PER_JOB / ((uint64_t)width * (uint64_t)height);
    uint64_t by_share = batch->count / ((uint64_t)threads * JOBS_PER_THREAD);
    uint64_t levels = by_size < by_share ? by_size : by_share;
    return levels < 1 ? 1 : levels > MAX_LEVELS_PER_JOB ? MAX_LEVELS_PER_JOB : levels;
}

tw_status tw_batch_run(const tw_batch *batch, uint64_t *checksum, tw_error *error) {
    int threads = tw_parallel_threads(batch->threads);
    run all = {.batch = batch,
               .levels_per_job = choose_levels_per_job(batch, threads),
               .workers = calloc((size_t)threads, sizeof(worker)),
               .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!all.workers) {
        return tw_fail_memory(error);
    }
    uint64_t jobs = (batch->count + all.levels_per_job - 1) / all.levels_per_job;
    tw_status status = tw_parallel_ordered(threads, jobs, make_levels,
                                           batch->deliver ? deliver_levels : NULL, &all, error);
    uint64_t sum = 0;
    for (int i = 0; i < threads; i++) {
        sum += all.workers[i].checksum;
        tw_generator_destroy(all.workers[i].generator);
        tw_buffer_release(&all.workers[i].bytes);
    }
    if (checksum) {
        *checksum = sum;
    }
    pthread_mutex_destroy(&all.lock);
    free(all.workers);
    return status;
}
