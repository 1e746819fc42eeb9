// The order of a frame, and how bodies come into play and leave it as the view moves.
#include "platformer/frame.h"

#define SIDE_MARGIN 64.0F   // pixels beside the view in which bodies stay in play
#define BOTTOM_MARGIN 32.0F // and below the level

static void drop_distant_bodies(tw_frame *frame, float view_left, float lowest) {
    float leftmost = view_left - SIDE_MARGIN;
    float rightmost = view_left + TW_PLATFORMER_VIEW_SIZE + SIDE_MARGIN;
    for (uint32_t index = 0; index < frame->veterans; index++) {
        tw_body *body = &frame->state->bodies[index];
        if (body->x < leftmost || body->x > rightmost || body->y > lowest) {
            tw_frame_remove(frame, body);
        } else {
            frame->fireballs += body->kind == TW_PLATFORMER_FIREBALL;
        }
    }
}

// Toward the player, or 0 if the column is right by it.
static int8_t heading_of(int column, float player_x) {
    float centre = (float)(column * TW_PLATFORMER_TILE_SIZE + 8);
    if (centre > player_x + TW_PLATFORMER_TILE_SIZE) {
        return -1;
    }
    return centre < player_x - TW_PLATFORMER_TILE_SIZE ? 1 : 0;
}

static bool walker_in_play(const tw_frame *frame, uint32_t origin) {
    for (uint32_t index = 0; index < frame->veterans; index++) {
        const tw_body *body = &frame->state->bodies[index];
        if (body->kind == TW_PLATFORMER_WALKER && body->origin == origin) {
            return true;
        }
    }
    return false;
}

static bool scan_holds(const tw_scan *scan, int column, int row) {
    return column >= scan->left && column <= scan->right && row >= scan->top && row <= scan->bottom;
}

static void scan_column(tw_frame *frame, const tw_scan *scan, int column, bool volley) {
    tw_platformer_state *state = frame->state;
    const tw_platformer_course *course = state->course;
    int8_t heading = heading_of(column, state->player.x);
    bool inside = column == tw_course_column(course, column);
    for (int row = scan->top; row <= scan->bottom; row++) {
        unsigned cell = tw_state_cell(state, column, row);
        tw_body body = {.x = (float)(column * TW_PLATFORMER_TILE_SIZE + 8),
                        .y = (float)(row * TW_PLATFORMER_TILE_SIZE + 15),
                        .facing = (int8_t)(heading != 0 ? heading : 1)};
        if ((cell & TW_CELL_ENEMY) && inside && !scan_holds(&state->scanned, column, row)) {
            body.kind = TW_PLATFORMER_WALKER;
            body.origin = (uint32_t)(column * course->height + row);
            if (!walker_in_play(frame, body.origin)) {
                tw_frame_add(frame, body);
            }
        } else if (volley && heading != 0 && (cell & TW_CELL_TILE) == TW_PLATFORMER_CANNON) {
            body.kind = TW_PLATFORMER_BULLET;
            body.x += (float)(heading * 8);
            tw_frame_add(frame, body);
        }
    }
}

// Creates walkers in the tiles that have just come near the view, and bullets when they are due.
static void scan_view(tw_frame *frame, float left, float top) {
    tw_platformer_state *state = frame->state;
    const tw_scan *last = &state->scanned;
    tw_scan scan = {(int)left / TW_PLATFORMER_TILE_SIZE - 1,
                    (int)(left + TW_PLATFORMER_VIEW_SIZE) / TW_PLATFORMER_TILE_SIZE + 1,
                    (int)top / TW_PLATFORMER_TILE_SIZE - 1,
                    (int)(top + TW_PLATFORMER_VIEW_SIZE) / TW_PLATFORMER_TILE_SIZE + 1};
    bool volley = state->tick % TW_VOLLEY_TICKS == 0;
    unsigned wanted = TW_COLUMN_HAS_ENEMY | (volley ? TW_COLUMN_HAS_CANNON : 0);
    int first = scan.left;
    int final = scan.right;
    if (!volley && scan.top == last->top && scan.bottom == last->bottom) {
        first = scan.left >= last->left ? last->right + 1 : first;
        final = scan.right <= last->right ? last->left - 1 : final;
    }
    for (int column = first; column <= final; column++) {
        if (state->course->column_contents[tw_course_column(state->course, column)] & wanted) {
            scan_column(frame, &scan, column, volley);
        }
    }
    state->scanned = scan;
}

static void reverse_bodies(tw_body *bodies, uint32_t count) {
    for (uint32_t index = 0; index < count / 2; index++) {
        tw_body swapped = bodies[index];
        bodies[index] = bodies[count - 1 - index];
        bodies[count - 1 - index] = swapped;
    }
}

// Rotates the new bodies to the front, and closes up over those that are gone.
static void settle_bodies(const tw_frame *frame) {
    tw_platformer_state *state = frame->state;
    uint32_t added = state->body_count - frame->veterans;
    if (added > 0) {
        reverse_bodies(state->bodies, state->body_count);
        reverse_bodies(state->bodies, added);
        reverse_bodies(state->bodies + added, frame->veterans);
    }
    if (frame->any_gone) {
        uint32_t kept = 0;
        for (uint32_t index = 0; index < state->body_count; index++) {
            if (!state->bodies[index].gone) {
                state->bodies[kept++] = state->bodies[index];
            }
        }
        state->body_count = kept;
    }
}

static void play_tick(tw_platformer_state *state, unsigned action) {
    const tw_platformer_course *course = state->course;
    float lowest = (float)(course->height * TW_PLATFORMER_TILE_SIZE) + BOTTOM_MARGIN;
    state->tick++;
    if (state->player.y > lowest) {
        state->result = TW_PLATFORMER_LOSS;
        return;
    }
    tw_frame frame = {.state = state, .veterans = state->body_count};
    float left = tw_view_edge(state->player.x, course->width);
    drop_distant_bodies(&frame, left, lowest);
    scan_view(&frame, left, tw_view_edge(state->player.y, course->height));
    tw_frame_move_bodies(&frame);
    tw_frame_move_player(&frame, action);
    tw_frame_resolve_contacts(&frame);
    if (frame.fireballs > 0 || state->body_count > frame.veterans) {
        tw_frame_resolve_fireballs(&frame);
    }
    settle_bodies(&frame);
}

tw_platformer_result tw_platformer_state_step(tw_platformer_state *state, unsigned action) {
    if (state->result == TW_PLATFORMER_RUNNING) {
        state->frames++;
        if (state->pause > 0) {
            state->pause--;
        } else {
            play_tick(state, action);
        }
    }
    return (tw_platformer_result)state->result;
}
