// Making, copying and looking at states. physics.c advances them.
#include "platformer/state.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

// The indices of the changed cells, in rising order.
static uint32_t *changes_of(const tw_platformer_state *state) {
    return (uint32_t *)(state->bodies + state->course->max_bodies);
}

static size_t size_with_bodies(uint32_t body_count) {
    return offsetof(tw_platformer_state, bodies) + body_count * sizeof(tw_body);
}

static tw_status create_state(const tw_platformer_course *course, bool ignores_coins,
                              tw_platformer_state **state, tw_error *error) {
    if (course == NULL || state == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "a state needs a course and a place to be put");
    }
    *state =
        tw_allocate(&course->allocator, 1,
                    size_with_bodies(course->max_bodies) + course->max_changes * sizeof(uint32_t));
    if (*state == NULL) {
        return tw_fail_memory(error);
    }
    (*state)->course = course;
    (*state)->ignores_coins = ignores_coins;
    tw_platformer_state_restart(*state);
    return TW_OK;
}

tw_status tw_platformer_state_create(const tw_platformer_course *course,
                                     tw_platformer_state **state, tw_error *error) {
    return create_state(course, false, state, error);
}

tw_status tw_state_create_scratch(const tw_platformer_course *course, tw_platformer_state **state,
                                  tw_error *error) {
    return create_state(course, true, state, error);
}

void tw_platformer_state_destroy(tw_platformer_state *state) {
    if (state != NULL) {
        tw_release(&state->course->allocator, state);
    }
}

void tw_platformer_state_restart(tw_platformer_state *state) {
    *state = (tw_platformer_state){
        .course = state->course,
        .player = {.x = TW_PLATFORMER_START_X, .y = state->course->start_y, .facing = 1},
        .scanned = {.left = 0, .right = -1},
        .ignores_coins = state->ignores_coins};
    // The framework plays one frame with no keys before it asks for the first action.
    tw_platformer_state_step(state, 0);
    state->frames = 0;
}

bool tw_platformer_state_assign(tw_platformer_state *to, const tw_platformer_state *from) {
    if (to->course != from->course) {
        return false;
    }
    if (to != from) {
        memcpy(to, from, size_with_bodies(from->body_count));
        if (from->change_count > 0) {
            memcpy(changes_of(to), changes_of(from), from->change_count * sizeof(uint32_t));
        }
    }
    return true;
}

size_t tw_state_snapshot_size(const tw_platformer_state *state) {
    return size_with_bodies(state->body_count) + state->change_count * sizeof(uint32_t);
}

void tw_state_save(const tw_platformer_state *state, uint8_t *snapshot) {
    size_t head = size_with_bodies(state->body_count);
    memcpy(snapshot, state, head);
    memcpy(snapshot + head, changes_of(state), state->change_count * sizeof(uint32_t));
}

void tw_state_load(tw_platformer_state *state, const uint8_t *snapshot) {
    uint32_t body_count = 0;
    memcpy(&body_count, snapshot + offsetof(tw_platformer_state, body_count), sizeof body_count);
    size_t head = size_with_bodies(body_count);
    memcpy(state, snapshot, head);
    memcpy(changes_of(state), snapshot + head, state->change_count * sizeof(uint32_t));
}

