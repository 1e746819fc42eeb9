// The inside of a problem: its objectives, and where its scripts come from.
#ifndef TW_PIPELINES_EVOLVE_PROBLEM_H
#define TW_PIPELINES_EVOLVE_PROBLEM_H

#include "marahel/measure.h"
#include "pipelines/evolve/sokoban.h"
#include "pipelines/evolve/variation.h"
#include "search/evolution.h"
#include <tilewright/lab/evolve.h>
#include <tilewright/vgdl.h>

#define TW_MAX_OWN_OBJECTIVES 20
#define TW_MAX_SAMPLES 200
#define TW_MAX_BUDGET INT64_C(1000000000000)
#define TW_MAX_START_WORK 200000000 // steps for one level of a starting script
// What one play adds to the budget spent, in levels.
#define TW_PLAY_COST 1000

typedef enum tw_quantity_kind {
    TW_QUANTITY_EXPRESSION,
    TW_QUANTITY_METRIC,
    TW_QUANTITY_SOKOBAN,
    TW_QUANTITY_PART // the score of an objective within an objective
} tw_quantity_kind;

typedef struct tw_quantity {
    tw_quantity_kind kind;
    const tw_measure *expression;
    tw_metric metric;
    const struct tw_goal *part;
} tw_quantity;

typedef struct tw_quantities {
    tw_quantity *items;
    int count;
} tw_quantities;

typedef struct tw_goal {
    const char *name;
    tw_quantities measure; // their sum is the value
    tw_quantities when;    // there is no value unless all of these hold
    bool gain;             // the value is less that after the first explorer
    double min, max;       // may be infinite
    double below, above;   // how far outside the range the score reaches 0
} tw_goal;

// After the file's own objectives come these two if there is a game, and then diversity.
enum { TW_OBJECTIVE_WINS, TW_OBJECTIVE_FITNESS, TW_GAME_OBJECTIVES };

struct tw_problem {
    tw_arena arena;
    tw_source source;
    const tw_json *root;
    const char *name;
    int width, height; // 0 if the script decides
    int samples;
    double difference; // the share of tiles in which a level should differ from all others
    uint64_t budget;   // 0 if the file gives none

    // The rest follows from the entities, so it is set again for a starting script.
    tw_program *program; // the starting script, or else one that only declares the entities
    tw_buffer frame;
    tw_breeder breeder;
    tw_entity_set open;
    tw_sokoban_pieces sokoban;
    tw_goal objectives[TW_MAX_OWN_OBJECTIVES];
    int own_count;
    bool measures_gain;
    bool allows_unknown; // since the starting script leaves such tiles
    uint64_t start_work; // steps that the starting script takes for a level

    tw_vgdl_game *game; // may be NULL
};

// A game's fitness is the one objective that has no target.
static inline bool tw_problem_is_fitness(const tw_problem *problem, int objective) {
    return problem->game && objective == problem->own_count + TW_OBJECTIVE_FITNESS;
}

// 0 by 0 passes.
tw_status tw_problem_check_size(int width, int height, tw_error *error);

// Reads the objectives against the entities of its program.
tw_status tw_problem_read_objectives(tw_problem *problem, tw_error *error);
// 1 inside the range, falling in a line to 0 outside it. No value (NaN) scores 0.
double tw_goal_score(const tw_goal *objective, double value);

// Makes the frame and the breeder for scripts that grow from nothing.
tw_status tw_problem_start_afresh(tw_problem *problem, tw_error *error);

#endif
