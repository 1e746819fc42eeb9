// The steps of tw_game_analysis_make, in order.
#ifndef TW_ASP_DERIVE_H
#define TW_ASP_DERIVE_H

#include "asp/analysis.h"
#include "asp/relations.h"

// The GVGAI games need at most a dozen.
#define TW_MAX_GAME_RULES 256

// Chooses the pieces, and among them the avatar, the floor and the wall.
tw_status tw_derive_pieces(tw_game_analysis *analysis, tw_error *error);
// Adds the count rules that follow from terminations.
tw_status tw_derive_endings(tw_game_analysis *analysis, tw_error *error);
// Marks keys, locks and what lies behind them, and adds their count rules.
tw_status tw_derive_locks(tw_game_analysis *analysis, tw_error *error);

// Copies `rule` and its types into the analysis, unless it is there already.
tw_status tw_derive_add_rule(tw_game_analysis *analysis, tw_count_rule rule, tw_error *error);
// Whether some piece holds a sprite of `type`.
bool tw_derive_is_placed(const tw_game_analysis *analysis, int type);
// Whether a winning termination waits for the sprites of `type` to be gone.
bool tw_derive_is_goal(const tw_game_analysis *analysis, int type);

#endif
