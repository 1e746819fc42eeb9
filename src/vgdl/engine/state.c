// Laying a state out in one block, starting it from a level, and copying it.
#include "vgdl/engine/state.h"

#include "base/error.h"
#include "base/text.h"
#include "vgdl/engine/routes.h"
#include "vgdl/level.h"

#include <string.h>

#define SCREEN_PIXELS 800 // of the longer side, unless the game has a square_size

// Hands out the parts of a block; with a NULL block it only adds up their sizes.
typedef struct carver {
    char *block;
    size_t size;
} carver;

static void *carve(carver *c, size_t count, size_t size) {
    void *part = c->block ? c->block + c->size : NULL;
    c->size += (count * size + 15) / 16 * 16;
    return part;
}

static size_t carve_arrays(tw_vgdl_state *state, char *block) {
    const tw_vgdl_plan *plan = state->plan;
    size_t slots = (size_t)state->capacity;
    carver c = {block, 0};
    carve(&c, 1, sizeof *state);
    state->census = carve(&c, (size_t)state->game->type_count, sizeof *state->census);
    state->tiles = carve(&c, (size_t)state->width * (size_t)state->height, 1);
    state->scenery =
        carve(&c, (size_t)(state->width + 2) * (size_t)(state->height + 2), sizeof *state->scenery);
    state->props = carve(&c, (size_t)plan->scenery_count, sizeof *state->props);
    state->visitors = carve(&c, (size_t)state->height + 2, sizeof *state->visitors);
    state->pages = carve(&c, slots / 64 * state->layout.words, sizeof *state->pages);
    state->actors = carve(&c, slots, sizeof *state->actors);
    state->pockets = carve(&c, slots * (size_t)plan->pocket_count, sizeof *state->pockets);
    state->timers = carve(&c, (size_t)plan->timer_capacity, sizeof *state->timers);
    state->contacts = carve(&c, slots + 4 * TW_VGDL_MAX_SCENERY + 1, sizeof *state->contacts);
    state->routes = carve(&c, plan->finds_paths, tw_vgdl_routes_size(state->width, state->height));
    return c.size;
}

// A state like `model` whose arrays are not set. Most of the room is seldom used, and is left
// untouched so that it costs no time and, on most systems, no memory.
static tw_vgdl_state *allocate_like(const tw_vgdl_state *model) {
    tw_vgdl_state measured = *model;
    tw_vgdl_state *state = NULL;
    size_t capacity = 0;
    if (tw_reserve(&model->game->arena.allocator, &state, &capacity, carve_arrays(&measured, NULL),
                   1)) {
        *state = *model;
        carve_arrays(state, (char *)state);
    }
    return state;
}

static tw_vgdl_state describe(const tw_vgdl_game *game, int width, int height, int actors) {
    const tw_vgdl_plan *plan = game->plan;
    int fitted = SCREEN_PIXELS / (width > height ? width : height);
    int block = game->square_size ? game->square_size : fitted;
    // Gaps are closed when they are a quarter of the slots, so this is room for the most actors.
    int slots = plan->creates ? TW_VGDL_MAX_SPRITES * 4 / 3 + 64 : actors;
    tw_vgdl_layout layout = {.rows = TW_VGDL_SET_COLUMNS + (size_t)width + 2};
    layout.types = layout.rows + (size_t)height + 2;
    layout.partners = layout.types + (size_t)game->type_count;
    layout.alerts = layout.partners + (size_t)game->type_count;
    layout.pulled = layout.alerts + (size_t)plan->pair_count;
    layout.words = layout.pulled + (size_t)plan->pull_count;
    return (tw_vgdl_state){.game = game,
                           .plan = plan,
                           .roles = plan->roles,
                           .width = width,
                           .height = height,
                           .block = block,
                           .reciprocal =
                               ((UINT64_C(1) << 32) + (uint64_t)block - 1) / (uint64_t)block,
                           .extent = {width * block, height * block},
                           .capacity = (slots + 63) / 64 * 64,
                           .layout = layout,
                           .turn = TW_VGDL_NONE};
}

