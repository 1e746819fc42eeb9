// Builds each level segment by segment, proves the finished level, and redoes what fails.
#include "pipelines/platformer/builder.h"

#include "level/level.h"
#include "neural/pipes.h"
#include "platformer/difficulty.h"

enum {
    MAX_ATTEMPTS = 3,      // at one segment, before the one before it is redone too
    REDONE_A_SEGMENT = 12, // on average, before the model is given up on
    SAVE_INTERVAL = 10     // generations
};

typedef struct recipient {
    tw_platformer_creation_fn *take;
    void *user;
} recipient;

static tw_status check_range(const char *name, int value, int low, int high, tw_error *error) {
    if (value < low || value > high) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "%s must be from %d to %d, not %d", name, low,
                       high, value);
    }
    return TW_OK;
}

static tw_status check_options(const tw_platformer_generate_options *options, tw_error *error) {
    TW_TRY(check_range("the count", options->count, 1, TW_PLATFORMER_MAX_LEVELS, error));
    TW_TRY(check_range("the width", options->width, TW_PLATFORMER_MIN_WIDTH,
                       TW_PLATFORMER_MAX_WIDTH, error));
    TW_TRY(check_range("runs", options->runs, 1, TW_PLATFORMER_MAX_CANDIDATE_RUNS, error));
    TW_TRY(
        check_range("generations", options->generations, 1, TW_PLATFORMER_MAX_GENERATIONS, error));
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        TW_TRY(check_range(tw_counted_name(kind), tw_counted_get(options->counts, kind),
                           TW_PLATFORMER_ANY, TW_PLATFORMER_MAX_TILES, error));
    }
    if (options->difficulty != TW_PLATFORMER_ANY &&
        !(options->difficulty >= 0 && options->difficulty <= 1)) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the difficulty must be from 0 to 1");
    }
    return tw_difficulty_check(options->skill, options->runs, options->weights, error);
}

// Measures the builder's level as `platformer difficulty` would with its seed, and hands it over.
static tw_status deliver(tw_builder *builder, void *user, tw_error *error) {
    const recipient *to = user;
    tw_platformer_difficulty_options options = tw_platformer_difficulty_options_default();
    options.seed = builder->level->seed = builder->options.seed + (uint64_t)builder->level_index;
    options.skill = builder->options.skill;
    if (builder->options.weights.local != 0 || builder->options.weights.global != 0) {
        options.weights = builder->options.weights;
    }
    tw_platformer_course *course = NULL;
    tw_platformer_difficulty *difficulty = NULL;
    TW_TRY(tw_platformer_course_create(builder->level, &course, error));
    tw_status status = tw_platformer_measure(course, &options, &difficulty, error);
    if (status == TW_OK && difficulty->solution->verdict != TW_PLATFORMER_SOLVED) {
        // A new level has just been proven, so this one came from a file.
        status = tw_checkpoint_damaged(&builder->search, error);
    }
    if (status == TW_OK) {
        tw_platformer_creation creation = {
            builder->level_index, builder->level, difficulty, tw_platformer_count(builder->level),
            builder->evaluations, builder->redone};
        status = to->take(&creation, to->user, error);
    }
    tw_platformer_difficulty_destroy(difficulty);
    tw_platformer_course_destroy(course);
    return status;
}

static tw_status redo_from(tw_builder *builder, int segment, tw_error *error) {
    builder->redone++;
    return tw_builder_rewind(builder, segment > 0 ? segment : 0, error);
}

// Parts that can each be won may still fail as a whole: enemies and cannons keep different time.
static tw_status finish_level(tw_builder *builder, recipient *to, tw_error *error) {
    double progress = 0;
    TW_TRY(tw_pipes_mend(builder->level, error));
    TW_TRY(tw_objective_prove(builder->level, &progress, error));
    if (progress < 1) {
        int segment = builder->segment_count - 1;
        while (segment > 0 &&
               tw_builder_columns(builder, segment).first > progress * builder->options.width) {
            segment--;
        }
        return redo_from(builder, segment, error);
    }
    TW_TRY(deliver(builder, to, error));
    if (builder->search.options.checkpoint != NULL) {
        tw_builder_pack_level(builder, &builder->finished);
    }
    builder->level_index++;
    builder->evaluations = 0;
    builder->redone = 0;
    return tw_builder_rewind(builder, 0, error);
}

static tw_status search_segment(tw_builder *builder, tw_error *error) {
    uint64_t segments = (uint64_t)builder->segment_count;
    uint64_t done = (uint64_t)builder->level_index * segments + (uint64_t)builder->segment;
    for (bool over = false; !over;) {
        tw_search_progress(&builder->search, done, done,
                           (uint64_t)builder->options.count * segments);
        TW_TRY(tw_builder_evolve(builder, &over, error));
        if (!over && builder->generation % SAVE_INTERVAL == 0) {
            TW_TRY(tw_builder_save(builder, error));
        }
    }
    TW_TRY(tw_builder_join(builder, error));
    return builder->attempt < MAX_ATTEMPTS ? TW_OK
                                           : redo_from(builder, builder->segment - 1, error);
}

static tw_status build_levels(tw_builder *builder, recipient *to, tw_error *error) {
    tw_buffer state = {0};
    bool found = false;
    tw_status status = tw_checkpoint_load(&builder->search, &builder->run, &state, &found, error);
    if (status == TW_OK && found) {
        status = tw_builder_resume(builder, &state, deliver, to, error);
    }
    tw_buffer_release(&state);
    TW_TRY(status);
    while (builder->level_index < builder->options.count) {
        if (builder->redone > REDONE_A_SEGMENT * (builder->segment_count + 1)) {
            return tw_fail(error, TW_ERROR_NO_RESULT,
                           "no level that can be won came of %d attempts; train the model for "
                           "longer, or allow more generations",
                           builder->redone);
        }
        TW_TRY(builder->segment < builder->segment_count ? search_segment(builder, error)
                                                         : finish_level(builder, to, error));
        TW_TRY(tw_builder_save(builder, error));
    }
    return TW_OK;
}

tw_status tw_platformer_generate(const tw_model *model,
                                 const tw_platformer_generate_options *options,
                                 const tw_search_options *search, tw_platformer_creation_fn *take,
                                 void *user, tw_error *error) {
    if (model == NULL || take == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "generating needs a model and a function to take the levels");
    }
    tw_builder builder = {.options = tw_platformer_generate_options_default()};
    TW_TRY(tw_options_load(&builder.options, options, error));
    TW_TRY(check_options(&builder.options, error));
    TW_TRY(tw_search_start(&builder.search, search, error));
    recipient to = {take, user};
    tw_status status = tw_builder_open(&builder, model, error);
    if (status == TW_OK) {
        status = build_levels(&builder, &to, error);
    }
    tw_builder_close(&builder);
    return status;
}
