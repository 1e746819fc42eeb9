// The state of a run: reused memory, the work done, and the first failure.
//
// A failure sticks in `status`, so code deep inside an explorer just stops, and the run reports it.
#ifndef TW_MARAHEL_GENERATOR_H
#define TW_MARAHEL_GENERATOR_H

#include "level/level.h"
#include "marahel/draws.h"
#include "marahel/noise.h"

// Memory that is kept from one use to the next.
typedef struct tw_scratch {
    void *data;
    size_t capacity; // in bytes
} tw_scratch;

typedef struct tw_rect_list {
    tw_scratch memory;
    tw_rect *items;
    int count;
} tw_rect_list;

// What a tracker knows of the region at hand.
typedef struct tw_tracked {
    bool ready;
    bool touched;   // a tile that matters has changed since `value` was last counted in full
    bool has_field; // `field` holds the answer for every tile
    uint32_t targets;
    uint32_t quiet_reads; // since the last change
    double value;
    tw_scratch index, field;
} tw_tracked;

// Scratch memory by use. Uses that are never alive together share a slot.
typedef enum tw_scratch_slot {
    TW_SCRATCH_CANVAS,
    TW_SCRATCH_SNAPSHOT,
    TW_SCRATCH_PLANES,
    TW_SCRATCH_ROW,
    TW_SCRATCH_FAILURES,
    TW_SCRATCH_WARNED,
    TW_SCRATCH_WALK_QUEUE,
    TW_SCRATCH_TRACKER_RUNS,
    TW_SCRATCH_RUNS,
    TW_SCRATCH_ORDER,
    TW_SCRATCH_MARKS,
    TW_SCRATCH_ITEMS,
    TW_SCRATCH_OWNERS,
    TW_SCRATCH_LINKS,
    TW_SCRATCH_PATH,
    TW_SCRATCH_SLOTS
} tw_scratch_slot;

// The plane kernel reads up to this many columns to either side.
#define TW_PLANE_REACH 16

// The tiles of a region whose neighbour in some column lies inside it.
typedef struct tw_column_mask {
    tw_scratch memory;
    int width;
    size_t words;
} tw_column_mask;

struct tw_generator {
    const tw_program *program;
    tw_generator_options options;
    const struct tw_word_routines *words;
    tw_level *level;
    tw_point fixed_size;

    tw_status status;
    tw_error *error;
    size_t offset; // in the script, of the part that is running
    uint64_t work;
    uint64_t effort; // since cancellation was last polled

    uint64_t key; // of this attempt
    tw_point size;
    tw_noise noise;
    tw_rect_list regions;  // the divider's
    tw_rect_list selected; // the running explorer's
    bool warned_of_regions;

    uint32_t region_counts[TW_TILE_VALUES];
    uint32_t map_counts[TW_TILE_VALUES];      // as written
    uint32_t snapshot_counts[TW_TILE_VALUES]; // of the map, when a buffered pass began
    tw_tracked tracked[TW_MAX_TRACKERS];
    tw_scratch scratch[TW_SCRATCH_SLOTS];
    tw_column_mask column_masks[2 * TW_PLANE_REACH + 1];
};

// Counters under an attempt's key.
enum { TW_KEY_SIZE, TW_KEY_REGIONS, TW_KEY_NOISE, TW_KEY_FIRST_EXPLORER };

// Room for `count` items, with any contents; NULL on failure.
void *tw_scratch_take(tw_generator *generator, tw_scratch *scratch, size_t count, size_t size);
void *tw_scratch_zeroed(tw_generator *generator, tw_scratch *scratch, size_t count, size_t size);
// As tw_scratch_take, but keeps the contents.
void *tw_scratch_grow(tw_generator *generator, tw_scratch *scratch, size_t count, size_t size);
bool tw_rect_list_add(tw_generator *generator, tw_rect_list *list, tw_rect rect);

// Work is what the language defines a level to cost, whichever kernels run. Effort is time that
// really passes. These return false once the run has failed.
bool tw_work_spend(tw_generator *generator, uint64_t steps);
bool tw_effort_poll(tw_generator *generator);
// Refuses now what a script asks for, if it is so much that waiting for the limit would take long.
bool tw_work_foresee(tw_generator *generator, uint64_t steps);

#define TW_EFFORT_PER_POLL 65536

static inline bool tw_effort_add(tw_generator *generator, uint64_t steps) {
    generator->effort += steps;
    return generator->effort < TW_EFFORT_PER_POLL ? generator->status == TW_OK
                                                  : tw_effort_poll(generator);
}

// Sums and products of work stop at this, which is past every limit.
#define TW_WORK_ENDLESS (UINT64_C(1) << 62)

static inline uint64_t tw_work_sum(uint64_t steps, uint64_t more) {
    return steps + more < TW_WORK_ENDLESS ? steps + more : TW_WORK_ENDLESS;
}

static inline uint64_t tw_work_product(uint64_t steps, uint64_t times) {
    bool small = (steps | times) < (UINT64_C(1) << 31);
    return small || times == 0 || steps < TW_WORK_ENDLESS / times ? steps * times : TW_WORK_ENDLESS;
}

// Fails the run at the part of the script that is running.
void tw_generator_fail(tw_generator *generator, tw_status status, const char *format, ...)
    TW_PRINTF(3, 4);
void tw_generator_warn(tw_generator *generator, size_t offset, const char *format, ...)
    TW_PRINTF(3, 4);

// True the first time that an explorer has this to warn of.
enum { TW_WARNED_OF_INDEX = 1, TW_WARNED_OF_ENTITIES = 2 };
bool tw_warning_is_new(tw_generator *generator, int explorer, unsigned warning);

// Fills `selected` with the regions of explorer `index`, less their borders.
bool tw_regions_select(tw_generator *generator, int index);
// Pays for all that explorer `index` is sure to do. Every explorer pays before the first runs.
bool tw_explorer_prepay(tw_generator *generator, int index);
bool tw_explorer_run(tw_generator *generator, int index);
// NaN if the value needs a path and there is none.
double tw_measure_read(const tw_measure *measure, tw_generator *generator, const tw_level *level);

#endif
