// Cutting and joining levels. All of them are as high as the model's segments, and have the
// entities of tw_platformer_level_create.
#ifndef TW_PIPELINES_PLATFORMER_STAGE_H
#define TW_PIPELINES_PLATFORMER_STAGE_H

#include <tilewright/lab/platformer.h>

// Columns of bare ground at each end of a level, and of any part of one that is played alone.
#define TW_STAGE_APRON 6

typedef struct tw_stagecraft {
    const tw_model *model;
    int ground_rows; // how deep the model's ground usually is
} tw_stagecraft;

typedef struct tw_columns {
    int first, count;
} tw_columns;

// Refuses a model whose tiles the physics does not know.
tw_status tw_stagecraft_start(tw_stagecraft *craft, const tw_model *model, tw_error *error);

// Bare ground. On any failure below, the caller still destroys the level that was being made.
tw_status tw_stage_bare(const tw_stagecraft *craft, int width, tw_level **stage, tw_error *error);
// Those columns of `level`, between aprons.
tw_status tw_stage_cut(const tw_stagecraft *craft, const tw_level *level, tw_columns part,
                       tw_level **stage, tw_error *error);

// Writes the segment of a point of the search over those columns. The model's repairer then goes
// over it and the join on its left, and any pipe that is still broken is mended by rule.
tw_status tw_stage_place(const tw_stagecraft *craft, const double *point, tw_columns part,
                         tw_level *level, tw_error *error);

#endif
