// A compiled script. Both dialects lower to this, and nothing in it changes afterwards.
#ifndef TW_MARAHEL_PROGRAM_H
#define TW_MARAHEL_PROGRAM_H

#include "base/memory.h"
#include "base/source.h"
#include "marahel/script_limits.h"
#include "marahel/tile_set.h"
#include <tilewright/marahel.h>

// A number that the script leaves to its default.
#define TW_UNSET (-1)

typedef struct tw_point {
    int x, y;
} tw_point;

static inline tw_point tw_point_swapped(tw_point point, bool swap) {
    return swap ? (tw_point){point.y, point.x} : point;
}

typedef struct tw_range {
    int low, high; // both included
} tw_range;

typedef struct tw_neighborhood {
    const tw_point *places; // no two alike
    int count;
    tw_point reach; // the largest distance from the centre along each axis
} tw_neighborhood;

static inline bool tw_neighborhood_is_self(const tw_neighborhood *neighborhood) {
    return neighborhood->count == 1 && neighborhood->reach.x == 0 && neighborhood->reach.y == 0;
}

typedef struct tw_option {
    int value;      // a tile byte, or a prefab's index
    uint64_t bound; // drawn by numbers below this, and not below the previous option's
} tw_option;

// A weighted draw. The last bound is TW_CERTAIN.
typedef struct tw_choice {
    const tw_option *options;
    int count;
    int site;
} tw_choice;

typedef struct tw_prefab_cell {
    tw_point place; // from the centre
    const tw_choice *choice;
} tw_prefab_cell;

typedef struct tw_prefab {
    const tw_prefab_cell *cells; // those that are written
    int cell_count;
    tw_point first, last;  // the corners, from the centre
    unsigned orientations; // a bit for each: quarter turns, plus 4 if mirrored
    tw_tile_set ground;    // what its cells may lie on
    tw_tile_set entities;  // what it may write
} tw_prefab;

typedef enum tw_tracker_kind {
    TW_TRACK_NEAREST,
    TW_TRACK_FARTHEST,
    TW_TRACK_AVERAGE,
    TW_TRACK_WALK_NEAREST,
    TW_TRACK_WALK_FARTHEST,
    TW_TRACK_WALK_AVERAGE,
    TW_TRACK_PATH,
    TW_TRACK_AREAS
} tw_tracker_kind;

// An estimator that looks at the whole region, and so keeps state from one visit to the next.
typedef struct tw_tracker {
    tw_tracker_kind kind;
    tw_tile_set targets;
    tw_tile_set ground; // what a walk may cross
    tw_tile_set starts; // of a path
    const tw_neighborhood *steps;
} tw_tracker;

typedef enum tw_term_kind {
    TW_TERM_NUMBER,
    TW_TERM_NEARBY, // how many of `neighborhood` are in `set`
    TW_TERM_RANDOM,
    TW_TERM_CHANCE, // `random` compared with a number, drawn 64 visits at a time
    TW_TERM_NOISE,
    TW_TERM_PERCENT,
    TW_TERM_CPERCENT,
    TW_TERM_RPERCENT,
    TW_TERM_COMPLETE,
    TW_TERM_COUNT,
    TW_TERM_AREA,
    TW_TERM_EDGE, // dist(out)
    TW_TERM_TRACKED,
    TW_TERM_FITS,
    TW_TERM_ADD,
    TW_TERM_SUBTRACT,
    TW_TERM_MULTIPLY,
    TW_TERM_DIVIDE,
    TW_TERM_MODULO,
    TW_TERM_BOTH,
    TW_TERM_LESS, // the comparisons come last, and give 0 or 1
    TW_TERM_AT_MOST,
    TW_TERM_GREATER,
    TW_TERM_AT_LEAST,
    TW_TERM_EQUAL,
    TW_TERM_UNEQUAL
} tw_term_kind;

// What the value of a term depends on, besides the repeat and the region's size.
enum {
    TW_READS_PLACE = 1,    // where the tile is, or a draw
    TW_READS_PROGRESS = 2, // the visits and firings so far
    TW_READS_TILES = 4,
    TW_READS_TRACKER = 8
};

