// Moving a box against the tiles. It is inline because every body does it on every frame.
//
// The order of the floating-point operations is part of the physics: a replay of a thousand frames
// matches the framework's bit for bit only if each sum is rounded as it is there.
#ifndef TW_PLATFORMER_MOTION_H
#define TW_PLATFORMER_MOTION_H

#include "platformer/state.h"

#if defined(__GNUC__)
#define TW_MOTION_INLINE static inline __attribute__((always_inline))
#else
#define TW_MOTION_INLINE static inline
#endif

#define TW_MOTION_PIECE 8.0F

typedef struct tw_mover {
    tw_platformer_state *state;
    float x, y;
    float height;
    bool takes_coins;
    int hit_column, hit_row; // of the last solid tile that was probed
} tw_mover;

// Takes the coin in a cell, if there is one. Defined in bodies.c.
void tw_state_take_coin(tw_platformer_state *state, int column, int row);

// Rounding is toward zero, so the 15 pixels before the level still count as its first tile.
TW_MOTION_INLINE int tw_tile_of(float pixel) {
    return (int)(pixel / TW_PLATFORMER_TILE_SIZE);
}

TW_MOTION_INLINE bool tw_mover_probe(tw_mover *mover, float x, float y) {
    int column = tw_tile_of(x);
    int row = tw_tile_of(y);
    unsigned cell = tw_state_cell(mover->state, column, row);
    if (!(cell & (TW_CELL_SOLID | TW_CELL_CHANGES)) ||
        (row == tw_tile_of(mover->y) && column == tw_tile_of(mover->x))) {
        return false;
    }
    if (!(cell & TW_CELL_SOLID)) {
        if (mover->takes_coins) {
            tw_state_take_coin(mover->state, column, row);
        }
        return false;
    }
    mover->hit_column = column;
    mover->hit_row = row;
    return true;
}

TW_MOTION_INLINE bool tw_mover_probe_above(tw_mover *mover, float y) {
    return tw_mover_probe(mover, mover->x, y) ||
           tw_mover_probe(mover, mover->x - TW_BODY_HALF_WIDTH, y) ||
           tw_mover_probe(mover, mover->x + TW_BODY_HALF_WIDTH, y);
}

TW_MOTION_INLINE bool tw_mover_probe_below(tw_mover *mover, float y) {
    return tw_mover_probe(mover, mover->x - TW_BODY_HALF_WIDTH, y) ||
           tw_mover_probe(mover, mover->x + TW_BODY_HALF_WIDTH, y);
}

TW_MOTION_INLINE bool tw_mover_probe_side(tw_mover *mover, float x) {
    // All are probed, for their coins. A short body's middle shares a tile with one of its ends.
    bool head = tw_mover_probe(mover, x, mover->y - mover->height);
    bool middle = mover->height > TW_PLATFORMER_TILE_SIZE &&
                  tw_mover_probe(mover, x, mover->y - mover->height / 2);
    bool foot = tw_mover_probe(mover, x, mover->y);
    return head || middle || foot;
}

// Each move goes in pieces, and returns true if a tile stopped it.

TW_MOTION_INLINE bool tw_mover_right(tw_mover *mover, float distance) {
    while (distance > 0) {
        float piece = distance > TW_MOTION_PIECE ? TW_MOTION_PIECE : distance;
        if (tw_mover_probe_side(mover, mover->x + piece + TW_BODY_HALF_WIDTH)) {
            int wall = (int)((mover->x + TW_BODY_HALF_WIDTH) / TW_PLATFORMER_TILE_SIZE + 1);
            mover->x = (float)(wall * TW_PLATFORMER_TILE_SIZE - TW_BODY_HALF_WIDTH - 1);
            return true;
        }
        mover->x += piece;
        distance -= piece;
    }
    return false;
}

TW_MOTION_INLINE bool tw_mover_left(tw_mover *mover, float distance) {
    while (distance > 0) {
        float piece = distance > TW_MOTION_PIECE ? TW_MOTION_PIECE : distance;
        if (tw_mover_probe_side(mover, mover->x - piece - TW_BODY_HALF_WIDTH)) {
            int column = tw_tile_of(mover->x - TW_BODY_HALF_WIDTH);
            mover->x = (float)(column * TW_PLATFORMER_TILE_SIZE + TW_BODY_HALF_WIDTH);
            return true;
        }
        mover->x -= piece;
        distance -= piece;
    }
    return false;
}

TW_MOTION_INLINE bool tw_mover_across(tw_mover *mover, float dx) {
    return dx > 0 ? tw_mover_right(mover, dx) : tw_mover_left(mover, -dx);
}

TW_MOTION_INLINE bool tw_mover_up(tw_mover *mover, float distance) {
    while (distance > 0) {
        float piece = distance > TW_MOTION_PIECE ? TW_MOTION_PIECE : distance;
        if (tw_mover_probe_above(mover, mover->y - piece - mover->height)) {
            int row = tw_tile_of(mover->y - mover->height);
            mover->y = (float)(row * TW_PLATFORMER_TILE_SIZE) + mover->height;
            return true;
        }
        mover->y -= piece;
        distance -= piece;
    }
    return false;
}

// The body lands in the row that holds the point `lift` pixels above its feet.
TW_MOTION_INLINE bool tw_mover_down(tw_mover *mover, float distance, float lift) {
    while (distance > 0) {
        float piece = distance > TW_MOTION_PIECE ? TW_MOTION_PIECE : distance;
        float feet = mover->y + piece;
        // The lower probes find the ground under a standing body, so they go first where the
        // order cannot change which coins are taken.
        float first = mover->takes_coins ? feet : feet + 1;
        float second = mover->takes_coins ? feet + 1 : feet;
        if (tw_mover_probe_below(mover, first) ||
            (tw_tile_of(first) != tw_tile_of(second) && tw_mover_probe_below(mover, second))) {
            int ground = (int)((mover->y - lift) / TW_PLATFORMER_TILE_SIZE + 1);
            mover->y = (float)(ground * TW_PLATFORMER_TILE_SIZE - 1);
            return true;
        }
        mover->y = feet;
        distance -= piece;
    }
    return false;
}

// Landing leaves vy to decay. Stopping the decay once it is too small to change any sum gives the
// same motion, and avoids denormal numbers, which are slow and which some hosts flush to zero.
TW_MOTION_INLINE float tw_damp_fall(float vy, float damping) {
    return vy > 0 && vy < 1e-12F ? vy : vy * damping;
}

#endif
