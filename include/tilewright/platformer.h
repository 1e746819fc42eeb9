// A side-scrolling platformer with the physics of Mario-AI-Framework: read a level, prepare it as
// a course, then play it frame by frame, solve it, or measure how hard it is.
//
// Positions are in pixels, 16 to a tile, with y growing downward. A frame is 30 ms.
#ifndef TILEWRIGHT_PLATFORMER_H
#define TILEWRIGHT_PLATFORMER_H

#include "level.h"

TW_BEGIN_DECLS

#define TW_PLATFORMER_TILE_SIZE 16
#define TW_PLATFORMER_VIEW_SIZE 256
#define TW_PLATFORMER_FRAME_MS 30
#define TW_PLATFORMER_MAX_TILES 1048576
#define TW_PLATFORMER_MAX_BYTES 8388608 // of a level's text
#define TW_PLATFORMER_MAX_BODIES 4096   // in play at once; no more appear past this

// Levels ------------------------------------------------------------------------------------------

// The characters of the Video Game Level Corpus (VGLC), in the order of tw_platformer_tile.
#define TW_PLATFORMER_GLYPHS "XS-?QE<>[]oBb"

typedef enum tw_platformer_tile {
    TW_PLATFORMER_GROUND = 0,
    TW_PLATFORMER_BRICK = 1,
    TW_PLATFORMER_AIR = 2,
    TW_PLATFORMER_POWER_BLOCK = 3,
    TW_PLATFORMER_COIN_BLOCK = 4,
    TW_PLATFORMER_ENEMY = 5,
    TW_PLATFORMER_PIPE_MOUTH_LEFT = 6,
    TW_PLATFORMER_PIPE_MOUTH_RIGHT = 7,
    TW_PLATFORMER_PIPE_LEFT = 8,
    TW_PLATFORMER_PIPE_RIGHT = 9,
    TW_PLATFORMER_COIN = 10,
    TW_PLATFORMER_CANNON = 11,
    TW_PLATFORMER_CANNON_BASE = 12,
    TW_PLATFORMER_USED_BLOCK = 13, // only in play
    TW_PLATFORMER_FLAGPOLE = 14    // only in play
} tw_platformer_tile;

// A level of air, and a level from VGLC text. Both have one entity for each VGLC character, with
// that character as its glyph and the tw_platformer_tile as its index.
TW_API tw_status tw_platformer_level_create(int width, int height, const tw_allocator *allocator,
                                            tw_level **level, tw_error *error);
TW_API tw_status tw_platformer_level_read(const char *text, size_t length,
                                          const tw_read_options *options, tw_level **level,
                                          tw_error *error);

// A level prepared for play. It never changes, so any number of threads may use it at once.
typedef struct tw_platformer_course tw_platformer_course;

// Takes any level whose tiles have VGLC glyphs, and does not need it afterwards. The course, and
// all that is made from it, use the level's allocator.
TW_API tw_status tw_platformer_course_create(const tw_level *level, tw_platformer_course **course,
                                             tw_error *error);
TW_API void tw_platformer_course_destroy(tw_platformer_course *course);

// Playing -----------------------------------------------------------------------------------------

// An action is the sum of the keys that are held for one frame.
enum {
    TW_PLATFORMER_LEFT = 1,
    TW_PLATFORMER_RIGHT = 2,
    TW_PLATFORMER_DOWN = 4,
    TW_PLATFORMER_SPEED = 8,
    TW_PLATFORMER_JUMP = 16,
    TW_PLATFORMER_ALL_KEYS = 31
};

typedef enum tw_platformer_result {
    TW_PLATFORMER_RUNNING = 0,
    TW_PLATFORMER_WIN = 1,
    TW_PLATFORMER_LOSS = 2
} tw_platformer_result;

// "running", "win" or "loss".
TW_API const char *tw_platformer_result_name(tw_platformer_result result);

// A game in progress: one flat block. Only creating it allocates.
typedef struct tw_platformer_state tw_platformer_state;

// The game before its first action. `course` must outlive the state.
TW_API tw_status tw_platformer_state_create(const tw_platformer_course *course,
                                            tw_platformer_state **state, tw_error *error);
TW_API void tw_platformer_state_destroy(tw_platformer_state *state);
TW_API void tw_platformer_state_restart(tw_platformer_state *state);
// Copies a state over another. False, with nothing changed, unless both are of the same course.
TW_API bool tw_platformer_state_assign(tw_platformer_state *to, const tw_platformer_state *from);

// Plays one frame. Once the game is won or lost, it does nothing.
TW_API tw_platformer_result tw_platformer_state_step(tw_platformer_state *state, unsigned action);

typedef enum tw_platformer_kind {
    TW_PLATFORMER_PLAYER = 0,
    TW_PLATFORMER_WALKER = 1, // the enemy of an 'E' tile
    TW_PLATFORMER_BULLET = 2,
    TW_PLATFORMER_MUSHROOM = 3,
    TW_PLATFORMER_FLOWER = 4,
    TW_PLATFORMER_FIREBALL = 5
} tw_platformer_kind;

