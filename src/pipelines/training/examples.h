// Reads levels in any alphabet, from text, files and folders.
#ifndef TW_PIPELINES_TRAINING_EXAMPLES_H
#define TW_PIPELINES_TRAINING_EXAMPLES_H

#include "neural/training/corpus.h"

// A line is a row, and any visible character is a tile. The level has the platformer's entities,
// and then one for each other character.
tw_status tw_example_parse(const char *text, size_t length, const tw_read_options *options,
                           tw_level **level, tw_error *error);
// "-" is stdin.
tw_status tw_example_load(const char *path, const tw_read_options *options, tw_level **level,
                          tw_error *error);

// Builds the corpus from files, and from the .txt files in and below folders, in order of name.
tw_status tw_corpus_load(tw_corpus *corpus, const char *const *paths, size_t count,
                         tw_error *error);

#endif