// Sets up all that depends on the tiles alone.
static void lay_board(tw_vgdl_state *state) {
    size_t tiles = (size_t)state->width * (size_t)state->height;
    state->fingerprint = tw_hash_bytes(state->tiles, tiles, (uint64_t)state->width);
    memset(state->scenery, 0,
           (size_t)(state->width + 2) * (size_t)(state->height + 2) * sizeof *state->scenery);
    const uint8_t *tile = state->tiles;
    for (int y = 0; y < state->height; y++) {
        for (int x = 0; x < state->width; x++) {
            tw_vgdl_types stack = state->game->mappings[*tile++].types;
            for (int i = 0; i < stack.count; i++) {
                tw_vgdl_scenery_row(state, y + 1)[x + 1] |= state->roles[stack.items[i]].scenery;
            }
        }
    }
    for (int i = 0; i < state->plan->scenery_count; i++) {
        state->props[i] =
            tw_vgdl_new_actor(state, state->plan->scenery_types[i], (tw_vgdl_point){0, 0});
    }
    if (state->plan->finds_paths) {
        tw_vgdl_routes_start(state);
    }
}

// Only the first avatar of a level is made.
static void populate_tile(tw_vgdl_state *state, tw_vgdl_types stack, tw_vgdl_point at) {
    for (int i = 0; i < stack.count; i++) {
        int type = stack.items[i];
        if (state->roles[type].scenery) {
            state->census[type].present++;
            state->census[type].alive++;
        } else if (!(state->game->types[type].traits & TW_VGDL_IS_AVATAR)) {
            tw_vgdl_add(state, type, at, false);
        } else if (state->now.avatar == TW_VGDL_NONE) {
            const tw_vgdl_actor *avatar = tw_vgdl_add(state, type, at, false);
            state->now.avatar = avatar ? avatar->slot : TW_VGDL_NONE;
        }
    }
}

void tw_vgdl_state_restart(tw_vgdl_state *state, uint64_t seed) {
    const tw_vgdl_game *game = state->game;
    state->now = (tw_vgdl_moment){.tick = -1, .avatar = TW_VGDL_NONE, .recount = true};
    state->work = 0;
    tw_vgdl_state_reseed(state, seed);
    memset(state->visitors, 0, (size_t)(state->height + 2) * sizeof *state->visitors);
    memset(state->census, 0, (size_t)game->type_count * sizeof *state->census);
    const uint8_t *tile = state->tiles;
    for (int32_t y = 0; y < state->extent.y; y += state->block) {
        for (int32_t x = 0; x < state->extent.x; x += state->block) {
            populate_tile(state, game->mappings[*tile++].types, (tw_vgdl_point){x, y});
        }
    }
    // As in GVGAI, nextExecution only says that the first firing waits for the timer too.
    for (int i = 0; i < game->rule_count; i++) {
        const tw_vgdl_rule *rule = &game->rules[i];
        if (rule->second == TW_VGDL_TIME) {
            tw_vgdl_set_timer(state, rule, rule->next_execution == -1 ? -1 : rule->timer, false);
        }
    }
}

void tw_vgdl_state_reseed(tw_vgdl_state *state, uint64_t seed) {
    state->now.random = tw_random_start(seed, 0);
}

// Finds the mapping of each of the level's entities, and counts the actors that it starts with.
static tw_status match_level(const tw_vgdl_game *game, const tw_level *level, int mappings[256],
                             int *actors, tw_error *error) {
    for (int entity = 0; entity < 256; entity++) {
        mappings[entity] = entity < tw_level_entity_count(level)
                               ? tw_vgdl_find_mapping(game, tw_level_entity_glyph(level, entity))
                               : game->mapping_count - 1;
    }
    const uint8_t *tiles = tw_level_tiles(level);
    for (int i = 0; i < tw_level_width(level) * tw_level_height(level); i++) {
        if (mappings[tiles[i]] == TW_VGDL_NONE) {
            char glyph[5] = {0};
            tw_utf8_encode(tw_level_entity_glyph(level, tiles[i]), glyph);
            return tw_fail(error, TW_ERROR_INPUT,
                           "the level's '%s' has the glyph '%s', which is not in the game's "
                           "LevelMapping",
                           tw_level_entity_name(level, tiles[i]), glyph);
        }
        tw_vgdl_types stack = game->mappings[mappings[tiles[i]]].types;
        for (int j = 0; j < stack.count; j++) {
            *actors += !game->plan->roles[stack.items[j]].scenery;
        }
    }
    if (*actors > TW_VGDL_MAX_SPRITES) {
        return tw_fail(error, TW_ERROR_LIMIT,
                       "the level has %d sprites that can change, and the limit is %d", *actors,
                       TW_VGDL_MAX_SPRITES);
    }
    return TW_OK;
}

