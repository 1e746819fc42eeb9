// Reads a tuning session, takes what reads one rating further, and reads that back.
// Seeds: tests/stored/platformer-tune.json
#include "pipelines/platformer/tuner.h"

#include <stdlib.h>

static tw_tuner *decode(const char *text, size_t length) {
    tw_error error;
    tw_tuner *tuner = calloc(1, sizeof *tuner);
    if (tuner != NULL && tw_tuner_decode(tuner, text, length, "session", &error) != TW_OK) {
        tw_tuner_destroy(tuner);
        return NULL;
    }
    return tuner;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tw_tuner *tuner = decode((const char *)data, size);
    if (tuner != NULL && tw_tuner_rate(tuner, TW_TUNER_HIGHEST_RATING, NULL) == TW_OK) {
        tw_buffer text = {0};
        tw_tuner_encode(tuner, &text);
        tw_tuner_destroy(decode(text.data, text.length));
        tw_buffer_release(&text);
    }
    tw_tuner_destroy(tuner);
    return 0;
}
