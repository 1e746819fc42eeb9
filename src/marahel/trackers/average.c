// The average Manhattan distance. It splits into a sum over columns and one over rows, and a
// Fenwick tree for each axis keeps those under changes.
#include "marahel/trackers/trackers.h"

typedef struct weight {
    int64_t count;
    int64_t moment; // the sum of the targets' coordinates
} weight;

// An axis has entries 1 to `length`. Entry 0 is the total.
static void add_to_axis(weight *axis, int length, int coordinate, int64_t count) {
    axis[0].count += count;
    axis[0].moment += count * coordinate;
    for (int i = coordinate + 1; i <= length; i += i & -i) {
        axis[i].count += count;
        axis[i].moment += count * coordinate;
    }
}

static int64_t distances_along(const weight *axis, int coordinate) {
    weight before = {0, 0};
    for (int i = coordinate; i > 0; i -= i & -i) {
        before.count += axis[i].count;
        before.moment += axis[i].moment;
    }
    weight after = {axis[0].count - before.count, axis[0].moment - before.moment};
    return before.count * coordinate - before.moment + after.moment - after.count * coordinate;
}

// Turns plain counts, in entries 1 to `length`, into a tree.
static void accumulate(weight *axis, int length) {
    for (int i = 1; i <= length; i++) {
        axis[i].moment = axis[i].count * (i - 1);
        axis[0].count += axis[i].count;
        axis[0].moment += axis[i].moment;
    }
    for (int i = 1; i <= length; i++) {
        int parent = i + (i & -i);
        if (parent <= length) {
            axis[parent].count += axis[i].count;
            axis[parent].moment += axis[i].moment;
        }
    }
}

static bool build(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state) {
    int width = pass->region.width;
    int height = pass->region.height;
    weight *columns = tw_scratch_zeroed(pass->generator, &state->index,
                                        (size_t)width + (size_t)height + 2, sizeof *columns);
    if (columns == NULL || !tw_effort_add(pass->generator, pass->area)) {
        return false;
    }
    weight *rows = columns + width + 1;
    for (tw_point place = {0, 0}; place.y < height; place.y++) {
        int64_t in_row = 0;
        for (place.x = 0; place.x < width; place.x++) {
            bool target = tw_set_has(&tracker->targets, tw_pass_tile(pass, place));
            columns[place.x + 1].count += target;
            in_row += target;
        }
        rows[place.y + 1].count = in_row;
    }
    accumulate(columns, width);
    accumulate(rows, height);
    state->ready = true;
    return true;
}

void tw_average_update(tw_pass *pass, tw_tracked *state, tw_point place, bool joined,
                       const tw_tracker *tracker) {
    (void)tracker;
    weight *columns = state->index.data;
    add_to_axis(columns, pass->region.width, place.x, joined ? 1 : -1);
    add_to_axis(columns + pass->region.width + 1, pass->region.height, place.y, joined ? 1 : -1);
}

double tw_average_read(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state,
                       tw_point place) {
    if (!state->ready && !build(pass, tracker, state)) {
        return TW_UNSET;
    }
    const weight *columns = state->index.data;
    const weight *rows = columns + pass->region.width + 1;
    if (columns[0].count == 0) {
        return TW_UNSET;
    }
    int64_t total = distances_along(columns, place.x) + distances_along(rows, place.y);
    return (double)total / (double)columns[0].count;
}
