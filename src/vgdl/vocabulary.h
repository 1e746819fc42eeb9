// The sprite classes, effects and terminations that the language has. Each is a row of a table.
#ifndef TW_VGDL_VOCABULARY_H
#define TW_VGDL_VOCABULARY_H

#include <tilewright/vgdl.h>

typedef enum tw_vgdl_class_id {
    TW_VGDL_CLASS_NONE,
    TW_VGDL_IMMOVABLE,
    TW_VGDL_DOOR,
    TW_VGDL_PASSIVE,
    TW_VGDL_RESOURCE,
    TW_VGDL_PORTAL,
    TW_VGDL_CONVEYOR,
    TW_VGDL_FLICKER,
    TW_VGDL_ORIENTED_FLICKER,
    TW_VGDL_SPREADER,
    TW_VGDL_MISSILE,
    TW_VGDL_RANDOM_MISSILE,
    TW_VGDL_SPAWN_POINT,
    TW_VGDL_SPAWN_POINT_MULTI_SPRITE,
    TW_VGDL_BOMBER,
    TW_VGDL_RANDOM_BOMBER,
    TW_VGDL_BOMBER_RANDOM_MISSILE,
    TW_VGDL_RANDOM_NPC,
    TW_VGDL_CHASER,
    TW_VGDL_FLEEING,
    TW_VGDL_LOS_CHASER,
    TW_VGDL_PATH_CHASER,
    TW_VGDL_PATH_ALT_CHASER,
    TW_VGDL_RANDOM_PATH_ALT_CHASER,
    TW_VGDL_MOVING_AVATAR,
    TW_VGDL_HORIZONTAL_AVATAR,
    TW_VGDL_VERTICAL_AVATAR,
    TW_VGDL_FLAK_AVATAR,
    TW_VGDL_ORIENTED_AVATAR,
    TW_VGDL_SHOOT_AVATAR,
    TW_VGDL_MISSILE_AVATAR,
    TW_VGDL_ONGOING_AVATAR,
    TW_VGDL_ONGOING_SHOOT_AVATAR,
    TW_VGDL_ONGOING_TURNING_AVATAR,
    TW_VGDL_CLASS_COUNT
} tw_vgdl_class_id;

// Traits of a class.
enum {
    TW_VGDL_IS_STATIC = 1 << 0,   // never moves by itself, whatever its speed
    TW_VGDL_IS_ORIENTED = 1 << 1, // drifts the way it faces, if it has a speed and is not static
    TW_VGDL_IS_AVATAR = 1 << 2,
    TW_VGDL_IS_NPC = 1 << 3,     // steers by itself
    TW_VGDL_IS_SPAWNER = 1 << 4, // makes its `spawns` by itself
    TW_VGDL_IS_FLEETING = 1 << 5 // goes after `limit` ticks
};

typedef struct tw_vgdl_class {
    const char *name;
    unsigned traits;
    tw_vgdl_shape shape;
    const char *actions; // an avatar's, as letters; "" for other classes
    const char
        *parameters;      // beyond those of every sprite, parted by spaces; '!' marks a needed one
    const char *defaults; // as they would be written in a game
} tw_vgdl_class;

extern const tw_vgdl_class tw_vgdl_classes[TW_VGDL_CLASS_COUNT];

