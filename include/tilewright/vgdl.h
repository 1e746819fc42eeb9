// Games in the Video Game Description Language: read one, step it, and let agents play it.
#ifndef TILEWRIGHT_VGDL_H
#define TILEWRIGHT_VGDL_H

#include "level.h"

TW_BEGIN_DECLS

#define TW_VGDL_MAX_BYTES 1048576 // of a game or level file
#define TW_VGDL_MAX_SIDE 250      // tiles of a level's width or height
#define TW_VGDL_MAX_SPRITES 10000 // at once, not counting floors and walls that never change
#define TW_VGDL_MAX_TICKS 2001    // a game still going on this tick is lost

// A parsed game. It never changes, so any number of threads may use it at once. It must outlive
// its states and agents, which take their memory from its allocator.
typedef struct tw_vgdl_game tw_vgdl_game;

TW_API tw_status tw_vgdl_game_read(const char *text, size_t length, const tw_read_options *options,
                                   tw_vgdl_game **game, tw_error *error);
TW_API void tw_vgdl_game_destroy(tw_vgdl_game *game);

// The types of the SpriteSet, parents included.
TW_API int tw_vgdl_type_count(const tw_vgdl_game *game);
TW_API const char *tw_vgdl_type_name(const tw_vgdl_game *game, int type);  // else "unknown"
TW_API const char *tw_vgdl_type_class(const tw_vgdl_game *game, int type); // "Missile", or ""
TW_API int tw_vgdl_type_parent(const tw_vgdl_game *game, int type);        // -1 if there is none
TW_API int tw_vgdl_find_type(const tw_vgdl_game *game, const char *name);  // -1 if there is none

typedef enum tw_vgdl_shape {
    TW_VGDL_SHAPE_NONE = 0,    // invisible
    TW_VGDL_SHAPE_SQUARE = 1,  // ground, walls and boxes
    TW_VGDL_SHAPE_DISC = 2,    // what steers by itself
    TW_VGDL_SHAPE_DIAMOND = 3, // resources and flickers
    TW_VGDL_SHAPE_ARROW = 4,   // missiles, pointing the way they face
    TW_VGDL_SHAPE_RING = 5,    // doors, portals and spawn points
    TW_VGDL_SHAPE_AVATAR = 6
} tw_vgdl_shape;

// How to draw a type without its image.
typedef struct tw_vgdl_look {
    tw_vgdl_shape shape;
    uint32_t color; // 0xRRGGBB
    double size;    // in tiles, up to 1
} tw_vgdl_look;

TW_API tw_vgdl_look tw_vgdl_type_look(const tw_vgdl_game *game, int type);

// A game's level is a tw_level with one entity for each character of the LevelMapping, which is
// that entity's glyph. The last entity is the empty tile, a space.
TW_API tw_status tw_vgdl_level_read(const tw_vgdl_game *game, const char *text, size_t length,
                                    const tw_read_options *options, tw_level **level,
                                    tw_error *error);
// A level of empty tiles, to be filled with tw_level_set_tile.
TW_API tw_status tw_vgdl_level_create(const tw_vgdl_game *game, int width, int height,
                                      tw_level **level, tw_error *error);

typedef enum tw_vgdl_action {
    TW_VGDL_NOTHING = 0,
    TW_VGDL_UP = 1,
    TW_VGDL_DOWN = 2,
    TW_VGDL_LEFT = 3,
    TW_VGDL_RIGHT = 4,
    TW_VGDL_USE = 5
} tw_vgdl_action;

#define TW_VGDL_ACTION_COUNT 6
#define TW_VGDL_ACTION_LETTERS "NUDLRA" // indexed by tw_vgdl_action

typedef enum tw_vgdl_result {
    TW_VGDL_RUNNING = 0,
    TW_VGDL_WIN = 1,
    TW_VGDL_LOSS = 2
} tw_vgdl_result;

TW_API const char *tw_vgdl_result_name(tw_vgdl_result result); // "running", "win" or "loss"

// A game in progress, in one block of memory. Stepping and assigning allocate nothing.
typedef struct tw_vgdl_state tw_vgdl_state;

// Any level will do whose glyphs the game maps and that has an avatar; it is not needed
// afterwards. `seed` decides every chance event.
TW_API tw_status tw_vgdl_state_create(const tw_vgdl_game *game, const tw_level *level,
                                      uint64_t seed, tw_vgdl_state **state, tw_error *error);
TW_API tw_status tw_vgdl_state_copy(const tw_vgdl_state *state, tw_vgdl_state **copy,
                                    tw_error *error);
