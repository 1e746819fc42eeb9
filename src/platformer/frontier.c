#include "platformer/frontier.h"

#include "base/memory.h"

#include <string.h>

enum { FIRST_SLOTS = 256, SLOT_GROWTH = 4 };

bool tw_frontier_clear(tw_frontier *frontier) {
    if (frontier->seen == NULL) {
        frontier->seen = tw_allocate(frontier->allocator, FIRST_SLOTS, sizeof(uint64_t));
        if (frontier->seen == NULL) {
            return false;
        }
    }
    // Most searches are tiny, so each starts in the front of whatever table the last one left.
    memset(frontier->seen, 0, FIRST_SLOTS * sizeof(uint64_t));
    frontier->slot_count = FIRST_SLOTS;
    frontier->seen_count = 0;
    frontier->queued = 0;
    return true;
}

void tw_frontier_release(tw_frontier *frontier) {
    tw_release(frontier->allocator, frontier->queue);
    tw_release(frontier->allocator, frontier->seen);
}

bool tw_frontier_push(tw_frontier *frontier, uint64_t entry) {
    if (frontier->queued == frontier->queue_capacity &&
        !tw_reserve(frontier->allocator, &frontier->queue, &frontier->queue_capacity,
                    frontier->queued + 1, sizeof entry)) {
        return false;
    }
    size_t place = frontier->queued++;
    while (place > 0 && frontier->queue[(place - 1) / 2] > entry) {
        frontier->queue[place] = frontier->queue[(place - 1) / 2];
        place = (place - 1) / 2;
    }
    frontier->queue[place] = entry;
    return true;
}

uint64_t tw_frontier_pop(tw_frontier *frontier) {
    uint64_t *queue = frontier->queue;
    uint64_t least = queue[0];
    size_t count = --frontier->queued;
    uint64_t sinking = queue[count];
    size_t place = 0;
    for (size_t child = 1; child < count; child = 2 * place + 1) {
        child += queue[child + 1] < queue[child]; // queue[count] is still readable
        if (queue[child] >= sinking) {
            break;
        }
        queue[place] = queue[child];
        place = child;
    }
    queue[place] = sinking;
    return least;
}

static uint64_t *find_slot(uint64_t *slots, size_t slot_count, uint64_t hash) {
    size_t place = (size_t)(hash >> 32) & (slot_count - 1);
    while (slots[place] != 0 && slots[place] != hash) {
        place = (place + 1) & (slot_count - 1);
    }
    return &slots[place];
}

static bool grow_table(tw_frontier *frontier) {
    size_t slot_count = frontier->slot_count * SLOT_GROWTH;
    uint64_t *slots = tw_allocate(frontier->allocator, slot_count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (size_t index = 0; index < frontier->slot_count; index++) {
        if (frontier->seen[index] != 0) {
            *find_slot(slots, slot_count, frontier->seen[index]) = frontier->seen[index];
        }
    }
    tw_release(frontier->allocator, frontier->seen);
    frontier->seen = slots;
    frontier->slot_count = slot_count;
    return true;
}

bool tw_frontier_visit(tw_frontier *frontier, uint64_t hash, bool *is_new) {
    hash |= 1;
    uint64_t *slot = find_slot(frontier->seen, frontier->slot_count, hash);
    *is_new = *slot == 0;
    if (!*is_new) {
        return true;
    }
    *slot = hash;
    return ++frontier->seen_count * 3 <= frontier->slot_count * 2 || grow_table(frontier);
}
