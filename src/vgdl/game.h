// A parsed game: the sprite tree, interactions, terminations and level mapping.
// Types are indices into `types`, and TW_VGDL_NONE stands for a parameter that was not given.
#ifndef TW_VGDL_GAME_H
#define TW_VGDL_GAME_H

#include "base/memory.h"
#include "vgdl/vocabulary.h"
#include <tilewright/vgdl.h>

#define TW_VGDL_MAX_TYPES 255
#define TW_VGDL_MAX_RULES 1024
#define TW_VGDL_MAX_TERMINATIONS 64
#define TW_VGDL_MAX_LIST 16 // names in a comma list, or after one character of the mapping

#define TW_VGDL_NONE (-1)
#define TW_VGDL_EDGE (-2) // EOS, as the second of a rule
#define TW_VGDL_TIME (-3) // TIME, likewise

typedef struct tw_vgdl_types {
    int count;
    const uint8_t *items;
} tw_vgdl_types;

// One of the four directions or none. Sprites may also head diagonally; see state.h.
typedef struct tw_vgdl_heading {
    int16_t x, y;
} tw_vgdl_heading;

// A line of the SpriteSet, with what it inherits and its class's defaults filled in.
typedef struct tw_vgdl_type {
    const char *name;
    tw_vgdl_class_id class_id; // TW_VGDL_CLASS_NONE for a mere group
    unsigned traits;           // the class's TW_VGDL_IS_..., and ORIENTED if it has an orientation
    int parent;
    bool leaf;
    bool implicit; // `wall` or `avatar`, where the game does not define it
    // The types whose sprites a rule or termination that names this one is about: its ancestors
    // (which seldom have sprites), itself, and its descendants in order of definition.
    tw_vgdl_types members;
    bool singleton; // said on this very line: at most one sprite among `members`
    bool mapped;    // some character of the mapping stands for it
    bool created;   // some sprite or rule can make one during play

    double speed; // tiles a move
    int cooldown; // ticks between moves or spawns, at least 1
    tw_vgdl_heading orientation;
    bool rotate_in_place;
    int health, health_limit;
    int time_to_live;      // or TW_VGDL_NONE
    tw_vgdl_types spawns;  // what a spawner or spreader makes, or an avatar shoots or trails
    tw_vgdl_types targets; // what a chaser follows or flees, or a portal's exit
    tw_vgdl_types ammo;    // the resource for each of `spawns`
    int min_ammo, ammo_cost;
    double probability; // prob, spreadprob or epsilon
    int total;          // spawns before the spawner goes; 0 for no end
    tw_vgdl_heading spawn_orientation;
    int limit; // a flicker's life, or the most of a resource that one can hold
    int value; // of a resource
    int cons;  // ticks for which a random mover keeps its direction
    double max_distance;
    bool fleeing, random_target;

    uint32_t color; // 0xRRGGBB
    double shrink;  // drawn size, in tiles
    bool invisible; // not drawn
    bool hidden;    // no obstacle to path finding
} tw_vgdl_type;

// `first second > effect ...`. A line with several seconds gives one rule for each.
typedef struct tw_vgdl_rule {
    int first;  // the effect acts on this one
    int second; // a type, TW_VGDL_EDGE or TW_VGDL_TIME
    tw_vgdl_effect_id effect;
    int line;
    int score, score_if_killed;
    int repeat;
    double probability;

    int stype;               // what is made, or (killAll, transformToAll, ...) acted on
    int stype_to;            // stypeTo, stype_other or estype
    int stype_count;         // of transformIfCount
    int resource;            // resource or heldResource
    tw_vgdl_types except;    // notStype
    tw_vgdl_effect_id inner; // ftype: what addTimer runs, or shieldFrom blocks
    int value, limit, spend, at_least, at_most;
    double offset; // of wrapAround
    double speed;  // the value of setSpeedForAll
    bool kill_second, kill_resource, subtract;
    bool force_orientation, take_orientation, orient, align;
    bool pixel_perfect, step_back;
    int timer, next_execution;
    bool repeating;
} tw_vgdl_rule;

typedef struct tw_vgdl_termination {
    tw_vgdl_termination_id kind;
    int types[3]; // stype, or stype1 to stype3: their members are counted together
    int limit;
    bool win;
    bool at_least;    // min=True
    bool count_score; // the game is won if the score is not 0
    int subtypes;     // subTypesNum
} tw_vgdl_termination;

typedef struct tw_vgdl_mapping {
    uint32_t glyph;
    const char *name;    // of the level's entity
    tw_vgdl_types types; // in the order written
    bool implicit;       // 'w', 'A' or the space, where the game does not map it
} tw_vgdl_mapping;

// A character that is mapped to a sprite that does not exist. Three of GVGAI's games have one,
// so it is an error only for a level to use it.
typedef struct tw_vgdl_broken_mapping {
    const struct tw_vgdl_broken_mapping *next;
    uint32_t glyph;
    int line;
    const char *cause;
} tw_vgdl_broken_mapping;

struct tw_vgdl_game {
    tw_arena arena;          // holds everything below; its allocator is the game's
    uint64_t source_hash;    // of the decoded text, to tell games apart
    int square_size;         // 0 if the level's size decides
    tw_vgdl_types obstacles; // obs
    int type_count, rule_count, termination_count, mapping_count;
    tw_vgdl_type *types;               // `wall` and `avatar` are always among them
    tw_vgdl_rule *rules;               // in file order
    tw_vgdl_termination *terminations; // in file order
    tw_vgdl_mapping *mappings;         // entity i of a level is mappings[i]; the space is last
    const tw_vgdl_broken_mapping *broken_mappings;
    tw_vgdl_types order;             // back to front for drawing; they act in reverse
    const struct tw_vgdl_plan *plan; // what the engine works out from the above
};

static inline bool tw_vgdl_has_type(const tw_vgdl_game *game, int type) {
    return type >= 0 && type < game->type_count;
}

static inline bool tw_vgdl_types_contain(tw_vgdl_types types, int type) {
    for (int i = 0; i < types.count; i++) {
        if (types.items[i] == type) {
            return true;
        }
    }
    return false;
}

// Whether a rule or termination that names `group` is about sprites of `type`.
static inline bool tw_vgdl_is_a(const tw_vgdl_game *game, int type, int group) {
    return group >= 0 && tw_vgdl_types_contain(game->types[group].members, type);
}

// The index of the mapping for `glyph`, or TW_VGDL_NONE.
int tw_vgdl_find_mapping(const tw_vgdl_game *game, uint32_t glyph);
const tw_vgdl_broken_mapping *tw_vgdl_find_broken_mapping(const tw_vgdl_game *game, uint32_t glyph);

#endif
