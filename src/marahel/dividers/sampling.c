// Regions dropped at random where they overlap no other.
#include "marahel/dividers/dividers.h"

#include <string.h>

// After so many misses the map is jammed, however many more the script allows.
#define MOST_TRIALS 10000
#define TRIAL_COST 16
#define TILES_PER_STEP 16

static tw_rect draw_region(const tw_division *division, tw_rect room, tw_random *random) {
    tw_point most = {room.width < division->most.x ? room.width : division->most.x,
                     room.height < division->most.y ? room.height : division->most.y};
    int width = tw_random_between(random, division->least.x, most.x);
    int height = tw_random_between(random, division->least.y, most.y);
    return tw_rect_place(room, (tw_point){width, height}, random);
}

// Marks the region as taken, unless some of it already is.
static bool claim(uint8_t *taken, int map_width, tw_rect region) {
    uint8_t *corner = taken + (ptrdiff_t)region.y * map_width + region.x;
    for (ptrdiff_t y = 0; y < region.height; y++) {
        if (memchr(corner + y * map_width, 1, (size_t)region.width) != NULL) {
            return false;
        }
    }
    for (ptrdiff_t y = 0; y < region.height; y++) {
        memset(corner + y * map_width, 1, (size_t)region.width);
    }
    return true;
}

static bool drop_region(tw_generator *generator, const tw_division *division, uint8_t *taken,
                        tw_random *random) {
    tw_rect map = {0, 0, generator->size.x, generator->size.y};
    for (int trial = 0; trial < division->trials && trial < MOST_TRIALS; trial++) {
        tw_rect region = draw_region(division, map, random);
        uint64_t cost =
            TRIAL_COST + (uint64_t)region.height * (1 + (uint64_t)region.width / TILES_PER_STEP);
        if (!tw_work_spend(generator, cost) || !tw_effort_add(generator, cost)) {
            return false;
        }
        if (claim(taken, map.width, region)) {
            return tw_rect_list_add(generator, &generator->regions, region);
        }
    }
    return false;
}

// Random drops jam long before the map is full. A partition finds room whenever there is any.
static void drop_into_partition(tw_generator *generator, const tw_division *division,
                                tw_random *random) {
    generator->regions.count = 0;
    tw_divide_by_bsp(generator, division, random);
    for (int i = 0; i < generator->regions.count; i++) {
        generator->regions.items[i] = draw_region(division, generator->regions.items[i], random);
    }
}

void tw_divide_by_sampling(tw_generator *generator, const tw_division *division,
                           tw_random *random) {
    tw_point size = generator->size;
    if (size.x < division->least.x || size.y < division->least.y) {
        return;
    }
    uint8_t *taken = tw_scratch_zeroed(generator, &generator->scratch[TW_SCRATCH_MARKS],
                                       (size_t)size.x * (size_t)size.y, 1);
    while (taken != NULL && generator->regions.count < division->number) {
        if (!drop_region(generator, division, taken, random)) {
            drop_into_partition(generator, division, random);
            return;
        }
    }
}
