// Example levels, brought to one alphabet and one height.
#ifndef TW_NEURAL_TRAINING_CORPUS_H
#define TW_NEURAL_TRAINING_CORPUS_H

#include "base/memory.h"
#include "base/random.h"
#include "neural/grid.h"

typedef struct tw_example {
    const char *file; // for messages
    tw_level *level;
} tw_example;

// Start with `{0}`, and the callback if warnings are wanted.
typedef struct tw_corpus {
    tw_warning_fn *on_warning;
    void *user;
    tw_alphabet alphabet; // taken from the examples, unless it is set beforehand
    int height;           // likewise
    int count;
    tw_grid *levels;
    tw_grid *mended;         // the same levels, until tw_corpus_mend
    uint32_t *windows_until; // how many segments fit in each level and those before it
    bool has_pipes;          // it has the VGLC's pipes, and most of them keep the rule
    tw_arena arena;
} tw_corpus;

// Levels are lined up by their bottom rows. One that is too low gains air on top. One that is too
// tall loses a bottom row that repeats the row above it, and then rows from the top. One that is
// narrower than a segment is left out. Release the corpus whatever the status.
tw_status tw_corpus_build(tw_corpus *corpus, const tw_example *examples, size_t count,
                          tw_error *error);
// Sets `mended` to copies of the levels that keep the pipe rule.
tw_status tw_corpus_mend(tw_corpus *corpus, tw_error *error);
void tw_corpus_release(tw_corpus *corpus);

static inline uint32_t tw_corpus_windows(const tw_corpus *corpus) {
    return corpus->windows_until[corpus->count - 1];
}

// A stretch of `levels` or `mended` that is as wide as a segment, each as likely as any other.
tw_grid tw_corpus_window(const tw_corpus *corpus, const tw_grid *levels, tw_random *random);

#endif
