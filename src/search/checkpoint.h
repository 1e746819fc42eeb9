// The state of a search in a file that is replaced whole, and that names the run it belongs to.
#ifndef TW_SEARCH_CHECKPOINT_H
#define TW_SEARCH_CHECKPOINT_H

#include "search/search.h"

#define TW_MAX_CHECKPOINT_BYTES 268435456

// What a checkpoint must match to be resumed. Start with `{.kind = ..., .version = 1, .seed = ...}`
// and add all that shapes the result, but not the number of generations: a run may be lengthened.
typedef struct tw_run {
    const char *kind; // the command: "vgdl evolve"
    int version;      // of this kind's state; raise it when the layout or its meaning changes
    uint64_t seed;
    tw_buffer settings;
} tw_run;

// `name` is shown to the user: "it was made with population 10, not 20".
void tw_run_integer(tw_run *run, const char *name, int64_t value);
void tw_run_number(tw_run *run, const char *name, double value);
void tw_run_text(tw_run *run, const char *name, const char *value);
// For a file's contents and the like, kept as a hash: "it was made with another game".
void tw_run_content(tw_run *run, const char *name, const void *bytes, size_t length);
void tw_run_release(tw_run *run);

// All ranks call these together, and get the same outcome. Without options.checkpoint they do
// nothing.

// Call once, before the search. If it is to resume and the file exists, sets `found` and appends
// the saved state to `state`. Refuses a file that is damaged, foreign, newer or of another run,
// and any file at all if it is not to resume.
tw_status tw_checkpoint_load(const tw_search *search, const tw_run *run, tw_buffer *state,
                             bool *found, tw_error *error);
tw_status tw_checkpoint_save(const tw_search *search, const tw_run *run, const tw_buffer *state,
                             tw_error *error);
// The error for a state that loaded but makes no sense.
tw_status tw_checkpoint_damaged(const tw_search *search, tw_error *error);

// For this rank alone: the seed in the file at `path`, if that exists.
tw_status tw_checkpoint_seed(const char *path, uint64_t *seed, bool *found, tw_error *error);

// The same format in memory. `path` is for messages.
void tw_checkpoint_encode(const tw_run *run, const tw_buffer *state, tw_buffer *file);
tw_status tw_checkpoint_decode(const tw_run *run, const tw_buffer *file, const char *path,
                               tw_buffer *state, tw_error *error);

#endif
