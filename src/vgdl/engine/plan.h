// What the engine works out once for a game, whatever the level: which types can be left out of
// the state, which can meet which, and what has to run in a tick.
#ifndef TW_VGDL_ENGINE_PLAN_H
#define TW_VGDL_ENGINE_PLAN_H

#include "vgdl/game.h"

#define TW_VGDL_MAX_SCENERY 32
#define TW_VGDL_RULE_WORDS (TW_VGDL_MAX_RULES / 64)
#define TW_VGDL_NEVER 30000 // ticks: past the end of any game, and within an int16_t

typedef struct tw_vgdl_actor tw_vgdl_actor;
typedef void tw_vgdl_behavior(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type);

// A type's part in play. Scenery never changes, so it is a bit in a map and has no actors.
typedef struct tw_vgdl_role {
    uint32_t scenery;          // its bit, or 0
    uint32_t scenery_partners; // the scenery that some rule pairs it with
    tw_vgdl_types partners;    // the other types that some rule pairs it with
    uint64_t as_first[TW_VGDL_RULE_WORDS], as_second[TW_VGDL_RULE_WORDS]; // sets of pairs
    tw_vgdl_types rivals;       // a sprite of one of these stops a singleton being made
    tw_vgdl_behavior *behavior; // NULL if it does nothing by itself
    bool waits;                 // its turn changes nothing until it may move
    bool roams; // its courses are chosen ahead of its turn, by tw_vgdl_choose_courses
    int rank;   // in the game's order; TW_VGDL_NONE never gets a turn
    int delay;  // ticks from one move to the next
    int pocket; // for a resource, its place among an actor's pockets
    int resource_limit;
    unsigned action_set; // a bit for each tw_vgdl_action
    int action_count;
    tw_vgdl_action actions[TW_VGDL_ACTION_COUNT];
    // For the shortcuts.
    uint32_t barriers;
    const uint8_t *bearings; // a tw_vgdl_bearing for each type; NULL if it never rests
    int first_stop;          // the pair with which it starts to be sent back
} tw_vgdl_role;

// The rules between two named types, which run together.
typedef struct tw_vgdl_pair {
    int first, second;
    tw_vgdl_types firsts, seconds; // their members that can appear
    int rule_count;
    uint16_t *rules;
    bool only_steps_back; // one stepBack, with no score and not pixel-perfect
} tw_vgdl_pair;

typedef struct tw_vgdl_plan {
    tw_vgdl_role *roles;
    uint8_t scenery_types[TW_VGDL_MAX_SCENERY];
    int scenery_count;
    tw_vgdl_types turns; // the types with a behaviour, in the order in which they act
    tw_vgdl_pair *pairs; // in order of first mention
    int pair_count, pair_words;
    tw_vgdl_pair *edges; // for each EOS rule, all the EOS rules of its type
    int edge_count;
    int *pull_of_rule; // each pullWithIt line remembers whom it has pulled in this tick
    int pull_count;
    int pocket_count; // numbers that each actor carries: resources, then a path chaser's memory
    int memory;       // the first pocket of that memory, or TW_VGDL_NONE
    int timer_capacity;
    int first_timeout; // the tick of the earliest ending by time
    bool creates, finds_paths, rests;
} tw_vgdl_plan;

// A path chaser's memory.
enum {
    TW_VGDL_MEMORY_TARGET, // its slot + 1; 0 for none; TW_VGDL_NONE once it has gone
    TW_VGDL_MEMORY_X,      // where it went
    TW_VGDL_MEMORY_Y,
    TW_VGDL_MEMORY_GOAL, // the last cell headed for, + 1
    TW_VGDL_MEMORY_SIZE
};

// The effect that a rule has in the end, be it on a timer.
static inline tw_vgdl_effect_id tw_vgdl_final_effect(const tw_vgdl_rule *rule) {
    return rule->effect == TW_VGDL_ADD_TIMER ? rule->inner : rule->effect;
}

static inline void tw_vgdl_mark_members(const tw_vgdl_game *game, int group, bool *marks) {
    for (int i = 0; group >= 0 && i < game->types[group].members.count; i++) {
        marks[game->types[group].members.items[i]] = true;
    }
}

tw_status tw_vgdl_plan_game(tw_vgdl_game *game, tw_error *error);

// The behaviour of a class that has one of its own, and that of a sprite that drifts or expires.
tw_vgdl_behavior *tw_vgdl_class_behavior(tw_vgdl_class_id class_id);
tw_vgdl_behavior tw_vgdl_behave_plainly;
// Does tw_vgdl_wander's choosing for `bits` of a page, and returns those that may then move or
// turn.
uint64_t tw_vgdl_choose_courses(tw_vgdl_state *state, tw_vgdl_actor *actors, uint64_t bits,
                                const tw_vgdl_type *type);

#endif
