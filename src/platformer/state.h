// The inside of a game in progress. One block holds this header, then room for the bodies, then
// room for the cells that have changed. Only the parts in use are ever copied.
#ifndef TW_PLATFORMER_STATE_H
#define TW_PLATFORMER_STATE_H

#include "platformer/course.h"

#define TW_BODY_HALF_WIDTH 4
#define TW_BODY_HEIGHT 12
#define TW_PLAYER_TOP_SPEED 10.91F
#define TW_PLAYER_DAMPING 0.89F
#define TW_VOLLEY_TICKS 100

enum { TW_POWER_SMALL, TW_POWER_LARGE, TW_POWER_FIRE };

typedef struct tw_body {
    float x, y, vy;
    uint32_t origin; // the cell that a walker came from
    uint8_t kind;    // a tw_platformer_kind
    int8_t facing;
    uint8_t rise; // pixels that an item has yet to rise out of its block
    bool gone;    // it leaves at the end of the frame
} tw_body;

typedef struct tw_body_traits {
    float speed;
    float damping, gravity; // of vy
    float reach;            // how near in x it touches the player; 0 if it never does
    int height;
} tw_body_traits;

// By tw_platformer_kind.
extern const tw_body_traits tw_body_traits_of[];

typedef struct tw_player {
    float x, y, vx, vy;
    int8_t facing;
    uint8_t power;
    uint8_t height; // follows a change of power on the next move
    uint8_t jump_counter;
    uint8_t invulnerability;
    bool on_ground, may_jump, may_throw, ducking;
} tw_player;

// The tiles in and around the view, both ends included.
typedef struct tw_scan {
    int32_t left, right, top, bottom;
} tw_scan;

struct tw_platformer_state {
    const tw_platformer_course *course;
    tw_player player;
    tw_scan scanned; // on the last tick
    uint32_t frames, tick;
    uint32_t coins;
    uint32_t body_count, change_count;
    uint8_t result; // a tw_platformer_result
    uint8_t pause;
    bool ignores_coins; // they never affect motion, so searches leave them where they are
    tw_body bodies[];   // the newest first
};

static inline bool tw_player_can_jump(const tw_player *player) {
    return player->on_ground && player->may_jump;
}

// The left or top edge of the view, along an axis of `tiles` tiles.
static inline float tw_view_edge(float centre, int tiles) {
    float edge = centre - 0.5F * TW_PLATFORMER_VIEW_SIZE;
    float size = (float)(tiles * TW_PLATFORMER_TILE_SIZE);
    edge = edge + TW_PLATFORMER_VIEW_SIZE > size ? size - TW_PLATFORMER_VIEW_SIZE : edge;
    return edge < 0 ? 0 : edge;
}

// A state that ignores coins, for searches.
tw_status tw_state_create_scratch(const tw_platformer_course *course, tw_platformer_state **state,
                                  tw_error *error);

// What play has made of a cell that has TW_CELL_CHANGES.
unsigned tw_state_changed_cell(const tw_platformer_state *state, uint32_t index);
// Removes a brick or a coin, or uses up a block.
void tw_state_change_cell(tw_platformer_state *state, uint32_t index);

// The cell as it is now, anywhere in or outside the level.
static inline unsigned tw_state_cell(const tw_platformer_state *state, int column, int row) {
    const tw_platformer_course *course = state->course;
    if ((unsigned)row >= (unsigned)course->height) {
        return TW_PLATFORMER_AIR;
    }
    uint32_t index = (uint32_t)(tw_course_column(course, column) * course->height + row);
    unsigned cell = course->cells[index];
    return (cell & TW_CELL_CHANGES) && state->change_count > 0 ? tw_state_changed_cell(state, index)
                                                               : cell;
}

// A snapshot is a state without its unused room, at any alignment.
size_t tw_state_snapshot_size(const tw_platformer_state *state);
void tw_state_save(const tw_platformer_state *state, uint8_t *snapshot);
void tw_state_load(tw_platformer_state *state, const uint8_t *snapshot);

// Whether the same actions are sure to end both games alike, as long as neither player turns back
// to blocks that are out of view.
bool tw_state_same_future(const tw_platformer_state *a, const tw_platformer_state *b);

#endif