typedef struct tw_platformer_body {
    tw_platformer_kind kind;
    float x, y;   // its centre and its lowest pixel
    float vx, vy; // pixels a frame
    int height;
    int facing; // -1 for left, 1 for right
} tw_platformer_body;

typedef struct tw_platformer_view {
    tw_platformer_result result;
    uint32_t frames; // actions played
    tw_platformer_body player;
    int power; // 0 small, 1 large, 2 throwing fireballs
    int coins;
    int body_count;  // besides the player
    float left, top; // the corner of the square in view
    double progress; // the player's x as a share of the way from the start to the exit
    bool on_ground, ducking, invulnerable, paused;
} tw_platformer_view;

TW_API tw_platformer_view tw_platformer_state_view(const tw_platformer_state *state);
// All zeros unless `index` is below the view's body_count.
TW_API tw_platformer_body tw_platformer_state_body(const tw_platformer_state *state, int index);
// The tile as it is now, so never TW_PLATFORMER_ENEMY. The first and last columns repeat outward.
TW_API tw_platformer_tile tw_platformer_state_tile(const tw_platformer_state *state, int column,
                                                   int row);

// Solving -----------------------------------------------------------------------------------------

#define TW_PLATFORMER_DEFAULT_NODES 4000000
#define TW_PLATFORMER_MAX_NODES 100000000

typedef enum tw_platformer_verdict {
    TW_PLATFORMER_SOLVED = 0,
    TW_PLATFORMER_BUDGET_SPENT = 1, // a larger budget might win
    TW_PLATFORMER_EXHAUSTED = 2     // every situation that the search tells apart was tried
} tw_platformer_verdict;

// "win", "budget_spent" or "exhausted".
TW_API const char *tw_platformer_verdict_name(tw_platformer_verdict verdict);

// Only the library makes one, so it may gain members.
typedef struct tw_platformer_solution {
    tw_platformer_verdict verdict;
    const uint8_t *actions; // that win, or else that get furthest
    size_t action_count;
    double progress; // 1 for a win, and less otherwise
    uint64_t nodes;  // of the budget that were used
} tw_platformer_solution;

typedef struct tw_platformer_solve_options {
    size_t struct_size;
    uint64_t max_nodes;
    tw_cancel_fn *should_cancel;
    void *user;
} tw_platformer_solve_options;

static inline tw_platformer_solve_options tw_platformer_solve_options_default(void) {
    tw_platformer_solve_options options = {sizeof options, TW_PLATFORMER_DEFAULT_NODES, NULL, NULL};
    return options;
}

// A* search. Finding no win is not an error: see the verdict.
TW_API tw_status tw_platformer_solve(const tw_platformer_course *course,
                                     const tw_platformer_solve_options *options,
                                     tw_platformer_solution **solution, tw_error *error);
TW_API void tw_platformer_solution_destroy(tw_platformer_solution *solution);

// Difficulty, after Mott, Nandi and Zeller (2019) -------------------------------------------------

#define TW_PLATFORMER_MAX_RUNS 1000000

// The weights k1, k2 and k3 of the fitness.
typedef struct tw_platformer_weights {
    double local, global, progress;
} tw_platformer_weights;

typedef struct tw_platformer_jump {
    int frame;  // the index of its first action
    int hold;   // frames with the key down
    int window; // start frames that still win, this one included
    float x, y; // where the player is as it starts
} tw_platformer_jump;

// Only the library makes one, so it may gain members.
typedef struct tw_platformer_difficulty {
    const tw_platformer_solution *solution; // a win has its needless jumps dropped
    const tw_platformer_jump *jumps;        // of the win
    int jump_count;
    int tightest_window; // 0 with no jumps
    double mean_window;  // 0 with no jumps
    double local;        // 1 over the sum of the windows; 0 with no jumps
    int runs, failures;  // of the fallible player
    double global;       // failures / runs; 0 with no runs
    double fitness;      // k1 * local + k2 * global, or k3 * (progress - 1) if nobody wins
} tw_platformer_difficulty;

typedef struct tw_platformer_difficulty_options {
    size_t struct_size;
    uint64_t seed; // of the fallible player's noise
    double skill;  // from 0, clumsy, to 1, with no timing error
    int runs;
    tw_platformer_weights weights;
    uint64_t max_nodes; // of the solver
    tw_cancel_fn *should_cancel;
    void *user;
} tw_platformer_difficulty_options;

static inline tw_platformer_difficulty_options tw_platformer_difficulty_options_default(void) {
    tw_platformer_difficulty_options options = {
        sizeof options, 0, 0.5, 100, {1, 1, 1}, TW_PLATFORMER_DEFAULT_NODES, NULL, NULL};
    return options;
}

TW_API tw_status tw_platformer_measure(const tw_platformer_course *course,
                                       const tw_platformer_difficulty_options *options,
                                       tw_platformer_difficulty **difficulty, tw_error *error);
TW_API void tw_platformer_difficulty_destroy(tw_platformer_difficulty *difficulty);

TW_END_DECLS
#endif
