// Allocation through the caller's hook. A NULL allocator means malloc; failure gives NULL.
#ifndef TW_BASE_MEMORY_H
#define TW_BASE_MEMORY_H

#include <tilewright/base.h>

// Zeroed room for `count` items. An overflowing size fails; a size of 0 does not.
void *tw_allocate(const tw_allocator *allocator, size_t count, size_t size);
void tw_release(const tw_allocator *allocator, void *block);

// Makes the array whose pointer is at `array` hold `needed` items, keeping its contents and
// growing geometrically. New items are not zeroed. On failure the array is as it was.
bool tw_reserve(const tw_allocator *allocator, void *array, size_t *capacity, size_t needed,
                size_t size);

// Many small blocks that are released together. Start with `{.allocator = ...}` or `{0}`.
typedef struct tw_arena {
    tw_allocator allocator;
    struct tw_arena_chunk *chunks;
} tw_arena;

void *tw_arena_allocate(tw_arena *arena, size_t count, size_t size);   // zeroed
char *tw_arena_text(tw_arena *arena, const char *text, size_t length); // a terminated copy
void tw_arena_release(tw_arena *arena);

#endif
