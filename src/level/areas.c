// Union-find over the runs of two rows at a time: those of the row above, then those of this one.
// A set's root is its last run, so once a row is joined up nothing refers to the row above.
#include "level/areas.h"

#include "base/error.h"
#include "base/memory.h"

typedef struct tw_area_run {
    int32_t end; // the column after its last
    int32_t parent;
    int32_t tiles; // in the whole area so far; kept at the root only
    int32_t open;
} area_run;

// Cuts a row into runs from index `first` on, and returns the index after the last.
static int32_t cut_row(area_run *runs, int32_t first, const uint8_t *row, int width) {
    int32_t last = first;
    for (int x = 1; x < width; x++) {
        runs[last].end = x;
        last += row[x] != row[x - 1];
    }
    runs[last].end = width;
    int32_t start = 0;
    for (int32_t index = first; index <= last; index++) {
        int32_t end = runs[index].end;
        runs[index] = (area_run){end, index, end - start, row[start]};
        start = end;
    }
    return last + 1;
}

static int32_t find_root(area_run *runs, int32_t index) {
    while (runs[index].parent != index) {
        runs[index].parent = runs[runs[index].parent].parent;
        index = runs[index].parent;
    }
    return index;
}

// Joins runs `above` to `end` with the runs before them, and counts down `areas` for each join.
static void join_rows(area_run *runs, int32_t above, int32_t end, int areas[2]) {
    int32_t upper = 0;
    int32_t lower = above;
    while (upper < above && lower < end) {
        if (runs[upper].open == runs[lower].open) {
            // `lower` is the latest run reached, so it is the root of its own set.
            int32_t root = find_root(runs, upper);
            if (root != lower) {
                runs[root].parent = lower;
                runs[lower].tiles += runs[root].tiles;
                areas[runs[lower].open]--;
            }
        }
        int32_t upper_end = runs[upper].end;
        int32_t lower_end = runs[lower].end;
        upper += upper_end <= lower_end;
        lower += lower_end <= upper_end;
    }
}

tw_status tw_areas_count(tw_areas *areas, const tw_mask *mask, tw_error *error) {
    if (!tw_reserve(&areas->allocator, &areas->runs, &areas->capacity, 2 * (size_t)mask->width,
                    sizeof(area_run))) {
        return tw_fail_memory(error);
    }
    area_run *runs = areas->runs;
    int counts[2] = {0, 0};
    int32_t largest = 0;
    int32_t above = 0;
    for (int y = 0; y < mask->height; y++) {
        int32_t end = cut_row(runs, above, mask->cells + tw_mask_index(mask, 0, y), mask->width);
        join_rows(runs, above, end, counts);
        for (int32_t index = above; index < end; index++) {
            area_run run = runs[index];
            counts[run.open]++;
            if (run.open * run.tiles > largest) {
                largest = run.tiles;
            }
            run.parent -= above;
            runs[index - above] = run;
        }
        above = end - above;
    }
    areas->closed = counts[0];
    areas->open = counts[1];
    areas->largest_open = largest;
    return TW_OK;
}

void tw_areas_release(tw_areas *areas) {
    tw_release(&areas->allocator, areas->runs);
    *areas = (tw_areas){.allocator = areas->allocator};
}