// A node of an expression.
typedef struct tw_term {
    tw_term_kind kind;
    unsigned reads;
    uint64_t cost;  // steps of work, operands included
    double number;  // a constant, or the scale of noise
    int index;      // a draw's site, a tracker, or the tile that is counted
    bool whole_map; // of noise, a count or the area
    bool negated;   // of a chance
    uint64_t bound; // of a chance
    tw_tile_set set;
    const tw_neighborhood *neighborhood;
    tw_choice prefabs;
    const struct tw_term *left, *right;
} tw_term;

// What a kernel can make of a condition. The interpreter looks at none of this.
typedef enum tw_shape {
    TW_SHAPE_OTHER,
    TW_SHAPE_ALWAYS,
    TW_SHAPE_NEVER,
    TW_SHAPE_CHANCE,
    TW_SHAPE_TALLY,  // `added` less `taken` lies in `range`, or `outside` it
    TW_SHAPE_SPAN,   // `percent` against a number, so true for one stretch of the visits
    TW_SHAPE_UNIFORM // the same on every tile, and changed by nothing but entity counts
} tw_shape;

typedef struct tw_condition {
    const tw_term *term; // holds if it is not 0
    tw_shape shape;
    const tw_term *added, *taken; // neighborhood counts; `taken` may be NULL
    tw_range range;
    bool outside;
    bool settled; // no visit to another tile can change it
} tw_condition;

typedef struct tw_executer {
    const tw_neighborhood *neighborhood; // NULL for a stamp
    tw_choice choice;
} tw_executer;

typedef struct tw_rule {
    tw_condition *conditions; // those that use trackers come last
    int condition_count;
    const tw_executer *executers;
    int executer_count;
} tw_rule;

typedef enum tw_pick_kind {
    TW_PICK_MAP,
    TW_PICK_ALL,
    TW_PICK_INDEXES,
    TW_PICK_SOME,
    TW_PICK_RECT
} tw_pick_kind;

// One item of an explorer's `region`.
typedef struct tw_pick {
    tw_pick_kind kind;
    tw_range range; // the indexes, or how many for TW_PICK_SOME
    tw_rect rect;
    size_t offset;
} tw_pick;

typedef enum tw_joining { TW_JOIN_SHORT, TW_JOIN_RANDOM, TW_JOIN_HUB, TW_JOIN_FULL } tw_joining;

typedef struct tw_explorer {
    const struct tw_explorer_type *type;
    size_t offset;

    const tw_pick *picks;
    int pick_count;
    tw_range border;
    bool same_border;
    bool wraps;
    bool buffered;
    int repeats;
    int tiles, changes; // or TW_UNSET
    double percentage;  // or TW_UNSET

    tw_rule *rules;
    int rule_count;
    const tw_term *heuristics[TW_MAX_HEURISTICS];
    int heuristic_count;
    const tw_tracker *trackers;
    int tracker_count;

    const tw_neighborhood *directions;
    tw_tile_set entities;  // those to connect, or those that agents may stand on
    bool default_entities; // the script named none to connect
    uint64_t turn_bound;   // a drunk's chance to turn
    double start_x, start_y;
    tw_range agents, change, lifespan, speed;
    tw_joining joining;

    uint64_t visit_cost, heuristic_cost;
    bool counts_region; // it reads entity counts of the region
    bool counts_map;    // it reads those of the map, or writes an entity that has a `max`
    const struct tw_plane_plan *plane_plan; // NULL if its rules lack the shape
    const struct tw_table_plan *table_plan; // likewise
} tw_explorer;

typedef struct tw_division {
    const struct tw_divider *divider; // NULL if the script has no regions
    size_t offset;
    int number;
    tw_point least, most;
    int trials;
} tw_division;

// An expression about a whole level.
typedef struct tw_measure {
    tw_explorer scope; // holds its trackers
    const tw_term *term;
    const char *text;
} tw_measure;

struct tw_program {
    tw_arena arena;
    tw_source source;   // kept so that a failed run can point into the script
    tw_level *legend;   // holds the entities
    tw_tile_set any;    // every entity, and unknown
    tw_tile_set capped; // the entities that have a `max`
    uint32_t most[TW_TILE_VALUES];
    tw_range width, height;
    tw_division division;
    tw_prefab *prefabs;
    tw_explorer *explorers;
    int explorer_count;
    tw_measure *requirements;
    int requirement_count;
    int attempts;
};

// The value of an operator. Dividing by 0 gives 0.
double tw_term_apply(tw_term_kind kind, double left, double right);

#endif
