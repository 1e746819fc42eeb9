// What a game's description says about its levels: the characters that may stand in one, what each
// does to the avatar, and how many there must be. It knows no game by name.
#ifndef TW_ASP_ANALYSIS_H
#define TW_ASP_ANALYSIS_H

#include "base/buffer.h"
#include "base/memory.h"
#include <limits.h>
#include <tilewright/vgdl.h>

#define TW_UNBOUNDED INT_MAX

// How few of a piece a level wants: a drawn count lies, on average, 2^-rarity of the way from the
// lower bound to the upper.
typedef enum tw_rarity { TW_PLENTIFUL = 1, TW_COMMON = 2, TW_SCARCE = 3, TW_RARE = 5 } tw_rarity;

// One character of the level mapping.
typedef struct tw_piece {
    uint32_t glyph;
    int entity;  // in a level of tw_vgdl_level_create, which is its place in the mapping
    int type;    // the sprite type that sets it apart from its background; -1 for a bare tile
    int *holds;  // by type: how many sprites of it or its subtypes, background included
    bool *shows; // by type: whether it stands for one of them, background aside
    // It blocks the avatar and lasts, or it is static and deadly.
    bool impassable;
    bool obstacle; // impassable, or in the way until it is pushed, broken or opened
    bool pushable;
    bool threat;      // it harms the avatar, and it moves or sends out something that does
    bool key;         // it opens a lock
    bool lock;        // it blocks the avatar until a key opens it
    bool behind_lock; // a goal that the locks are there to guard
    tw_rarity rarity;
} tw_piece;

typedef enum tw_count_kind {
    TW_COUNT_AVATAR,
    TW_COUNT_SINGLETON,
    TW_COUNT_START, // or else a termination would end the game at once
    TW_COUNT_WIN,   // or else the game could not be won
    TW_COUNT_PAIR,  // the keys less the locks
    TW_COUNT_DEFAULT_LIMIT,
    TW_COUNT_LIMIT
} tw_count_kind;

// Bounds on the sprites of some types together. A limit instead counts the tiles inside the border
// that show its one type.
typedef struct tw_count_rule {
    tw_count_kind kind;
    const int *types;
    int type_count;
    int lock_type; // of a pair
    int low, high; // `high` may be TW_UNBOUNDED
} tw_count_rule;

typedef struct tw_game_analysis {
    const tw_vgdl_game *game;
    int type_count;
    const char **type_names;
    tw_piece *pieces; // at most TW_MAX_ENTITIES; one alone holds an avatar
    int piece_count;
    int avatar, floor; // pieces
    int wall;          // the piece for the border; -1 if the game has no walls
    bool sideways;     // the avatar cannot move up or down
    tw_count_rule *rules;
    int rule_count;
    int *groups; // the types that get a default limit, each with its subtypes
    int group_count;
    tw_arena arena;
} tw_game_analysis;

// `game` must outlive `analysis`. Release it whatever the status.
tw_status tw_game_analysis_make(const tw_vgdl_game *game, tw_game_analysis *analysis,
                                tw_error *error);
void tw_game_analysis_release(tw_game_analysis *analysis);

static inline bool tw_rule_is_limit(const tw_count_rule *rule) {
    return rule->kind == TW_COUNT_LIMIT || rule->kind == TW_COUNT_DEFAULT_LIMIT;
}

// What one tile of `piece` adds to the rule's count.
int tw_rule_weight(const tw_count_rule *rule, const tw_piece *piece);
// Adds words such as "at least 9 diamond (to win)".
void tw_rule_describe(const tw_game_analysis *analysis, const tw_count_rule *rule, tw_buffer *out);

#endif