static tw_status fail_no_avatar(const tw_vgdl_game *game, tw_error *error) {
    for (int i = 0; i < game->mapping_count; i++) {
        const tw_vgdl_mapping *mapping = &game->mappings[i];
        for (int j = 0; j < mapping->types.count; j++) {
            if (game->types[mapping->types.items[j]].traits & TW_VGDL_IS_AVATAR) {
                char glyph[5] = {0};
                tw_utf8_encode(mapping->glyph, glyph);
                return tw_fail(error, TW_ERROR_INPUT, "the level has no avatar; put in one '%s'",
                               glyph);
            }
        }
    }
    return tw_fail(error, TW_ERROR_INPUT,
                   "the level has no avatar, and the game's LevelMapping has no character for one");
}

tw_status tw_vgdl_state_create(const tw_vgdl_game *game, const tw_level *level, uint64_t seed,
                               tw_vgdl_state **state, tw_error *error) {
    *state = NULL;
    int width = tw_level_width(level), height = tw_level_height(level);
    int mappings[256], actors = 0;
    TW_TRY(tw_vgdl_check_size(width, height, error));
    TW_TRY(match_level(game, level, mappings, &actors, error));
    tw_vgdl_state model = describe(game, width, height, actors);
    tw_vgdl_state *made = allocate_like(&model);
    if (!made) {
        return tw_fail_memory(error);
    }
    const uint8_t *tiles = tw_level_tiles(level);
    for (int i = 0; i < width * height; i++) {
        made->tiles[i] = (uint8_t)mappings[tiles[i]];
    }
    lay_board(made);
    tw_vgdl_state_restart(made, seed);
    if (made->now.avatar == TW_VGDL_NONE) {
        tw_vgdl_state_destroy(made);
        return fail_no_avatar(game, error);
    }
    *state = made;
    return TW_OK;
}

tw_status tw_vgdl_state_copy(const tw_vgdl_state *state, tw_vgdl_state **copy, tw_error *error) {
    *copy = allocate_like(state);
    if (!*copy) {
        return tw_fail_memory(error);
    }
    memcpy((*copy)->tiles, state->tiles, (size_t)state->width * (size_t)state->height);
    lay_board(*copy);
    tw_vgdl_state_assign(*copy, state);
    return TW_OK;
}

bool tw_vgdl_state_assign(tw_vgdl_state *to, const tw_vgdl_state *from) {
    if (!tw_vgdl_same_board(to, from)) {
        return false;
    }
    if (to != from) {
        size_t used = (size_t)from->now.used;
        to->now = from->now;
        memcpy(to->actors, from->actors, used * sizeof *to->actors);
        memcpy(to->pages, from->pages,
               (size_t)tw_vgdl_page_count(from) * from->layout.words * sizeof *to->pages);
        memcpy(to->pockets, from->pockets,
               used * (size_t)from->plan->pocket_count * sizeof *to->pockets);
        memcpy(to->visitors, from->visitors, (size_t)(from->height + 2) * sizeof *to->visitors);
        memcpy(to->census, from->census, (size_t)from->game->type_count * sizeof *to->census);
        memcpy(to->timers, from->timers, (size_t)from->now.timer_count * sizeof *to->timers);
    }
    return true;
}

void tw_vgdl_state_destroy(tw_vgdl_state *state) {
    if (state) {
        tw_release(&state->game->arena.allocator, state);
    }
}
