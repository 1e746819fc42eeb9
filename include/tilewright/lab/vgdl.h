// VGDL games on a desktop: many plays on all cores, and pictures.
#ifndef TILEWRIGHT_LAB_VGDL_H
#define TILEWRIGHT_LAB_VGDL_H

#include "../vgdl.h"

TW_BEGIN_DECLS

typedef struct tw_vgdl_plays_options {
    size_t struct_size;
    uint64_t seed; // play i is the play of seed + i
    int plays;
    int threads; // 0 for all cores; the summary is the same for any number
    tw_progress_fn *on_progress;
    void *user;
} tw_vgdl_plays_options;

static inline tw_vgdl_plays_options tw_vgdl_plays_options_default(void) {
    tw_vgdl_plays_options options = {sizeof options, 0, 1, 0, NULL, NULL};
    return options;
}

typedef struct tw_vgdl_summary {
    int plays, wins;
    int overflows;               // plays that were stopped at a limit, and count as lost
    double score_mean, score_sd; // sample deviations; 0 for one play
    double ticks_mean, ticks_sd;
    uint64_t best_seed; // the first play with the top score, among the wins if there are any
    tw_vgdl_outcome best;
} tw_vgdl_summary;

// The agent's should_cancel is called from several threads.
TW_API tw_status tw_vgdl_play_many(const tw_vgdl_game *game, const tw_level *level,
                                   const tw_vgdl_agent_options *agent,
                                   const tw_vgdl_plays_options *options, tw_vgdl_summary *summary,
                                   tw_error *error);

typedef struct tw_vgdl_picture_options {
    size_t struct_size;
    int scale;   // pixels along a tile's side; 0 for a size that suits the level
    bool legend; // name the sprites below the level
} tw_vgdl_picture_options;

static inline tw_vgdl_picture_options tw_vgdl_picture_options_default(void) {
    tw_vgdl_picture_options options = {sizeof options, 0, false};
    return options;
}

// Writes a PNG file, whole or not at all.
TW_API tw_status tw_vgdl_save_picture(const tw_vgdl_state *state, const char *path,
                                      const tw_vgdl_picture_options *options, tw_error *error);

TW_END_DECLS
#endif
