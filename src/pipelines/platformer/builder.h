// The state of tw_platformer_generate. A level grows from the left: CMA-ES searches for a segment
// that follows the last one, and the best few that it saw are judged again with more of the level.
#ifndef TW_PIPELINES_PLATFORMER_BUILDER_H
#define TW_PIPELINES_PLATFORMER_BUILDER_H

#include "pipelines/platformer/objective.h"
#include "pipelines/platformer/stage.h"
#include "search/checkpoint.h"
#include "search/cmaes.h"

#define TW_BUILDER_FINALISTS 6
#define TW_BUILDER_MAX_REDONE 100000

typedef struct tw_builder {
    // What stays the same throughout.
    tw_platformer_generate_options options;
    tw_stagecraft craft;
    tw_search search;
    tw_run run;
    int dimension, segment_count;

    // The levels so far: for each, what tw_builder_pack_level wrote.
    int level_index;
    tw_buffer finished;

    // The level under way, which is bare ground from `segment` on.
    tw_level *level;
    int segment;
    int attempt; // at this segment
    int redone;
    uint64_t evaluations;
    double *survival; // by segment: the share of runs that get as far as its start

    // The search for that segment. It has not started while `generation` is 0.
    int generation;
    tw_cmaes *cmaes;
    int finalist_count;
    double *finalists; // their points, the best first
    double finalist_costs[TW_BUILDER_FINALISTS];
} tw_builder;

// segment_search.c
tw_columns tw_builder_columns(const tw_builder *builder, int segment);
// Plays one generation, and says whether that ends the search.
tw_status tw_builder_evolve(tw_builder *builder, bool *over, tw_error *error);
// Joins on the best finalist and moves to the next segment, or else counts a failed attempt.
tw_status tw_builder_join(tw_builder *builder, tw_error *error);

// builder_state.c
tw_status tw_builder_open(tw_builder *builder, const tw_model *model, tw_error *error);
void tw_builder_close(tw_builder *builder);
// Makes the level bare ground from `segment` on, and goes back there.
tw_status tw_builder_rewind(tw_builder *builder, int segment, tw_error *error);
// The tiles, `evaluations` and `redone` of the level under way.
void tw_builder_pack_level(const tw_builder *builder, tw_buffer *out);
void tw_builder_unpack_level(tw_builder *builder, tw_unpacker *in);
tw_status tw_builder_save(const tw_builder *builder, tw_error *error);
// Reads all that tw_builder_save wrote, and calls `deliver` with each finished level in place.
typedef tw_status tw_builder_deliver_fn(tw_builder *builder, void *user, tw_error *error);
tw_status tw_builder_resume(tw_builder *builder, const tw_buffer *state,
                            tw_builder_deliver_fn *deliver, void *user, tw_error *error);

#endif
