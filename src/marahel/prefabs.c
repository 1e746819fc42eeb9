// Fitting and stamping prefabs.
#include "marahel/interpreter.h"

enum { QUARTER_TURNS = 4, ORIENTATIONS = 8 };

static tw_point orient(tw_point place, int orientation) {
    if (orientation >= QUARTER_TURNS) {
        place.x = -place.x;
    }
    for (int turn = 0; turn < orientation % QUARTER_TURNS; turn++) {
        place = (tw_point){-place.y, place.x};
    }
    return place;
}

static bool fits_turned(const tw_pass *pass, const tw_prefab *prefab, int orientation,
                        tw_point centre) {
    tw_point first = centre;
    tw_point last = centre;
    if (!tw_pass_step(pass, &first, orient(prefab->first, orientation)) ||
        !tw_pass_step(pass, &last, orient(prefab->last, orientation))) {
        return false;
    }
    if (tw_set_covers(prefab->ground, pass->generator->program->any)) {
        return true;
    }
    for (int i = 0; i < prefab->cell_count; i++) {
        tw_point place = centre;
        tw_pass_step(pass, &place, orient(prefab->cells[i].place, orientation));
        if (!tw_set_has(&prefab->ground, tw_pass_tile(pass, place))) {
            return false;
        }
    }
    return true;
}

static const tw_prefab *prefab_of(const tw_pass *pass, const tw_option *option) {
    return &pass->generator->program->prefabs[option->value];
}

static unsigned fitting_orientations(const tw_pass *pass, const tw_prefab *prefab,
                                     tw_point centre) {
    unsigned fitting = 0;
    for (int i = 0; i < ORIENTATIONS; i++) {
        if ((prefab->orientations >> i & 1) && fits_turned(pass, prefab, i, centre)) {
            fitting |= 1U << i;
        }
    }
    return fitting;
}

bool tw_prefabs_fit(const tw_pass *pass, const tw_choice *prefabs, tw_point place) {
    for (int i = 0; i < prefabs->count; i++) {
        if (fitting_orientations(pass, prefab_of(pass, &prefabs->options[i]), place) != 0) {
            return true;
        }
    }
    return false;
}

static uint64_t weight_of(const tw_choice *choice, int option) {
    return choice->options[option].bound - (option > 0 ? choice->options[option - 1].bound : 0);
}

// Draws by weight among the options that have an orientation; TW_UNSET if none has.
static int draw_prefab(const tw_choice *prefabs, const uint8_t *orientations, tw_random *random) {
    uint64_t total = 0;
    for (int i = 0; i < prefabs->count; i++) {
        total += orientations[i] != 0 ? weight_of(prefabs, i) : 0;
    }
    uint64_t drawn = ((tw_random_next(random) >> 32) * total) >> 32;
    for (int i = 0; i < prefabs->count; i++) {
        uint64_t weight = orientations[i] != 0 ? weight_of(prefabs, i) : 0;
        if (drawn < weight) {
            return i;
        }
        drawn -= weight;
    }
    return TW_UNSET;
}

static int draw_orientation(unsigned orientations, tw_random *random) {
    return tw_nth_bit(orientations, tw_random_below(random, (uint32_t)tw_bit_count(orientations)));
}

void tw_prefabs_stamp(tw_pass *pass, const tw_choice *prefabs, tw_point place) {
    tw_random random = {tw_random_at(tw_pass_site(pass, prefabs->site), pass->draw)};
    uint8_t orientations[TW_MAX_PREFABS] = {0};
    bool one_fits = tw_prefabs_fit(pass, prefabs, place);
    for (int i = 0; i < prefabs->count; i++) {
        const tw_prefab *prefab = prefab_of(pass, &prefabs->options[i]);
        orientations[i] =
            (uint8_t)(one_fits ? fitting_orientations(pass, prefab, place) : prefab->orientations);
    }
    int option = draw_prefab(prefabs, orientations, &random);
    if (option == TW_UNSET) {
        return;
    }
    const tw_prefab *prefab = prefab_of(pass, &prefabs->options[option]);
    int orientation = draw_orientation(orientations[option], &random);
    uint64_t key = tw_random_next(&random);
    for (int i = 0; i < prefab->cell_count; i++) {
        const tw_prefab_cell *cell = &prefab->cells[i];
        tw_point target = place;
        if (tw_pass_step(pass, &target, orient(cell->place, orientation))) {
            tw_pass_write(pass, target, (uint8_t)tw_draw_choice(key, (uint64_t)i, cell->choice));
        }
    }
}
