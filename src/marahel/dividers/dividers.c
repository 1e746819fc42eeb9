#include "marahel/dividers/dividers.h"

// Steps of work for each region that a divider considers.
#define REGION_COST 16

static const tw_divider dividers[] = {
    {"equal", tw_divide_equally, false, false},
    {"bsp", tw_divide_by_bsp, true, true},
    {"sampling", tw_divide_by_sampling, false, true},
    {"sample", tw_divide_by_sampling, false, true},
};

const tw_divider *tw_divider_at(int index) {
    return (size_t)index < TW_COUNT(dividers) ? &dividers[index] : NULL;
}

bool tw_regions_offer(tw_generator *generator, tw_rect region, uint32_t offered_before,
                      tw_random *random) {
    tw_rect_list *regions = &generator->regions;
    if (!tw_work_spend(generator, REGION_COST) || !tw_effort_add(generator, REGION_COST)) {
        return false;
    }
    if (regions->count < generator->program->division.number) {
        return tw_rect_list_add(generator, regions, region);
    }
    uint32_t slot = tw_random_below(random, offered_before + 1);
    if (slot < (uint32_t)regions->count) {
        regions->items[slot] = region;
    }
    return true;
}

tw_rect tw_rect_place(tw_rect room, tw_point size, tw_random *random) {
    tw_point shift = tw_draw_point(random, room.width - size.x + 1, room.height - size.y + 1);
    return (tw_rect){room.x + shift.x, room.y + shift.y, size.x, size.y};
}

void tw_divide_equally(tw_generator *generator, const tw_division *division, tw_random *random) {
    tw_point size = generator->size;
    int columns = tw_random_between(random, division->least.x, division->most.x);
    int rows = tw_random_between(random, division->least.y, division->most.y);
    columns = columns < size.x ? columns : size.x;
    rows = rows < size.y ? rows : size.y;
    tw_point cell = {size.x / columns, size.y / rows};
    uint32_t offered = 0;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            tw_rect region = {column * cell.x, row * cell.y, cell.x, cell.y};
            region.width = column + 1 < columns ? cell.x : size.x - region.x;
            region.height = row + 1 < rows ? cell.y : size.y - region.y;
            if (!tw_regions_offer(generator, region, offered++, random)) {
                return;
            }
        }
    }
}

static void shuffle(tw_rect_list *regions, tw_random *random) {
    for (int i = regions->count - 1; i > 0; i--) {
        int other = tw_random_between(random, 0, i);
        tw_rect drawn = regions->items[other];
        regions->items[other] = regions->items[i];
        regions->items[i] = drawn;
    }
}

bool tw_divide_map(tw_generator *generator) {
    const tw_division *division = &generator->program->division;
    generator->regions.count = 0;
    if (division->divider == NULL) {
        return true;
    }
    tw_random random = {tw_random_at(generator->key, TW_KEY_REGIONS)};
    generator->offset = division->offset;
    division->divider->divide(generator, division, &random);
    if (generator->status != TW_OK) {
        return false;
    }
    shuffle(&generator->regions, &random);
    if (generator->regions.count < division->number && division->divider->warns_if_few &&
        !generator->warned_of_regions) {
        generator->warned_of_regions = true;
        tw_generator_warn(generator, division->offset,
                          "only %d of %d regions of at least %dx%d fit a map of %dx%d; ask for "
                          "fewer or smaller ones",
                          generator->regions.count, division->number, division->least.x,
                          division->least.y, generator->size.x, generator->size.y);
    }
    return true;
}
