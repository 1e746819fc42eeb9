// Which regions an explorer works in.
#include "marahel/generator.h"

static bool add(tw_generator *generator, tw_rect region) {
    if (generator->selected.count == TW_MAX_REGIONS) {
        tw_generator_fail(generator, TW_ERROR_LIMIT,
                          "this explorer works in more than the limit of %d regions; list fewer",
                          TW_MAX_REGIONS);
        return false;
    }
    return tw_rect_list_add(generator, &generator->selected, region);
}

static bool add_indexes(tw_generator *generator, int first, int last) {
    for (int i = first; i <= last && i < generator->regions.count; i++) {
        if (!add(generator, generator->regions.items[i])) {
            return false;
        }
    }
    return true;
}

static bool add_some(tw_generator *generator, tw_range number, tw_random *random) {
    tw_rect_list *selected = &generator->selected;
    int first = selected->count;
    if (!add_indexes(generator, 0, generator->regions.count - 1)) {
        return false;
    }
    int end = first + tw_draw_range(random, number);
    end = end < selected->count ? end : selected->count;
    for (int i = first; i < end; i++) {
        int other = tw_random_between(random, i, selected->count - 1);
        tw_rect drawn = selected->items[other];
        selected->items[other] = selected->items[i];
        selected->items[i] = drawn;
    }
    selected->count = end;
    return true;
}

static tw_rect clip(tw_rect rect, tw_point size) {
    rect.width = rect.x + rect.width <= size.x ? rect.width : size.x - rect.x;
    rect.height = rect.y + rect.height <= size.y ? rect.height : size.y - rect.y;
    return rect;
}

static void warn_of_index(tw_generator *generator, int explorer, const tw_pick *pick) {
    if (tw_warning_is_new(generator, explorer, TW_WARNED_OF_INDEX)) {
        tw_generator_warn(generator, pick->offset,
                          "there is no region %d, so it is skipped; this level has %d, from 0",
                          pick->range.high, generator->regions.count);
    }
}

static bool add_pick(tw_generator *generator, int explorer, const tw_pick *pick,
                     tw_random *random) {
    if (pick->kind == TW_PICK_RECT) {
        return add(generator, clip(pick->rect, generator->size));
    }
    if (pick->kind == TW_PICK_MAP || generator->program->division.divider == NULL) {
        return add(generator, (tw_rect){0, 0, generator->size.x, generator->size.y});
    }
    if (pick->kind == TW_PICK_ALL) {
        return add_indexes(generator, 0, generator->regions.count - 1);
    }
    if (pick->kind == TW_PICK_SOME) {
        return add_some(generator, pick->range, random);
    }
    if (pick->range.high >= generator->regions.count) {
        warn_of_index(generator, explorer, pick);
    }
    return add_indexes(generator, pick->range.low, pick->range.high);
}

static tw_rect without_border(tw_rect region, const tw_explorer *explorer, tw_random *random) {
    enum { LEFT, RIGHT, TOP, BOTTOM, SIDES };
    int border[SIDES];
    for (int side = LEFT; side < SIDES; side++) {
        bool drawn = side == LEFT || !explorer->same_border;
        border[side] = drawn ? tw_draw_range(random, explorer->border) : border[LEFT];
    }
    tw_rect inner = {region.x + border[LEFT], region.y + border[TOP],
                     region.width - border[LEFT] - border[RIGHT],
                     region.height - border[TOP] - border[BOTTOM]};
    return inner.width > 0 && inner.height > 0 ? inner : (tw_rect){0, 0, 0, 0};
}

bool tw_regions_select(tw_generator *generator, int index) {
    const tw_explorer *explorer = &generator->program->explorers[index];
    uint64_t key = tw_random_at(generator->key, TW_KEY_FIRST_EXPLORER + (uint64_t)index);
    tw_random random = {tw_random_at(key, 0)}; // the repeats take the counters from 1 on
    tw_rect_list *selected = &generator->selected;
    generator->offset = explorer->offset;
    selected->count = 0;
    for (int i = 0; i < explorer->pick_count; i++) {
        if (!add_pick(generator, index, &explorer->picks[i], &random)) {
            return false;
        }
    }
    for (int i = 0; i < selected->count; i++) {
        selected->items[i] = without_border(selected->items[i], explorer, &random);
    }
    return generator->status == TW_OK;
}
