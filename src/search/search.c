#include "search/search.h"

#include "base/memory.h"
#include "search/parallel.h"
#include "search/ranks.h"

#include <pthread.h>

tw_status tw_search_start(tw_search *search, const tw_search_options *options, tw_error *error) {
    *search = (tw_search){.options = tw_search_options_default()};
    TW_TRY(tw_options_load(&search->options, options, error));
    if (search->options.threads < 0 || search->options.threads > TW_MAX_THREADS) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "threads must be from 0 to %d", TW_MAX_THREADS);
    }
    if (search->options.resume && !search->options.checkpoint) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "there is no checkpoint to resume; name its file");
    }
    search->options.threads = tw_ranks_threads(search->options.ranks, search->options.threads);
    return TW_OK;
}

bool tw_search_cancelled(void *search) {
    const tw_search_options *options = &((const tw_search *)search)->options;
    return options->should_cancel && options->should_cancel(options->user);
}

static void report_progress(const tw_search *search, uint64_t done) {
    if (search->options.on_progress) {
        search->options.on_progress(done, search->total, search->options.user);
    }
}

void tw_search_progress(tw_search *search, uint64_t done, uint64_t goal, uint64_t total) {
    search->done = done;
    search->goal = goal > done ? goal : done;
    search->total = total;
    report_progress(search, done);
}

// One rank's share of the jobs: every `stride`th from `first`.
typedef struct job_share {
    tw_search *search;
    tw_evaluate_fn *job;
    void *user;
    tw_buffer *results;
    uint64_t first, stride, count;
    pthread_mutex_t lock; // guards what follows, and progress
    uint64_t finished;
    uint64_t lowest_failure;
} job_share;

static tw_status run_job(uint64_t position, int worker, void *user, tw_error *error) {
    job_share *share = user;
    const tw_search *search = share->search;
    uint64_t index = share->first + position * share->stride;
    tw_buffer *result = &share->results[index];
    tw_status status = tw_search_cancelled(share->search)
                           ? tw_fail_cancelled(error)
                           : share->job(index, worker, share->user, result, error);
    if (status == TW_OK) {
        status = tw_buffer_status(result, error);
    }
    pthread_mutex_lock(&share->lock);
    if (status != TW_OK && index < share->lowest_failure) {
        share->lowest_failure = index;
    } else if (status == TW_OK && search->goal > search->done) {
        share->finished++;
        report_progress(search, search->done +
                                    (search->goal - search->done) * share->finished / share->count);
    }
    pthread_mutex_unlock(&share->lock);
    return status;
}

static tw_status swap_results(const job_share *share, size_t count, tw_status status,
                              tw_error *error) {
    tw_buffer mine = {0};
    tw_buffer all = {0};
    for (uint64_t index = share->first; index < count; index += share->stride) {
        tw_pack_bytes(&mine, share->results[index].data, share->results[index].length);
    }
    tw_rank_report report = {status, share->lowest_failure, &mine};
    status = tw_ranks_exchange(share->search->options.ranks, report, &all, error);
    tw_unpacker in = tw_unpack_start(&all);
    for (uint64_t rank = 0; rank < share->stride && status == TW_OK; rank++) {
        tw_unpacker theirs = tw_unpack_view(&in);
        for (uint64_t index = rank; index < count && status == TW_OK; index += share->stride) {
            tw_buffer_truncate(&share->results[index], 0);
            tw_unpack_bytes(&theirs, &share->results[index]);
            status = tw_buffer_status(&share->results[index], error);
        }
        if (status == TW_OK && !tw_unpack_finished(&theirs)) {
            status = tw_fail(error, TW_ERROR_SYSTEM,
                             "the ranks have parted ways; give all the same command and files");
        }
    }
    tw_buffer_release(&mine);
    tw_buffer_release(&all);
    return status;
}

tw_status tw_search_evaluate(tw_search *search, size_t count, tw_evaluate_fn *job, void *user,
                             tw_buffer *results, tw_error *error) {
    job_share share = {.search = search,
                       .job = job,
                       .user = user,
                       .results = results,
                       .first = (uint64_t)tw_ranks_index(search->options.ranks),
                       .stride = (uint64_t)tw_ranks_count(search->options.ranks),
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .lowest_failure = UINT64_MAX};
    share.count = (count + share.stride - 1 - share.first) / share.stride;
    for (size_t index = 0; index < count; index++) {
        tw_buffer_truncate(&results[index], 0);
    }
    tw_status status =
        tw_parallel_for(search->options.threads, share.count, run_job, &share, error);
    pthread_mutex_destroy(&share.lock);
    search->done = search->goal;
    return search->options.ranks ? swap_results(&share, count, status, error) : status;
}

typedef struct measurement {
    tw_measure_fn *job;
    void *user;
    double *numbers;
    size_t width;
} measurement;

static tw_status measure(uint64_t index, int worker, void *user, tw_buffer *result,
                         tw_error *error) {
    const measurement *work = user;
    double *numbers = work->numbers + index * work->width;
    TW_TRY(work->job(index, worker, work->user, numbers, error));
    tw_pack_numbers(result, numbers, work->width);
    return TW_OK;
}

tw_status tw_search_measure(tw_search *search, size_t count, size_t width, tw_measure_fn *job,
                            void *user, double *numbers, tw_error *error) {
    tw_buffer *results = tw_allocate(NULL, count, sizeof *results);
    if (!results) {
        return tw_fail_memory(error);
    }
    measurement work = {job, user, numbers, width};
    tw_status status = tw_search_evaluate(search, count, measure, &work, results, error);
    for (size_t index = 0; index < count; index++) {
        if (status == TW_OK) {
            tw_unpacker in = tw_unpack_start(&results[index]);
            tw_unpack_numbers(&in, numbers + index * width, width);
        }
        tw_buffer_release(&results[index]);
    }
    tw_release(NULL, results);
    return status;
}