// How many of the changed cells come before `index`.
static uint32_t changes_before(const tw_platformer_state *state, uint32_t index) {
    const uint32_t *changes = changes_of(state);
    uint32_t low = 0;
    uint32_t high = state->change_count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (changes[middle] < index) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

unsigned tw_state_changed_cell(const tw_platformer_state *state, uint32_t index) {
    unsigned cell = state->course->cells[index];
    uint32_t place = changes_before(state, index);
    if (place == state->change_count || changes_of(state)[place] != index) {
        return cell;
    }
    unsigned tile = cell & TW_CELL_TILE;
    return tile == TW_PLATFORMER_BRICK || tile == TW_PLATFORMER_COIN
               ? TW_PLATFORMER_AIR
               : TW_PLATFORMER_USED_BLOCK | TW_CELL_SOLID;
}

void tw_state_change_cell(tw_platformer_state *state, uint32_t index) {
    uint32_t *changes = changes_of(state);
    uint32_t place = changes_before(state, index);
    memmove(changes + place + 1, changes + place, (state->change_count - place) * sizeof *changes);
    changes[place] = index;
    state->change_count++;
}

static bool same_player(const tw_player *a, const tw_player *b) {
    return a->x == b->x && a->y == b->y && a->vx == b->vx && a->vy == b->vy &&
           a->facing == b->facing && a->power == b->power && a->jump_counter == b->jump_counter &&
           a->invulnerability == b->invulnerability && a->on_ground == b->on_ground &&
           a->may_jump == b->may_jump && a->may_throw == b->may_throw && a->ducking == b->ducking;
}

static bool same_body(const tw_body *a, const tw_body *b) {
    return a->x == b->x && a->y == b->y && a->vy == b->vy && a->origin == b->origin &&
           a->kind == b->kind && a->facing == b->facing && a->rise == b->rise;
}

static bool same_changes_ahead(const tw_platformer_state *a, const tw_platformer_state *b) {
    const int margin = 4; // columns behind the view in which bodies still move
    uint32_t first =
        (uint32_t)(tw_course_column(a->course, a->scanned.left - margin) * a->course->height);
    uint32_t a_behind = changes_before(a, first);
    uint32_t b_behind = changes_before(b, first);
    uint32_t count = a->change_count - a_behind;
    return count == b->change_count - b_behind &&
           memcmp(changes_of(a) + a_behind, changes_of(b) + b_behind, count * sizeof first) == 0;
}

bool tw_state_same_future(const tw_platformer_state *a, const tw_platformer_state *b) {
    if (!same_player(&a->player, &b->player) || a->body_count != b->body_count ||
        a->tick != b->tick || a->pause != b->pause || a->result != b->result ||
        memcmp(&a->scanned, &b->scanned, sizeof a->scanned) != 0) {
        return false;
    }
    for (uint32_t index = 0; index < a->body_count; index++) {
        if (!same_body(&a->bodies[index], &b->bodies[index])) {
            return false;
        }
    }
    return same_changes_ahead(a, b);
}

const char *tw_platformer_result_name(tw_platformer_result result) {
    static const char *const names[] = {"running", "win", "loss"};
    return (size_t)result < TW_COUNT(names) ? names[result] : "unknown";
}

tw_platformer_view tw_platformer_state_view(const tw_platformer_state *state) {
    const tw_player *player = &state->player;
    return (tw_platformer_view){.result = (tw_platformer_result)state->result,
                                .frames = state->frames,
                                .player = {TW_PLATFORMER_PLAYER, player->x, player->y, player->vx,
                                           player->vy, player->height, player->facing},
                                .power = player->power,
                                .coins = (int)state->coins,
                                .body_count = (int)state->body_count,
                                .left = tw_view_edge(player->x, state->course->width),
                                .top = tw_view_edge(player->y, state->course->height),
                                .progress = tw_course_progress(state->course, player->x),
                                .on_ground = player->on_ground,
                                .ducking = player->ducking,
                                .invulnerable = player->invulnerability > 1,
                                .paused = state->pause > 0};
}

tw_platformer_body tw_platformer_state_body(const tw_platformer_state *state, int index) {
    if (index < 0 || (uint32_t)index >= state->body_count) {
        return (tw_platformer_body){0};
    }
    const tw_body *body = &state->bodies[index];
    const tw_body_traits *traits = &tw_body_traits_of[body->kind];
    float vx = body->rise > 0 ? 0 : (float)body->facing * traits->speed;
    return (tw_platformer_body){(tw_platformer_kind)body->kind,
                                body->x,
                                body->y,
                                vx,
                                body->vy,
                                traits->height,
                                body->facing};
}

tw_platformer_tile tw_platformer_state_tile(const tw_platformer_state *state, int column, int row) {
    return (tw_platformer_tile)(tw_state_cell(state, column, row) & TW_CELL_TILE);
}
