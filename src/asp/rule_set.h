// All the count rules for one size of level: the game's own, and then the limits.
#ifndef TW_ASP_RULE_SET_H
#define TW_ASP_RULE_SET_H

#include "asp/analysis.h"

// No threat starts within this many steps of the avatar: each may take one in the first tick.
#define TW_SAFE_DISTANCE 2

typedef struct tw_rule_set {
    const tw_game_analysis *analysis;
    int width, height;
    int margin; // 1 with a wall border, or else 0
    tw_count_rule *rules;
    int rule_count;
    int *types; // 0, 1, 2, ..., for the limits to point into
} tw_rule_set;

// Gives each of the analysis's groups its default limit: 1 to a quarter of the map, widened where
// the game's own rules ask for it. Release `set` whatever the status.
tw_status tw_rule_set_make(const tw_game_analysis *analysis, int width, int height,
                           tw_rule_set *set, tw_error *error);
void tw_rule_set_release(tw_rule_set *set);

// Replaces the limit on the type called `name`, or adds one.
tw_status tw_rule_set_limit(tw_rule_set *set, const char *name, int low, int high, tw_error *error);

// The tiles inside the border on which a threat may stand, with the avatar at (x, y).
int tw_rule_set_threat_room(const tw_rule_set *set, int x, int y);

static inline int tw_rule_set_inside(const tw_rule_set *set) {
    return (set->width - 2 * set->margin) * (set->height - 2 * set->margin);
}

// The index of the tile at (x, y), or -1 if that is not inside the border.
static inline int tw_rule_set_tile(const tw_rule_set *set, int x, int y) {
    bool inside = x >= set->margin && y >= set->margin && x < set->width - set->margin &&
                  y < set->height - set->margin;
    return inside ? y * set->width + x : -1;
}

static inline int tw_rule_set_quarter(const tw_rule_set *set) {
    return (set->width * set->height + 3) / 4;
}

#endif
