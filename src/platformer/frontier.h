// The two containers of a search: a priority queue and a set, both of 64-bit numbers.
#ifndef TW_PLATFORMER_FRONTIER_H
#define TW_PLATFORMER_FRONTIER_H

#include <tilewright/base.h>

// Start with `{.allocator = ...}`. Functions that return bool give false if memory runs out.
typedef struct tw_frontier {
    const tw_allocator *allocator;
    uint64_t *queue; // a binary heap
    size_t queued, queue_capacity;
    uint64_t *seen; // open addressing, with 0 for an empty slot
    size_t seen_count, slot_count;
} tw_frontier;

bool tw_frontier_clear(tw_frontier *frontier);
void tw_frontier_release(tw_frontier *frontier);

bool tw_frontier_push(tw_frontier *frontier, uint64_t entry);
uint64_t tw_frontier_pop(tw_frontier *frontier); // the least; the queue must not be empty

// `hash` must be well mixed.
bool tw_frontier_visit(tw_frontier *frontier, uint64_t hash, bool *is_new);

#endif
