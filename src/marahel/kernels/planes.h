// The plane kernel: a whole pass at once, for scans whose visits do not affect one another.
//
// Each set of entities that the rules read or write becomes a plane with a bit for each tile, in
// scan order and with no gap between rows. A neighbour is then a shift of the plane. A scan of
// columns works on the transposed region wherever its order matters.
#ifndef TW_MARAHEL_PLANES_H
#define TW_MARAHEL_PLANES_H

#include "marahel/kernels/words.h"
#include "marahel/pass.h"

#define TW_MAX_PLANE_SETS 64
#define TW_MAX_PLANE_RULES 32
#define TW_MAX_STROKES 64

// One option of one executer.
typedef struct tw_stroke {
    const tw_executer *executer;
    int rule, option;
    int set; // of just the tile that it writes
} tw_stroke;

// One place of a stroke's neighborhood.
typedef struct tw_dab {
    tw_point place;
    int stroke;
} tw_dab;

// The sets that a tally reads. Beyond the region a plane is 0, so a list that includes `out` is
// read as the inverse of the other entities.
typedef struct tw_tally_sets {
    uint8_t added, taken;
} tw_tally_sets;

typedef struct tw_plane_plan {
    const tw_tile_set *sets;
    int set_count;
    // A bit for each set. Those that are counted or written hold a single tile. One that is not
    // read starts out empty, and so holds just what has been written.
    uint64_t read_sets, counted_sets, written_sets;
    const tw_tally_sets *tallies; // for each condition, rule after rule
    const tw_stroke *strokes;
    int stroke_count;
    // If writes of different tiles can land on one place: all of them, the winners last.
    const tw_dab *dabs;
    int dab_count;
    tw_point reach;
    bool transposed;
    bool same_each_repeat; // so once a repeat changes nothing, no later one will
} tw_plane_plan;

// Leaves the explorer without a plan if its rules lack the shape. False if memory runs out.
bool tw_plane_plan_make(const tw_program *program, tw_explorer *explorer, tw_arena *arena);

static inline tw_point tw_plane_place(const tw_plane_plan *plan, tw_point place) {
    return tw_point_swapped(place, plan->transposed);
}

typedef struct tw_planes {
    tw_pass *pass;
    const tw_plane_plan *plan;
    const tw_word_routines *routines;
    tw_point size;  // after transposing
    uint8_t *tiles; // in scan order
    uint64_t *memory;
    size_t words, pitch; // in a plane, and from one plane to the next
    const uint64_t *columns[2 * TW_PLANE_REACH + 1];
    uint32_t start; // the tile of the first visit
} tw_planes;

// Whether the kernel can make the pass, and is worth it.
bool tw_planes_suit(const tw_pass *pass);
bool tw_planes_open(tw_planes *planes, tw_pass *pass);
// Makes the pass. False if later repeats need not or cannot be made.
bool tw_planes_run(tw_planes *planes);
void tw_planes_close(tw_planes *planes);

// The planes in memory: these, then the sets, the rules' firings, and the strokes.
enum { TW_PLANE_INSIDE, TW_PLANE_WAITING, TW_PLANE_SPARE, TW_PLANE_PAINT, TW_PLANE_FIRST_SET };

static inline uint64_t *tw_plane(const tw_planes *planes, int index) {
    return planes->memory + (size_t)index * planes->pitch;
}

// Sets the bits from `first` up to `end`.
void tw_plane_fill(uint64_t *plane, size_t first, size_t end);

#endif
