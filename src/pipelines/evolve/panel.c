#include "pipelines/evolve/panel.h"

#include <stdlib.h>

// A script that kept to its budget while it evolved should not fail an exam on one odd level.
enum { EXAM_WORK_FACTOR = 64 };

tw_status tw_panel_start(tw_panel *panel, const tw_problem *problem,
                         const tw_search_options *options, uint64_t max_work, tw_error *error) {
    *panel = (tw_panel){.problem = problem};
    TW_TRY(tw_search_start(&panel->search, options, error));
    panel->scorers = tw_allocate(NULL, (size_t)panel->search.options.threads, sizeof(tw_scorer));
    if (!panel->scorers) {
        return tw_fail_memory(error);
    }
    for (int i = 0; i < panel->search.options.threads; i++) {
        panel->scorers[i] = (tw_scorer){problem, &panel->search, max_work};
    }
    return TW_OK;
}

void tw_panel_release(tw_panel *panel) {
    for (int i = 0; panel->scorers && i < panel->search.options.threads; i++) {
        tw_scorer_release(&panel->scorers[i]);
    }
    tw_release(NULL, panel->scorers);
}

void tw_entry_release(tw_entry *entry) {
    tw_buffer_release(&entry->genome);
    tw_buffer_release(&entry->script);
}

typedef struct sitting {
    tw_panel *panel;
    const tw_sample *trials;
    const tw_exam *exam; // may be NULL
} sitting;

// The result is a tally and, in an exam, the hash of each level.
static tw_status run_trial(uint64_t index, int worker, void *user, tw_buffer *result,
                           tw_error *error) {
    const sitting *self = user;
    tw_scorer *scorer = &self->panel->scorers[worker];
    uint64_t max_work = scorer->max_work;
    scorer->max_work *= self->exam ? EXAM_WORK_FACTOR : 1;
    tw_tally tally;
    tw_status status = tw_scorer_run(scorer, &self->trials[index], &tally, error);
    scorer->max_work = max_work;
    TW_TRY(status);
    if (tally.rejected && self->exam && self->exam->must_pass) {
        return tw_fail(error, scorer->failure.status, "%s", scorer->failure.message);
    }
    tw_tally_pack(&tally, scorer->problem, result);
    for (uint64_t i = 0; self->exam && !tally.rejected && i < tally.levels; i++) {
        tw_pack_integer(result, scorer->hashes[i]);
    }
    return TW_OK;
}

// Trial i adds to tallies[i]. `hashes`, if given, gets those of all levels in order.
static tw_status sit(sitting *self, int count, tw_tally *tallies, uint64_t *hashes,
                     tw_error *error) {
    tw_buffer *results = tw_allocate(NULL, (size_t)count, sizeof *results);
    if (!results) {
        return tw_fail_memory(error);
    }
    tw_status status =
        tw_search_evaluate(&self->panel->search, (size_t)count, run_trial, self, results, error);
    for (int i = 0; i < count; i++) {
        tw_unpacker in = tw_unpack_start(&results[i]);
        tw_tally tally = tw_tally_unpack(&in, self->panel->problem);
        tw_tally_merge(&tallies[i], &tally);
        for (int level = 0; hashes && level < self->trials[i].levels; level++) {
            *hashes++ = tw_unpack_integer(&in);
        }
        tw_buffer_release(&results[i]);
    }
    tw_release(NULL, results);
    return status;
}

tw_status tw_panel_judge(tw_panel *panel, const tw_sample *trials, int count, tw_tally *tallies,
                         tw_error *error) {
    return sit(&(sitting){panel, trials, NULL}, count, tallies, NULL, error);
}

static int compare_hashes(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static double distinct_share(uint64_t *hashes, int count) {
    qsort(hashes, (size_t)count, sizeof *hashes, compare_hashes);
    int distinct = 1;
    for (int i = 1; i < count; i++) {
        distinct += hashes[i] != hashes[i - 1];
    }
    return (double)distinct / count;
}

// Samples of about equal size, with the plays spread over them.
static tw_sample plan_sample(const tw_entry *entry, tw_exam exam, int64_t sample, int64_t samples) {
    int64_t start = exam.levels * sample / samples;
    int64_t end = exam.levels * (sample + 1) / samples;
    return (tw_sample){
        .genome = &entry->genome,
        .first_seed = exam.first_seed + (uint64_t)start,
        .levels = (int)(end - start),
        .plays = (int)(exam.plays * end / exam.levels - exam.plays * start / exam.levels)};
}

static tw_status examine(tw_panel *panel, tw_entry *entry, tw_exam exam, tw_arena *arena,
                         tw_error *error) {
    int samples = (exam.levels + panel->problem->samples - 1) / panel->problem->samples;
    tw_sample *trials = tw_arena_allocate(arena, (size_t)samples, sizeof *trials);
    tw_tally *tallies = tw_arena_allocate(arena, (size_t)samples, sizeof *tallies);
    uint64_t *hashes = tw_arena_allocate(arena, (size_t)exam.levels, sizeof *hashes);
    if (!trials || !tallies || !hashes) {
        return tw_fail_memory(error);
    }
    for (int i = 0; i < samples; i++) {
        trials[i] = plan_sample(entry, exam, i, samples);
    }
    TW_TRY(sit(&(sitting){panel, trials, &exam}, samples, tallies, hashes, error));
    entry->tally = (tw_tally){0};
    for (int i = 0; i < samples; i++) {
        tw_tally_merge(&entry->tally, &tallies[i]);
    }
    entry->distinct = distinct_share(hashes, exam.levels);
    return TW_OK;
}

tw_status tw_panel_examine(tw_panel *panel, tw_entry *entries, int count, tw_exam exam,
                           tw_error *error) {
    exam.plays = !panel->problem->game ? 0 : exam.plays < exam.levels ? exam.plays : exam.levels;
    tw_status status = TW_OK;
    for (int i = 0; i < count && status == TW_OK; i++) {
        tw_arena arena = {0};
        status = examine(panel, &entries[i], exam, &arena, error);
        tw_arena_release(&arena);
    }
    return status;
}
