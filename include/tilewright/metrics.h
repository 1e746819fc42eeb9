// Measuring levels: areas, paths, entropy and differences. Steps go up, down, left and right.
#ifndef TILEWRIGHT_METRICS_H
#define TILEWRIGHT_METRICS_H

#include "level.h"

TW_BEGIN_DECLS

// Some of a level's entities. All zeros is the empty set, and -1 stands for unknown.
typedef struct tw_entity_set {
    uint64_t bits[4];
} tw_entity_set;

static inline void tw_entity_set_add(tw_entity_set *set, int entity) {
    set->bits[(entity & 255) / 64] |= (uint64_t)1 << (entity & 63);
}

static inline bool tw_entity_set_has(const tw_entity_set *set, int entity) {
    return (set->bits[(entity & 255) / 64] >> (entity & 63) & 1) != 0;
}

// The entities in a list such as "empty,player" or "empty|player". An unknown name is an error.
TW_API tw_status tw_level_select(const tw_level *level, const char *names, tw_entity_set *set,
                                 tw_error *error);
// The entities that count as open unless you say otherwise: all but those whose name has one of
// the words solid, wall, rock, mountain, tree, hedge, water, lava or void.
TW_API tw_entity_set tw_level_open_entities(const tw_level *level);

// How many tiles each entity has. counts[TW_TILE_UNKNOWN] is that of the unknown tiles.
TW_API void tw_level_count_tiles(const tw_level *level, int counts[256]);
// The share of places, from 0 to 1, at which two levels differ. They are laid over each other at
// the top left corner, and a place that only one of them has differs.
TW_API double tw_level_difference(const tw_level *first, const tw_level *second);

typedef enum tw_metric {
    TW_METRIC_OPEN_SHARE = 0,        // open tiles over all tiles
    TW_METRIC_OPEN_AREAS = 1,        // connected areas of open tiles
    TW_METRIC_LARGEST_AREA = 2,      // tiles in the largest of them
    TW_METRIC_ISOLATED_ELEMENTS = 3, // areas of open tiles plus areas of the other tiles
    TW_METRIC_ENTROPY = 4,           // bits of open or not, averaged over 5x5 cells of the map
    TW_METRIC_LONGEST_PATH = 5,      // steps between the two open tiles farthest apart on foot
    TW_METRIC_DEAD_ENDS = 6          // open tiles with exactly one open neighbour
} tw_metric;

#define TW_METRIC_COUNT 7 // a later release may add more

TW_API const char *tw_metric_name(tw_metric metric); // "open_share"; NULL past the last

// The working memory for measuring, reused from level to level. Each thread needs its own.
typedef struct tw_meter tw_meter;

typedef struct tw_meter_options {
    size_t struct_size;
    tw_allocator allocator;
    tw_cancel_fn *should_cancel;
    void *user; // passed to should_cancel
} tw_meter_options;

static inline tw_meter_options tw_meter_options_default(void) {
    tw_meter_options options = {sizeof options, {NULL, NULL, NULL}, NULL, NULL};
    return options;
}

TW_API tw_status tw_meter_create(const tw_meter_options *options, tw_meter **meter,
                                 tw_error *error);
TW_API void tw_meter_destroy(tw_meter *meter);

// Takes note of which tiles are open; `level` is not needed afterwards. A NULL `open` stands for
// tw_level_open_entities(level).
TW_API tw_status tw_meter_load(tw_meter *meter, const tw_level *level, const tw_entity_set *open,
                               tw_error *error);
// One metric of the level last loaded. Only what is asked for is computed.
TW_API tw_status tw_meter_measure(tw_meter *meter, tw_metric metric, double *value,
                                  tw_error *error);

// The fewest steps from any tile of `from` to any tile of `to`, over tiles of `through` (NULL for
// the open entities); -1 if there is no way. It neither needs nor changes the loaded level.
TW_API tw_status tw_meter_path(tw_meter *meter, const tw_level *level, const tw_entity_set *from,
                               const tw_entity_set *to, const tw_entity_set *through, int *steps,
                               tw_error *error);

TW_END_DECLS
#endif
