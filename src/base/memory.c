#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define SMALLEST_CHUNK 4096
#define LARGEST_CHUNK 1048576

struct tw_arena_chunk {
    struct tw_arena_chunk *next;
    size_t used, size;
    _Alignas(max_align_t) unsigned char bytes[];
};

static bool has_hook(const tw_allocator *allocator) {
    return allocator && allocator->allocate;
}

static bool is_too_large(size_t count, size_t size) {
    return size != 0 && count > (SIZE_MAX / 2) / size;
}

static void *allocate_unzeroed(const tw_allocator *allocator, size_t bytes) {
    return has_hook(allocator) ? allocator->allocate(bytes, allocator->user) : malloc(bytes);
}

void *tw_allocate(const tw_allocator *allocator, size_t count, size_t size) {
    if (is_too_large(count, size)) {
        return NULL;
    }
    size_t bytes = count > 0 && size > 0 ? count * size : 1;
    if (!has_hook(allocator)) {
        return calloc(1, bytes);
    }
    void *block = allocate_unzeroed(allocator, bytes);
    return block ? memset(block, 0, bytes) : NULL;
}

void tw_release(const tw_allocator *allocator, void *block) {
    if (!has_hook(allocator)) {
        free(block);
    } else if (block && allocator->release) {
        allocator->release(block, allocator->user);
    }
}

bool tw_reserve(const tw_allocator *allocator, void *array, size_t *capacity, size_t needed,
                size_t size) {
    if (needed <= *capacity) {
        return true;
    }
    size_t grown = *capacity + *capacity / 2 + 8;
    grown = grown > needed ? grown : needed;
    void *block = is_too_large(grown, size) ? NULL : allocate_unzeroed(allocator, grown * size);
    if (!block) {
        return false;
    }
    void *old = NULL;
    memcpy(&old, array, sizeof old);
    if (old) {
        memcpy(block, old, *capacity * size);
        tw_release(allocator, old);
    }
    memcpy(array, &block, sizeof block);
    *capacity = grown;
    return true;
}

void *tw_arena_allocate(tw_arena *arena, size_t count, size_t size) {
    if (is_too_large(count, size)) {
        return NULL;
    }
    size_t alignment = _Alignof(max_align_t);
    size_t bytes = (count * size + alignment - 1) / alignment * alignment;
    struct tw_arena_chunk *chunk = arena->chunks;
    if (!chunk || chunk->size - chunk->used < bytes) {
        size_t room = chunk ? chunk->size : SMALLEST_CHUNK / 2;
        room = room < LARGEST_CHUNK / 2 ? room * 2 : LARGEST_CHUNK;
        room = room > bytes ? room : bytes;
        chunk = allocate_unzeroed(&arena->allocator, sizeof *chunk + room);
        if (!chunk) {
            return NULL;
        }
        chunk->next = arena->chunks;
        chunk->used = 0;
        chunk->size = room;
        arena->chunks = chunk;
    }
    void *block = chunk->bytes + chunk->used;
    chunk->used += bytes;
    return memset(block, 0, bytes);
}

char *tw_arena_text(tw_arena *arena, const char *text, size_t length) {
    char *copy = tw_arena_allocate(arena, length + 1, 1);
    if (copy && length > 0) {
        memcpy(copy, text, length);
    }
    return copy;
}

void tw_arena_release(tw_arena *arena) {
    // The arena itself may live in one of its chunks.
    tw_arena whole = *arena;
    arena->chunks = NULL;
    while (whole.chunks) {
        struct tw_arena_chunk *next = whole.chunks->next;
        tw_release(&whole.allocator, whole.chunks);
        whole.chunks = next;
    }
}
