#include "cli/steps.h"

#include <stdio.h>

// The level is made twice: once to learn which attempt is the last and how large it is, and once
// to write that attempt. So no step is ever kept in memory.
typedef struct watcher {
    const tw_program *program;
    cli_sink *sink; // NULL the first time
    int attempt, last_attempt;
    int steps, width, height;
    tw_buffer bytes;
    tw_status status;
    tw_error *error;
} watcher;

static void watch_step(const tw_level *level, int explorer, void *user) {
    watcher *self = user;
    self->attempt += explorer == 0;
    if (!self->sink) {
        self->last_attempt = self->attempt;
        self->steps = explorer + 1;
        self->width = tw_level_width(level);
        self->height = tw_level_height(level);
    } else if (self->attempt == self->last_attempt && self->status == TW_OK) {
        char label[64];
        snprintf(label, sizeof label, "step %d: %s", explorer,
                 tw_program_explorer_type(self->program, explorer));
        tw_buffer_truncate(&self->bytes, 0);
        self->status =
            cli_sink_take(self->sink, level, (uint64_t)explorer, label, &self->bytes, self->error);
        if (self->status == TW_OK) {
            self->status = cli_sink_deliver(self->sink, &self->bytes, self->error);
        }
    }
}

static tw_status write_last_attempt(tw_generator *generator, uint64_t seed, watcher *self,
                                    cli_sink *sink) {
    sink->count = (uint64_t)self->steps;
    sink->with_headings = true;
    self->status = cli_sink_open(sink, self->width, self->height, self->error);
    if (self->status == TW_OK) {
        self->sink = sink;
        self->attempt = 0;
        const tw_level *level = NULL;
        // Whatever else can go wrong did so the first time too, and is reported from there.
        if (tw_generator_run(generator, seed, &level, NULL) == TW_ERROR_MEMORY) {
            self->status = tw_fail_memory(self->error);
        }
    }
    tw_buffer_release(&self->bytes);
    return cli_sink_close(sink, self->status, self->error);
}

tw_status cli_write_steps(const tw_batch *batch, cli_sink *sink, tw_error *error) {
    if (tw_program_explorer_count(batch->program) == 0) {
        return tw_fail(error, TW_ERROR_NO_RESULT, "the script has no explorers, and so no steps");
    }
    watcher self = {.program = batch->program, .error = error};
    tw_generator_options options = batch->options;
    options.on_step = watch_step;
    options.user = &self;
    tw_generator *generator = NULL;
    TW_TRY(tw_generator_create(batch->program, &options, &generator, error));
    tw_status status = tw_generator_set_size(generator, batch->width, batch->height, error);
    if (status == TW_OK) {
        const tw_level *level = NULL;
        status = tw_generator_run(generator, batch->seed, &level, error);
    }
    if (self.steps > 0) {
        tw_status written = write_last_attempt(generator, batch->seed, &self, sink);
        status = written != TW_OK ? written : status;
    }
    tw_generator_destroy(generator);
    return status;
}
