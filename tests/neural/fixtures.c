#include "neural/fixtures.h"

#include "level/formats.h"
#include "pipelines/training/examples.h"

#include <string.h>

#define MAX_TEXTS 8

const char small_level[] = "---------SQS--------------------\n"
                           "----<>---------------X----------\n"
                           "----[]---E----------XX----<>----\n"
                           "XXXXXXXXXXXXX---XXXXXXXXXXXXXXXX\n";

tw_level *parse_level(const char *text) {
    tw_level *level = NULL;
    tw_error error;
    assert_ok(tw_example_parse(text, strlen(text), NULL, &level, &error), &error);
    return level;
}

void build_corpus(tw_corpus *corpus, const char *const *texts) {
    tw_example examples[MAX_TEXTS] = {0};
    size_t count = 0;
    for (; texts[count]; count++) {
        examples[count] = (tw_example){"example.txt", parse_level(texts[count])};
    }
    tw_error error;
    assert_ok(tw_corpus_build(corpus, examples, count, &error), &error);
    while (count > 0) {
        tw_level_destroy(examples[--count].level);
    }
}

void assert_level_is(const tw_level *level, const char *text) {
    tw_buffer shown = {0};
    tw_level_to_text(level, &shown);
    assert_string_equal(shown.data, text);
    tw_buffer_release(&shown);
}
