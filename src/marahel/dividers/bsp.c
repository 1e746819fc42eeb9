// Binary space partitioning. A careless cut leaves strips too thin to use, so cuts are careless
// only while there is room to spare: `number` regions come out whenever that many can fit.
#include "marahel/dividers/dividers.h"

#define CUT_COST 16

typedef struct partition {
    tw_generator *generator;
    const tw_division *division;
    tw_random *random;
    int64_t spare; // how many regions of the least size would still fit, beyond `number`
} partition;

// Where to cut a side of `length`. `across` is how many least regions fit along the other side.
static int draw_cut(partition *state, int length, int least, int across) {
    int cut = tw_random_between(state->random, least, length - least);
    int slack = length % least;
    if (cut % least <= slack) {
        return cut;
    }
    if (state->spare >= across) {
        state->spare -= across;
        return cut;
    }
    return cut - cut % least + tw_random_between(state->random, 0, slack);
}

// Cuts `piece` along one of the allowed axes, and returns the part that it loses.
static tw_rect cut_off(partition *state, tw_rect *piece, bool may_cut_x, bool may_cut_y) {
    tw_point least = state->division->least;
    tw_rect rest = *piece;
    if (may_cut_x && (!may_cut_y || tw_random_below(state->random, 2) == 0)) {
        piece->width = draw_cut(state, piece->width, least.x, piece->height / least.y);
        rest.x += piece->width;
        rest.width -= piece->width;
    } else {
        piece->height = draw_cut(state, piece->height, least.y, piece->width / least.x);
        rest.y += piece->height;
        rest.height -= piece->height;
    }
    return rest;
}

static void cut_oversized(partition *state) {
    tw_generator *generator = state->generator;
    tw_point least = state->division->least;
    tw_point most = state->division->most;
    tw_rect_list *waiting = &generator->selected;
    tw_rect piece = {0, 0, generator->size.x, generator->size.y};
    waiting->count = 0;
    for (uint32_t offered = 0;;) {
        bool too_wide = piece.width > most.x && piece.width >= 2 * least.x;
        bool too_tall = piece.height > most.y && piece.height >= 2 * least.y;
        if (too_wide || too_tall) {
            if (!tw_rect_list_add(generator, waiting, cut_off(state, &piece, too_wide, too_tall))) {
                return;
            }
        } else if (tw_regions_offer(generator, piece, offered++, state->random) &&
                   waiting->count > 0) {
            piece = waiting->items[--waiting->count];
        } else {
            return;
        }
    }
}

// Pieces that are too small to cut gather at the front of the list.
static void cut_until_enough(partition *state) {
    tw_generator *generator = state->generator;
    tw_rect_list *pieces = &generator->regions;
    tw_point least = state->division->least;
    int finished = 0;
    while (pieces->count < state->division->number && finished < pieces->count &&
           tw_work_spend(generator, CUT_COST) && tw_effort_add(generator, CUT_COST)) {
        tw_rect *piece =
            &pieces->items[tw_random_between(state->random, finished, pieces->count - 1)];
        bool may_cut_x = piece->width >= 2 * least.x;
        bool may_cut_y = piece->height >= 2 * least.y;
        if (may_cut_x || may_cut_y) {
            tw_rect_list_add(generator, pieces, cut_off(state, piece, may_cut_x, may_cut_y));
        } else {
            tw_rect small = *piece;
            *piece = pieces->items[finished];
            pieces->items[finished++] = small;
        }
    }
}

void tw_divide_by_bsp(tw_generator *generator, const tw_division *division, tw_random *random) {
    int64_t room =
        (int64_t)(generator->size.x / division->least.x) * (generator->size.y / division->least.y);
    if (room == 0) {
        return;
    }
    partition state = {generator, division, random, room - division->number};
    cut_oversized(&state);
    cut_until_enough(&state);
    // A piece can be over the largest size, yet under twice the least.
    for (int i = 0; i < generator->regions.count; i++) {
        tw_rect *piece = &generator->regions.items[i];
        tw_point size = {piece->width < division->most.x ? piece->width : division->most.x,
                         piece->height < division->most.y ? piece->height : division->most.y};
        *piece = tw_rect_place(*piece, size, random);
    }
}