// The fast way to copy. False, with nothing changed, unless both are of one game and level.
TW_API bool tw_vgdl_state_assign(tw_vgdl_state *to, const tw_vgdl_state *from);
TW_API void tw_vgdl_state_destroy(tw_vgdl_state *state);

// Goes back to the start of the level.
TW_API void tw_vgdl_state_restart(tw_vgdl_state *state, uint64_t seed);
// Changes only the chance events to come. A copy that is not reseeded foresees the original's.
TW_API void tw_vgdl_state_reseed(tw_vgdl_state *state, uint64_t seed);

// Plays one tick, unless the game is over. An action that the avatar lacks does nothing.
TW_API tw_vgdl_result tw_vgdl_state_step(tw_vgdl_state *state, tw_vgdl_action action);

typedef struct tw_vgdl_sprite {
    int type;
    double x, y;            // the top left corner, in tiles
    int facing_x, facing_y; // each -1, 0 or 1
    int health;
} tw_vgdl_sprite;

TW_API tw_vgdl_result tw_vgdl_state_result(const tw_vgdl_state *state);
TW_API double tw_vgdl_state_score(const tw_vgdl_state *state);
TW_API int tw_vgdl_state_ticks(const tw_vgdl_state *state);
// Whether the game was stopped, as a loss, for passing the limit on sprites, timers or collisions.
TW_API bool tw_vgdl_state_overflowed(const tw_vgdl_state *state);
// Writes the avatar's actions, without TW_VGDL_NOTHING, and returns how many there are.
TW_API int tw_vgdl_state_actions(const tw_vgdl_state *state,
                                 tw_vgdl_action actions[TW_VGDL_ACTION_COUNT]);
// False, with nothing set, if the avatar is dead.
TW_API bool tw_vgdl_state_avatar(const tw_vgdl_state *state, tw_vgdl_sprite *avatar);
// How much of the resource `type` the avatar holds.
TW_API int tw_vgdl_state_resource(const tw_vgdl_state *state, int type);
// Live sprites of exactly this type.
TW_API int tw_vgdl_state_count(const tw_vgdl_state *state, int type);
// Writes up to `capacity` live sprites in drawing order, and returns how many there are in all.
TW_API int tw_vgdl_state_sprites(const tw_vgdl_state *state, tw_vgdl_sprite *sprites, int capacity);

typedef enum tw_vgdl_agent_kind {
    TW_VGDL_AGENT_RANDOM = 0, // uniform over the avatar's actions
    TW_VGDL_AGENT_MCTS = 1    // open-loop Monte Carlo tree search, like GVGAI's sample
} tw_vgdl_agent_kind;

#define TW_VGDL_MAX_ITERATIONS 1000000
#define TW_VGDL_MAX_DEPTH 1000

typedef struct tw_vgdl_agent_options {
    size_t struct_size;
    tw_vgdl_agent_kind kind;
    int iterations;              // of MCTS, for each action
    int depth;                   // ticks that MCTS looks ahead
    int max_ticks;               // a play stops after these, as TW_VGDL_RUNNING
    tw_cancel_fn *should_cancel; // polled before each tick of a play
    void *user;
} tw_vgdl_agent_options;

static inline tw_vgdl_agent_options tw_vgdl_agent_options_default(void) {
    tw_vgdl_agent_options options = {
        sizeof options, TW_VGDL_AGENT_MCTS, 100, 10, TW_VGDL_MAX_TICKS, NULL, NULL};
    return options;
}

// A player of one game and level, with its working memory. Each thread needs its own.
typedef struct tw_vgdl_agent tw_vgdl_agent;

TW_API tw_status tw_vgdl_agent_create(const tw_vgdl_game *game, const tw_level *level,
                                      const tw_vgdl_agent_options *options, tw_vgdl_agent **agent,
                                      tw_error *error);
TW_API void tw_vgdl_agent_destroy(tw_vgdl_agent *agent);

// The action for `state`, which depends on nothing else but `seed`. TW_VGDL_NOTHING if the game is
// over, or is not the agent's game and level.
TW_API tw_vgdl_action tw_vgdl_agent_act(tw_vgdl_agent *agent, const tw_vgdl_state *state,
                                        uint64_t seed);

typedef struct tw_vgdl_outcome {
    tw_vgdl_result result;
    bool overflowed;
    int ticks;
    double score;
    char actions[TW_VGDL_MAX_TICKS + 1]; // a letter for each tick, terminated
} tw_vgdl_outcome;

// Plays a whole game, as tw_vgdl_agent_act would with `seed` in a state created with `seed`. Its
// actions give the same game again in such a state.
TW_API tw_status tw_vgdl_agent_play(tw_vgdl_agent *agent, uint64_t seed, tw_vgdl_outcome *outcome,
                                    tw_error *error);

TW_END_DECLS
#endif
