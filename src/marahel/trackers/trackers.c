#include "marahel/trackers/trackers.h"

static const struct {
    tw_tracker_read_fn *read;
    tw_tracker_update_fn *update; // NULL to start over
    bool manhattan;
    unsigned missing;
} tracker_types[] = {
    [TW_TRACK_NEAREST] = {tw_nearest_read, tw_pyramid_update, true, TW_MISSING_HOLDS},
    [TW_TRACK_FARTHEST] = {tw_farthest_read, tw_pyramid_update, true, TW_MISSING_HOLDS},
    [TW_TRACK_AVERAGE] = {tw_average_read, tw_average_update, true, TW_MISSING_HOLDS},
    [TW_TRACK_WALK_NEAREST] = {tw_walk_nearest_read, NULL, false, TW_MISSING_HOLDS},
    [TW_TRACK_WALK_FARTHEST] = {tw_walk_spread_read, NULL, false, TW_MISSING_HOLDS},
    [TW_TRACK_WALK_AVERAGE] = {tw_walk_spread_read, NULL, false, TW_MISSING_HOLDS},
    [TW_TRACK_PATH] = {tw_path_read, NULL, false, TW_MISSING_FAILS},
    [TW_TRACK_AREAS] = {tw_area_count_read, tw_area_count_update, false, TW_MISSING_FAILS},
};

// The definition of the three Manhattan distances.
static double scan_distances(tw_pass *pass, const tw_tracker *tracker, tw_point from) {
    uint32_t nearest = TW_FAR;
    uint32_t farthest = 0;
    uint32_t count = 0;
    int64_t total = 0;
    if (!tw_effort_add(pass->generator, pass->area)) {
        return TW_UNSET;
    }
    for (tw_point place = {0, 0}; place.y < pass->region.height; place.y++) {
        for (place.x = 0; place.x < pass->region.width; place.x++) {
            if (tw_set_has(&tracker->targets, tw_pass_tile(pass, place))) {
                uint32_t distance = tw_manhattan(from, place);
                nearest = distance < nearest ? distance : nearest;
                farthest = distance > farthest ? distance : farthest;
                total += distance;
                count++;
            }
        }
    }
    if (count == 0) {
        return TW_UNSET;
    }
    if (tracker->kind == TW_TRACK_AVERAGE) {
        return (double)total / count;
    }
    return tracker->kind == TW_TRACK_NEAREST ? nearest : farthest;
}

double tw_tracker_read(tw_pass *pass, int index, tw_point place) {
    const tw_tracker *tracker = &pass->explorer->trackers[index];
    tw_generator *generator = pass->generator;
    if (generator->status != TW_OK) {
        return 0;
    }
    if (pass->known_distances != NULL && pass->known_distances[index] != NULL) {
        uint32_t known = pass->known_distances[index][tw_pass_index(pass, place)];
        pass->missing |= known < TW_FAR ? 0 : TW_MISSING_HOLDS;
        return known < TW_FAR ? known : 0;
    }
    double value =
        generator->options.interpret && tracker_types[tracker->kind].manhattan
            ? scan_distances(pass, tracker, place)
            : tracker_types[tracker->kind].read(pass, tracker, &generator->tracked[index], place);
    if (tw_set_has(&tracker->targets, TW_TILE_OUT)) {
        int edge = tw_edge_distance(pass, place);
        value = value == TW_UNSET || edge < value ? edge : value;
    }
    if (value == TW_UNSET) {
        pass->missing |= tracker_types[tracker->kind].missing;
        return 0;
    }
    return value;
}

bool tw_tracker_notices(const tw_tracker *tracker, uint8_t before, uint8_t after) {
    return tw_set_tells_apart(&tracker->targets, before, after) ||
           tw_set_tells_apart(&tracker->ground, before, after) ||
           tw_set_tells_apart(&tracker->starts, before, after);
}

void tw_trackers_update(tw_pass *pass, tw_point place, uint8_t before, uint8_t after) {
    for (int i = 0; i < pass->explorer->tracker_count; i++) {
        const tw_tracker *tracker = &pass->explorer->trackers[i];
        tw_tracked *state = &pass->generator->tracked[i];
        if (!state->ready || !tw_tracker_notices(tracker, before, after)) {
            continue;
        }
        tw_tracker_update_fn *update = tracker_types[tracker->kind].update;
        if (update != NULL) {
            update(pass, state, place, tw_set_has(&tracker->targets, after), tracker);
        } else {
            state->ready = false;
        }
    }
}
