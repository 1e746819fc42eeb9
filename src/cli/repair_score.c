#include "cli/repair_score.h"

#include "base/json_writer.h"
#include "cli/call.h"
#include "cli/console.h"
#include "io/file.h"
#include "neural/model.h"
#include "pipelines/training/examples.h"
#include "pipelines/training/score.h"

#include <inttypes.h>

#define DEFAULT_SEGMENTS 1000
#define MAX_SEGMENTS 1000000

static const char *const latent_kinds[] = {"uniform", "normal"};

typedef struct scores {
    tw_repair_score repair;
    tw_pipe_score before[TW_COUNT(latent_kinds)], after[TW_COUNT(latent_kinds)];
} scores;

typedef struct share {
    const char *key, *label;
    int64_t part, whole;
} share;

static void put_shares(tw_repair_score score, tw_json_writer *json, tw_buffer *out) {
    int64_t sound = score.tiles - score.damaged;
    const share shares[] = {
        {"accuracy_unrepaired", "tiles right before repair", sound, score.tiles},
        {"accuracy", "tiles right after repair", sound - score.spoiled + score.restored,
         score.tiles},
        {"restored", "damaged tiles restored", score.restored, score.damaged},
        {"spoiled", "sound tiles spoiled", score.spoiled, sound},
    };
    for (const share *row = shares; row < shares + TW_COUNT(shares); row++) {
        double value = row->whole > 0 ? (double)row->part / (double)row->whole : 0;
        if (json) {
            tw_json_put_number(json, row->key, value);
        } else {
            tw_buffer_printf(out, "%-27s%6.2f%% of %" PRId64 "\n", row->label, 100 * value,
                             row->whole);
        }
    }
}

static void put_json(const scores *all, uint64_t seed, tw_buffer *out) {
    tw_json_writer json = {.out = out};
    tw_json_begin_object(&json, NULL);
    tw_json_put_unsigned(&json, "seed", seed);
    tw_json_put_integer(&json, "tiles", all->repair.tiles);
    put_shares(all->repair, &json, out);
    for (size_t kind = 0; kind < TW_COUNT(latent_kinds); kind++) {
        tw_json_begin_object(&json, latent_kinds[kind]);
        tw_json_put_integer(&json, "segments", all->before[kind].segments);
        tw_json_put_integer(&json, "with_pipe_before", all->before[kind].with_pipe);
        tw_json_put_integer(&json, "broken_before", all->before[kind].broken);
        tw_json_put_integer(&json, "with_pipe_after", all->after[kind].with_pipe);
        tw_json_put_integer(&json, "broken_after", all->after[kind].broken);
        tw_json_end_object(&json);
    }
    tw_json_end_object(&json);
    tw_buffer_char(out, '\n');
}

static void put_text(const scores *all, tw_buffer *out) {
    put_shares(all->repair, NULL, out);
    tw_buffer_printf(out, "\n%-16s%10s%18s%18s\n", "latent vectors", "segments", "with a pipe",
                     "with one broken");
    for (size_t kind = 0; kind < TW_COUNT(latent_kinds); kind++) {
        tw_pipe_score before = all->before[kind];
        tw_pipe_score after = all->after[kind];
        tw_buffer_printf(
            out, "%-16s%10" PRId64 "%10" PRId64 " -> %4" PRId64 "%10" PRId64 " -> %4" PRId64 "\n",
            latent_kinds[kind], before.segments, before.with_pipe, after.with_pipe, before.broken,
            after.broken);
    }
}

static tw_status measure(const cli_call *call, const tw_model *model, int segments, uint64_t seed,
                         scores *all, tw_error *error) {
    tw_corpus corpus = {cli_report, .alphabet = model->alphabet, .height = model->height};
    tw_status status = tw_corpus_load(&corpus, call->operands, (size_t)call->operand_count, error);
    if (status == TW_OK) {
        status = tw_score_repair(model, &corpus, TW_SCORED_COPIES, seed, &all->repair, error);
    }
    tw_corpus_release(&corpus);
    for (size_t kind = 0; kind < TW_COUNT(latent_kinds) && status == TW_OK; kind++) {
        status = tw_score_pipes(model, segments, kind == 1, seed, &all->before[kind],
                                &all->after[kind], error);
    }
    return status;
}

tw_status cli_score_repairer(const cli_call *call, bool as_json, tw_error *error) {
    if (cli_has(call, "whole-pipes")) {
        cli_usage_error(call, "--score measures the model alone, so leave out --whole-pipes");
    }
    int segments = (int)cli_integer(call, "count", DEFAULT_SEGMENTS, 0, MAX_SEGMENTS);
    uint64_t seed = cli_seed(call);
    tw_model *model = NULL;
    TW_TRY(tw_model_load(cli_text(call, "model", NULL), &model, error));
    scores all = {0};
    tw_status status = measure(call, model, segments, seed, &all, error);
    tw_model_destroy(model);
    TW_TRY(status);
    tw_buffer out = {0};
    if (as_json) {
        put_json(&all, seed, &out);
    } else {
        put_text(&all, &out);
    }
    status = tw_file_write(cli_text(call, "output", NULL), &out, error);
    tw_buffer_release(&out);
    return status;
}