typedef enum tw_vgdl_effect_id {
    TW_VGDL_EFFECT_NONE,
    TW_VGDL_STEP_BACK,
    TW_VGDL_UNDO_ALL,
    TW_VGDL_BOUNCE_FORWARD,
    TW_VGDL_PULL_WITH_IT,
    TW_VGDL_TURN_AROUND,
    TW_VGDL_REVERSE_DIRECTION,
    TW_VGDL_FLIP_DIRECTION,
    TW_VGDL_ATTRACT_GAZE,
    TW_VGDL_ALIGN,
    TW_VGDL_WRAP_AROUND,
    TW_VGDL_TELEPORT_TO_EXIT,
    TW_VGDL_SET_SPEED_FOR_ALL,
    TW_VGDL_KILL_SPRITE,
    TW_VGDL_KILL_BOTH,
    TW_VGDL_KILL_ALL,
    TW_VGDL_KILL_IF_HAS_MORE,
    TW_VGDL_KILL_IF_HAS_LESS,
    TW_VGDL_KILL_IF_OTHER_HAS_MORE,
    TW_VGDL_KILL_IF_FROM_ABOVE,
    TW_VGDL_KILL_IF_FRONTAL,
    TW_VGDL_KILL_IF_NOT_FRONTAL,
    TW_VGDL_KILL_IF_SCORE_NEGATIVE,
    TW_VGDL_TRANSFORM_TO,
    TW_VGDL_TRANSFORM_TO_ALL,
    TW_VGDL_TRANSFORM_IF_COUNT,
    TW_VGDL_TRANSFORM_TO_RANDOM_CHILD,
    TW_VGDL_TRANSFORM_TO_SINGLETON,
    TW_VGDL_CLONE_SPRITE,
    TW_VGDL_SPAWN,
    TW_VGDL_SPAWN_IF_HAS_MORE,
    TW_VGDL_SPAWN_IF_HAS_LESS,
    TW_VGDL_SPAWN_BEHIND,
    TW_VGDL_SPAWN_ABOVE,
    TW_VGDL_SPAWN_BELOW,
    TW_VGDL_SPAWN_LEFT,
    TW_VGDL_SPAWN_RIGHT,
    TW_VGDL_COLLECT_RESOURCE,
    TW_VGDL_COLLECT_RESOURCE_IF_HELD,
    TW_VGDL_CHANGE_RESOURCE,
    TW_VGDL_ADD_HEALTH_POINTS,
    TW_VGDL_ADD_HEALTH_POINTS_TO_MAX,
    TW_VGDL_SUBTRACT_HEALTH_POINTS,
    TW_VGDL_SHIELD_FROM,
    TW_VGDL_ADD_TIMER,
    TW_VGDL_EFFECT_COUNT
} tw_vgdl_effect_id;

// Traits of an effect. A rule's kill_second, and changeResource's kill_resource, also remove the
// second sprite.
enum {
    TW_VGDL_BLOCKS = 1 << 0,        // puts the first sprite back where it was
    TW_VGDL_REMOVES_FIRST = 1 << 1, // by killing, collecting or transforming it
    TW_VGDL_REMOVES_SECOND = 1 << 2,
    TW_VGDL_CONDITIONAL = 1 << 3,     // only if some test holds
    TW_VGDL_TRANSFORMS = 1 << 4,      // what it makes takes the place of what it removes
    TW_VGDL_MAKES_STYPE = 1 << 5,     // stype_to, where given, is always made
    TW_VGDL_CHANGES_STYPE = 1 << 6,   // acts on sprites of stype, wherever they are
    TW_VGDL_CHANGES_SECOND = 1 << 7,  // its resources
    TW_VGDL_NEEDS_SECOND = 1 << 8,    // so it cannot follow EOS or TIME
    TW_VGDL_NEEDS_NO_SPRITE = 1 << 9, // so addTimer can run it
    TW_VGDL_MOVES_FIRST = 1 << 10
};

typedef struct tw_vgdl_effect {
    const char *name;
    unsigned traits;
    const char *parameters; // as for a class
    const char *defaults;
} tw_vgdl_effect;

extern const tw_vgdl_effect tw_vgdl_effects[TW_VGDL_EFFECT_COUNT];

typedef enum tw_vgdl_termination_id {
    TW_VGDL_SPRITE_COUNTER,                 // count <= limit
    TW_VGDL_SPRITE_COUNTER_MORE,            // count >= limit
    TW_VGDL_MULTI_SPRITE_COUNTER,           // count == limit, or >= with at_least
    TW_VGDL_MULTI_SPRITE_COUNTER_SUB_TYPES, // count == limit, in `subtypes` different types
    TW_VGDL_TIMEOUT,                        // on tick number `limit`, counting from 0
    TW_VGDL_TERMINATION_COUNT
} tw_vgdl_termination_id;

typedef struct tw_vgdl_ending {
    const char *name;
    const char *parameters; // as for a class
} tw_vgdl_ending;

extern const tw_vgdl_ending tw_vgdl_endings[TW_VGDL_TERMINATION_COUNT];

#endif
