// Each figure is the best of a few runs: in CPU time on one thread, and by the clock on more. The
// peer command gets a job's name, the threads and the number of runs, and prints its milliseconds.
// The two take turns job by job, so that they meet the same load.
#include "bench.h"
#include "neural/training/trainer.h"
#include "search/blas.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <tilewright/platformer.h>
#include <time.h>

#define LEVEL_WIDTH 200
#define LEVEL_HEIGHT 14
#define PAPER_TILES 10

typedef struct workbench {
    tw_level *level;
    tw_corpus corpus;
    tw_trainer trainer;
} workbench;

static tw_status step_critic(workbench *bench, tw_error *error) {
    bench->trainer.critic_streak = 0;
    return tw_train_clipped_wgan(&bench->trainer, error);
}

static tw_status step_generator(workbench *bench, tw_error *error) {
    bench->trainer.critic_streak = INT32_MAX;
    return tw_train_clipped_wgan(&bench->trainer, error);
}

static tw_status step_lstm(workbench *bench, tw_error *error) {
    return tw_train_paper_repairer(&bench->trainer, error);
}

static tw_status generate(workbench *bench, tw_error *error) {
    static const double latent[32] = {0.5, -1, 0.25, 2, -0.75};
    tw_level *segment = NULL;
    tw_status status = tw_model_generate(bench->trainer.model, latent, &segment, error);
    tw_level_destroy(segment);
    return status;
}

static tw_status repair(workbench *bench, tw_error *error) {
    tw_level *repaired = NULL;
    tw_status status = tw_model_repair(bench->trainer.model, bench->level, &repaired, error);
    tw_level_destroy(repaired);
    return status;
}

static const struct job {
    const char *name, *label;
    tw_status (*run)(workbench *bench, tw_error *error);
    int runs;
    double recorded_peer; // PyTorch 1.13 on one thread of a 2.6 GHz Xeon with AVX-512
} jobs[] = {
    {"critic", "critic step, batch of 32", step_critic, 10, 108},
    {"generator", "generator step, batch of 32", step_generator, 10, 94},
    {"lstm", "LSTM step, 200x14 level", step_lstm, 3, 1423},
    {"generate", "generate a segment", generate, 200, 0.87},
    {"repair", "repair a 200x14 level", repair, 5, 76},
};

static double milliseconds(int threads) {
    struct timespec now;
    clock_gettime(threads == 1 ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static tw_status time_peer(const char *peer, const struct job *job, int threads, double *best,
                           tw_error *error) {
    char command[4096];
    char answer[64] = "";
    snprintf(command, sizeof command, "%s %s %d %d", peer, job->name, threads, job->runs);
    FILE *output = popen(command, "r"); // NOLINT(cert-env33-c): the user's own command line
    bool has_answer = output && fgets(answer, sizeof answer, output);
    *best = strtod(answer, NULL);
    if (!output || pclose(output) != 0 || !has_answer || *best <= 0) {
        return tw_fail(error, TW_ERROR_SYSTEM, "'%.500s' gave no time", command);
    }
    return TW_OK;
}

static tw_status compare_job(workbench *bench, const struct job *job, const char *peer,
                             tw_error *error) {
    int threads = bench->trainer.threads;
    double ours = INFINITY;
    for (int run = 0; run < job->runs; run++) {
        double started = milliseconds(threads);
        TW_TRY(job->run(bench, error));
        ours = fmin(ours, milliseconds(threads) - started);
    }
    double theirs = job->recorded_peer;
    TW_TRY(peer ? time_peer(peer, job, threads, &theirs, error) : TW_OK);
    printf("%-30s %10.2f %10.2f %8.1fx\n", job->label, ours, theirs, theirs / ours);
    return TW_OK;
}

// What the level shows has no bearing on the time.
static tw_status set_up(workbench *bench, int threads, tw_error *error) {
    TW_TRY(tw_platformer_level_create(LEVEL_WIDTH, LEVEL_HEIGHT, NULL, &bench->level, error));
    tw_random random = tw_random_start(1, 0);
    for (int i = 0; i < LEVEL_WIDTH * LEVEL_HEIGHT; i++) {
        tw_level_set_tile(bench->level, i % LEVEL_WIDTH, i / LEVEL_WIDTH,
                          (int)tw_random_below(&random, PAPER_TILES));
    }
    TW_TRY(tw_corpus_build(&bench->corpus, &(tw_example){"noise", bench->level}, 1, error));
    return tw_trainer_create(&bench->trainer, &tw_paper_architecture, &bench->corpus, 1, threads,
                             error);
}

tw_status compare_speed(const char *peer, int threads, tw_error *error) {
    workbench bench = {0};
    tw_status status = set_up(&bench, threads, error);
    if (status == TW_OK) {
        printf("%s\nThe paper preset on %d thread(s), in milliseconds %s\n", tw_blas_description(),
               threads, threads == 1 ? "of CPU time" : "by the clock");
        if (!peer) {
            puts("PyTorch's are recorded figures, for one thread; --peer measures them");
        }
        printf("%-30s %10s %10s %9s\n", "", "Tilewright", "PyTorch", "ratio");
    }
    for (size_t i = 0; i < TW_COUNT(jobs) && status == TW_OK; i++) {
        status = compare_job(&bench, &jobs[i], peer, error);
    }
    tw_trainer_release(&bench.trainer);
    tw_corpus_release(&bench.corpus);
    tw_level_destroy(bench.level);
    return status;
}
