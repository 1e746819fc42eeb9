// Many plays of one level, summed up in the order of their seeds.
#include <tilewright/lab/vgdl.h>

#include "base/error.h"
#include "base/memory.h"
#include "search/parallel.h"

#include <math.h>

#define RANDOM_BATCH 16 // random plays take microseconds, so a job is several

typedef struct worker {
    tw_vgdl_agent *agent;
    tw_vgdl_outcome outcomes[RANDOM_BATCH];
} worker;

// Welford's running mean and sum of squared deviations.
typedef struct moments {
    double mean, squares;
} moments;

typedef struct series {
    tw_vgdl_plays_options options;
    int batch;
    worker *workers;
    moments score, ticks;
    tw_vgdl_summary *summary;
} series;

static int batch_size(const series *s, uint64_t job) {
    int left = s->options.plays - (int)job * s->batch;
    return left < s->batch ? left : s->batch;
}

static tw_status play_batch(uint64_t job, int index, void *user, tw_error *error) {
    const series *s = user;
    worker *w = &s->workers[index];
    for (int i = 0; i < batch_size(s, job); i++) {
        uint64_t seed = s->options.seed + job * (uint64_t)s->batch + (uint64_t)i;
        TW_TRY(tw_vgdl_agent_play(w->agent, seed, &w->outcomes[i], error));
    }
    return TW_OK;
}

static void add_sample(moments *m, double value, int count) {
    double deviation = value - m->mean;
    m->mean += deviation / count;
    m->squares += deviation * (value - m->mean);
}

static bool is_better(const tw_vgdl_outcome *a, const tw_vgdl_outcome *b) {
    bool a_won = a->result == TW_VGDL_WIN, b_won = b->result == TW_VGDL_WIN;
    return a_won != b_won ? a_won : a->score > b->score;
}

static tw_status collect_batch(uint64_t job, int index, void *user, tw_error *error) {
    (void)error;
    series *s = user;
    tw_vgdl_summary *summary = s->summary;
    for (int i = 0; i < batch_size(s, job); i++) {
        const tw_vgdl_outcome *outcome = &s->workers[index].outcomes[i];
        if (summary->plays == 0 || is_better(outcome, &summary->best)) {
            summary->best = *outcome;
            summary->best_seed = s->options.seed + (uint64_t)summary->plays;
        }
        summary->plays++;
        summary->wins += outcome->result == TW_VGDL_WIN;
        summary->overflows += outcome->overflowed;
        summary->score_mean += outcome->score; // exact sums, until the end
        summary->ticks_mean += outcome->ticks;
        add_sample(&s->score, outcome->score, summary->plays);
        add_sample(&s->ticks, outcome->ticks, summary->plays);
    }
    if (s->options.on_progress) {
        s->options.on_progress((uint64_t)summary->plays, (uint64_t)s->options.plays,
                               s->options.user);
    }
    return TW_OK;
}

static void finish(const series *s) {
    tw_vgdl_summary *summary = s->summary;
    summary->score_mean /= summary->plays;
    summary->ticks_mean /= summary->plays;
    if (summary->plays > 1) {
        summary->score_sd = sqrt(s->score.squares / (summary->plays - 1));
        summary->ticks_sd = sqrt(s->ticks.squares / (summary->plays - 1));
    }
}

tw_status tw_vgdl_play_many(const tw_vgdl_game *game, const tw_level *level,
                            const tw_vgdl_agent_options *agent,
                            const tw_vgdl_plays_options *options, tw_vgdl_summary *summary,
                            tw_error *error) {
    *summary = (tw_vgdl_summary){0};
    series s = {.options = tw_vgdl_plays_options_default(), .summary = summary};
    TW_TRY(tw_options_load(&s.options, options, error));
    if (s.options.plays < 1) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the number of plays must be at least 1");
    }
    s.batch = agent && agent->kind == TW_VGDL_AGENT_RANDOM ? RANDOM_BATCH : 1;
    int jobs = (s.options.plays - 1) / s.batch + 1;
    int threads = tw_parallel_threads(s.options.threads);
    threads = threads < jobs ? threads : jobs;
    s.workers = tw_allocate(NULL, (size_t)threads, sizeof *s.workers);
    if (!s.workers) {
        return tw_fail_memory(error);
    }
    tw_status status = TW_OK;
    for (int i = 0; i < threads && status == TW_OK; i++) {
        status = tw_vgdl_agent_create(game, level, agent, &s.workers[i].agent, error);
    }
    if (status == TW_OK) {
        status = tw_parallel_ordered(threads, (uint64_t)jobs, play_batch, collect_batch, &s, error);
    }
    if (summary->plays > 0) {
        finish(&s);
    }
    for (int i = 0; i < threads; i++) {
        tw_vgdl_agent_destroy(s.workers[i].agent);
    }
    tw_release(NULL, s.workers);
    return status;
}
