// Shortest Sokoban solutions, by breadth-first search over moves.
#ifndef TW_PIPELINES_EVOLVE_SOKOBAN_H
#define TW_PIPELINES_EVOLVE_SOKOBAN_H

#include <tilewright/metrics.h>

#define TW_SOKOBAN_MAX_CRATES 7
#define TW_SOKOBAN_MAX_FLOOR 255 // open tiles
#define TW_SOKOBAN_MAX_STATES 50000

// Which entity is which. Tiles that are not `open`, and the outside, are walls.
typedef struct tw_sokoban_pieces {
    int player, crate, target;
    tw_entity_set open;
} tw_sokoban_pieces;

// Working memory, reused from level to level. Start with `{0}`.
typedef struct tw_sokoban {
    uint64_t *queue, *table;
    uint32_t *slots; // where each state of the queue is in the table
    uint8_t *numbers;
    size_t number_capacity;
} tw_sokoban;

// The fewest moves that put every crate on a target. -1 unless there is one player and as many
// targets as crates (at least one), and a solution is found within the limits above.
tw_status tw_sokoban_solve(tw_sokoban *solver, const tw_level *level,
                           const tw_sokoban_pieces *pieces, int *moves, tw_error *error);
void tw_sokoban_release(tw_sokoban *solver);

#endif
