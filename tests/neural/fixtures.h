// What the tests of the networks share.
#ifndef TW_TESTS_NEURAL_FIXTURES_H
#define TW_TESTS_NEURAL_FIXTURES_H

#include "neural/training/corpus.h"
#include "support/support.h"

#define SHIPPED_LEVELS TW_SOURCE_DIR "/examples/platformer"

// 32 columns of the VGLC's tiles, with a pipe, stairs and a gap.
extern const char small_level[];

tw_level *parse_level(const char *text);
// `texts` ends with NULL.
void build_corpus(tw_corpus *corpus, const char *const *texts);
void assert_level_is(const tw_level *level, const char *text);

#endif
