// Tells the planner whether a situation has anything new in it, and how promising it is.
#ifndef TW_ASP_NOVELTY_H
#define TW_ASP_NOVELTY_H

#include "asp/analysis.h"
#include "vgdl/game.h"

// The planner takes turns at pursuing each of these.
typedef enum tw_aim {
    TW_AIM_NEWS,
    TW_AIM_SCORE,
    TW_AIM_GOALS,
    TW_AIM_SURVIVAL,
    TW_AIM_COUNT
} tw_aim;

typedef struct tw_novelty {
    const tw_vgdl_game *game;
    int watched[TW_VGDL_MAX_TYPES]; // the types whose numbers mark progress
    int watched_count;
    bool is_goal[TW_VGDL_MAX_TYPES];
    bool is_pushed[TW_VGDL_MAX_TYPES];
    bool any_pushed;
    uint64_t *seen; // a bit for each hashed feature
    tw_vgdl_sprite *sprites;
    int sprite_capacity;
} tw_novelty;

// Release `novelty` whatever the status.
tw_status tw_novelty_start(tw_novelty *novelty, const tw_game_analysis *analysis,
                           const tw_level *level, tw_error *error);
void tw_novelty_release(tw_novelty *novelty);

// Notes the situation's features. If any is new, sets `promise` for each aim, in units of one
// visit.
bool tw_novelty_note(tw_novelty *novelty, const tw_vgdl_state *state, double promise[TW_AIM_COUNT]);

#endif
