// Platformer levels from a learned model, after Mott, Nandi and Zeller (2019): generating them,
// tuning the generator from ratings, and drawing them.
#ifndef TILEWRIGHT_LAB_PLATFORMER_H
#define TILEWRIGHT_LAB_PLATFORMER_H

#include "../platformer.h"
#include "model.h"
#include "search.h"

TW_BEGIN_DECLS

// Pictures ----------------------------------------------------------------------------------------

typedef struct tw_platformer_picture_options {
    size_t struct_size;
    int scale;              // pixels along a tile's side; 0 for a size that suits the level
    const uint8_t *actions; // a run to draw as a path; may be NULL
    size_t action_count;
    const tw_platformer_jump *jumps; // of that run, to colour by their windows; may be NULL
    int jump_count;
} tw_platformer_picture_options;

static inline tw_platformer_picture_options tw_platformer_picture_options_default(void) {
    tw_platformer_picture_options options = {sizeof options, 0, NULL, 0, NULL, 0};
    return options;
}

// Writes a PNG file, whole or not at all.
TW_API tw_status tw_platformer_save_picture(const tw_level *level, const char *path,
                                            const tw_platformer_picture_options *options,
                                            tw_error *error);

// Generating --------------------------------------------------------------------------------------

#define TW_PLATFORMER_MIN_WIDTH 20
#define TW_PLATFORMER_MAX_WIDTH 4096
#define TW_PLATFORMER_MAX_LEVELS 10000 // in one call
#define TW_PLATFORMER_MAX_GENERATIONS 1000000
#define TW_PLATFORMER_MAX_CANDIDATE_RUNS 10000
#define TW_PLATFORMER_ANY (-1) // in place of a target

// A gap is a stretch of columns with nothing solid in the bottom row.
typedef struct tw_platformer_counts {
    int enemies, gaps, pipes, coins;
} tw_platformer_counts;

TW_API tw_platformer_counts tw_platformer_count(const tw_level *level);

// Only the library makes one, so it may gain members.
typedef struct tw_platformer_creation {
    int index;
    const tw_level *level;
    const tw_platformer_difficulty *difficulty; // its solution holds the actions that win
    tw_platformer_counts counts;
    uint64_t evaluations;
    int redone; // searches for a segment that were thrown away
} tw_platformer_creation;

// Takes each level in turn, valid during the call. Any status but TW_OK ends the work.
typedef tw_status tw_platformer_creation_fn(const tw_platformer_creation *creation, void *user,
                                            tw_error *error);

typedef struct tw_platformer_generate_options {
    size_t struct_size;
    uint64_t seed; // level i is the level of seed + i
    int count;
    int width;
    // The search meets the counts first. Then it aims at `difficulty`, the share of runs that fail,
    // or without that it raises the fitness under `weights`. Weights of all zeros ask for nothing.
    tw_platformer_counts counts;
    double difficulty;
    tw_platformer_weights weights;
    double skill;    // of the fallible player
    int runs;        // of the fallible player, for each candidate
    int generations; // of CMA-ES, for each segment
    int population;  // 0 for the standard size
} tw_platformer_generate_options;

static inline tw_platformer_generate_options tw_platformer_generate_options_default(void) {
    tw_platformer_generate_options options = {
        sizeof options,
        0,
        1,
        200,
        {TW_PLATFORMER_ANY, TW_PLATFORMER_ANY, TW_PLATFORMER_ANY, TW_PLATFORMER_ANY},
        TW_PLATFORMER_ANY,
        {1, 1, 1},
        0.5,
        8,
        8,
        0};
    return options;
}

// Every level that `take` gets has been won by the solver, and has no broken pipe. Targets are met
// as nearly as the model allows. After resuming, `take` gets the earlier levels again.
TW_API tw_status tw_platformer_generate(const tw_model *model,
                                        const tw_platformer_generate_options *options,
                                        const tw_search_options *search,
                                        tw_platformer_creation_fn *take, void *user,
                                        tw_error *error);

// Tuning ------------------------------------------------------------------------------------------

#define TW_TUNER_LOWEST_RATING 1
#define TW_TUNER_HIGHEST_RATING 15
#define TW_TUNER_MAX_RATINGS 10000

// A fixed-step random search for the weights whose levels get the best rating. Ask for a trial,
// generate a level with its weights and seed, have that rated, and pass the rating back.
typedef struct tw_tuner tw_tuner;

typedef struct tw_tuner_options {
    size_t struct_size;
    uint64_t seed;
    int population; // the best weights so far and the new ones of a round
    double step;    // the distance between them
} tw_tuner_options;

static inline tw_tuner_options tw_tuner_options_default(void) {
    tw_tuner_options options = {sizeof options, 0, 3, 5};
    return options;
}

typedef struct tw_tuner_trial {
    int number; // from 1
    tw_platformer_weights weights;
    uint64_t seed;
    int rating; // 0 until it is rated
} tw_tuner_trial;

// Starts a session, or reads one from the file that it was saved in. Ratings go to `path`, which
// for a new session must not exist yet, or may be NULL to save nothing.
TW_API tw_status tw_tuner_create(const char *path, const tw_tuner_options *options,
                                 tw_tuner **tuner, tw_error *error);
TW_API tw_status tw_tuner_load(const char *path, tw_tuner **tuner, tw_error *error);
TW_API void tw_tuner_destroy(tw_tuner *tuner);

// The trial that awaits a rating, and the earliest of those rated best (all zeros if none is).
TW_API tw_tuner_trial tw_tuner_next(const tw_tuner *tuner);
TW_API tw_tuner_trial tw_tuner_best(const tw_tuner *tuner);
// The rating is on the disk when this returns TW_OK. Otherwise nothing has changed.
TW_API tw_status tw_tuner_rate(tw_tuner *tuner, int rating, tw_error *error);

TW_END_DECLS
#endif
