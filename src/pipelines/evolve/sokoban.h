// Shortest Sokoban solutions.
#ifndef TW_PIPELINES_EVOLVE_SOKOBAN_H
#define TW_PIPELINES_EVOLVE_SOKOBAN_H

#include <tilewright/metrics.h>

#define TW_SOKOBAN_MAX_CRATES 8
#define TW_SOKOBAN_MAX_LAYOUTS 8192 // of the crates, that one search may meet

// Up to 10x10 or 15x8, say.
static inline bool tw_sokoban_fits(int width, int height) {
    return width < 64 && (width + 1) * height <= 128;
}

// Which entity is which. Tiles that are not `open`, and the outside, are walls.
typedef struct tw_sokoban_pieces {
    int player, crate, target;
    tw_entity_set open;
} tw_sokoban_pieces;

// Working memory, reused from level to level. Start with `{0}`.
typedef struct tw_sokoban {
    struct tw_sokoban_memory *memory;
} tw_sokoban;

// The fewest moves that put every crate on a target. -1 unless there is one player and as many
// targets as crates (at least one), and a solution is found within the limits above.
tw_status tw_sokoban_solve(tw_sokoban *solver, const tw_level *level,
                           const tw_sokoban_pieces *pieces, int *moves, tw_error *error);
void tw_sokoban_release(tw_sokoban *solver);

#endif
