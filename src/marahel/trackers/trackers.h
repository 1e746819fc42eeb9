// Estimators that look at the whole region. Each builds its state when it is first read, and then
// follows the writes. Under the `interpret` option they look at the tiles afresh instead.
#ifndef TW_MARAHEL_TRACKERS_H
#define TW_MARAHEL_TRACKERS_H

#include "marahel/pass.h"

// The distance to something that is not there.
#define TW_FAR (UINT32_C(1) << 24)

// Gives 0 and sets `missing` in the pass if there is no value.
double tw_tracker_read(tw_pass *pass, int index, tw_point place);
void tw_trackers_update(tw_pass *pass, tw_point place, uint8_t before, uint8_t after);
bool tw_tracker_notices(const tw_tracker *tracker, uint8_t before, uint8_t after);

static inline int tw_edge_distance(const tw_pass *pass, tw_point place) {
    int right = pass->region.width - 1 - place.x;
    int below = pass->region.height - 1 - place.y;
    int across = place.x < right ? place.x : right;
    int down = place.y < below ? place.y : below;
    return across < down ? across : down;
}

static inline uint32_t tw_manhattan(tw_point one, tw_point other) {
    int across = one.x - other.x;
    int down = one.y - other.y;
    return (uint32_t)((across < 0 ? -across : across) + (down < 0 ? -down : down));
}

// Gives TW_UNSET if there is no value.
typedef double tw_tracker_read_fn(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state,
                                  tw_point place);
// Called for a ready tracker, after a tile has joined or left its targets.
typedef void tw_tracker_update_fn(tw_pass *pass, tw_tracked *state, tw_point place, bool joined,
                                  const tw_tracker *tracker);

tw_tracker_read_fn tw_nearest_read, tw_farthest_read, tw_average_read, tw_walk_nearest_read,
    tw_walk_spread_read, tw_path_read, tw_area_count_read;
tw_tracker_update_fn tw_pyramid_update, tw_average_update, tw_area_count_update;

#endif
