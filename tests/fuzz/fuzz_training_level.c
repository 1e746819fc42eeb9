// Seeds: examples/platformer/*.txt
#include "neural/pipes.h"
#include "neural/training/damage.h"
#include "pipelines/training/examples.h"

#include <stdlib.h>
#include <string.h>
#include <tilewright/lab/model.h>

#define MAX_REPAIRED_TILES 400

static void damage_a_window(tw_level *level) {
    tw_corpus corpus = {0};
    if (tw_corpus_build(&corpus, &(tw_example){"fuzz", level}, 1, NULL) == TW_OK) {
        tw_random random = tw_random_start(1, 0);
        tw_grid target = tw_corpus_window(&corpus, corpus.levels, &random);
        tw_grid damaged = {target.width, target.height, malloc(tw_grid_area(target))};
        memcpy(damaged.tiles, target.tiles, tw_grid_area(target));
        tw_damage_as_paper(&corpus.alphabet, damaged, target, &random);
        tw_damage_as_generator(&corpus, damaged, &random);
        free(damaged.tiles);
    }
    tw_corpus_release(&corpus);
}

static void repair(const tw_level *level) {
    static tw_model *model;
    if (!model && tw_model_load(NULL, &model, NULL) != TW_OK) {
        abort();
    }
    tw_level *repaired = NULL;
    int width = tw_level_width(level);
    if (width <= 28 && width * tw_level_height(level) <= MAX_REPAIRED_TILES) {
        tw_model_repair(model, level, &repaired, NULL);
    }
    tw_level_destroy(repaired);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tw_level *level = NULL;
    tw_error error;
    if (tw_example_parse((const char *)data, size, NULL, &level, &error) == TW_OK) {
        damage_a_window(level);
        repair(level);
        if (tw_pipes_mend(level, &error) != TW_OK || tw_pipes_count(level).broken > 0) {
            abort();
        }
    }
    tw_level_destroy(level);
    return 0;
}
