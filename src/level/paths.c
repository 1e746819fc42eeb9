#include "level/paths.h"

#include "base/error.h"
#include "base/memory.h"
#include "level/level.h"

static tw_status reserve(tw_paths *paths, size_t count, tw_error *error) {
    if (!tw_reserve(&paths->unvisited.allocator, &paths->block, &paths->capacity, count,
                    sizeof(int32_t))) {
        return tw_fail_memory(error);
    }
    return TW_OK;
}

void tw_paths_release(tw_paths *paths) {
    tw_release(&paths->unvisited.allocator, paths->block);
    tw_mask_release(&paths->unvisited);
    paths->block = NULL;
    paths->capacity = 0;
}

// Whether a cell is unvisited is a coin toss to the processor, so this does not branch on it. The
// queue needs room for one cell more than it ends up holding.
static inline int32_t enqueue(int32_t *queue, int32_t tail, uint8_t *unvisited, int32_t cell) {
    queue[tail] = cell;
    tail += unvisited[cell];
    unvisited[cell] = 0;
    return tail;
}

static inline int32_t enqueue_around(int32_t *queue, int32_t tail, uint8_t *unvisited, int32_t cell,
                                     int32_t stride) {
    tail = enqueue(queue, tail, unvisited, cell - stride);
    tail = enqueue(queue, tail, unvisited, cell - 1);
    tail = enqueue(queue, tail, unvisited, cell + 1);
    return enqueue(queue, tail, unvisited, cell + stride);
}

tw_status tw_paths_shortest(tw_paths *paths, const tw_level *level, const tw_entity_set *from,
                            const tw_entity_set *to, const tw_entity_set *through, int *steps,
                            tw_error *error) {
    tw_entity_set walkable;
    for (size_t word = 0; word < TW_COUNT(walkable.bits); word++) {
        walkable.bits[word] = through->bits[word] | to->bits[word];
    }
    tw_mask *mask = &paths->unvisited;
    TW_TRY(tw_mask_fill(mask, level, &walkable, error));
    TW_TRY(reserve(paths, mask->size, error));
    int32_t *queue = paths->block;
    int32_t tail = 0;
    const uint8_t *tile = level->tiles;
    for (int y = 0; y < level->height; y++) {
        for (int x = 0; x < level->width; x++) {
            if (tw_entity_set_has(from, *tile++)) {
                queue[tail++] = tw_mask_index(mask, x, y);
                mask->cells[tw_mask_index(mask, x, y)] = 0;
            }
        }
    }
    for (int32_t head = 0, distance = 0; head < tail; distance++) {
        for (int32_t wave_end = tail; head < wave_end; head++) {
            int32_t cell = queue[head];
            int32_t y = cell / mask->stride - 1;
            if (tw_entity_set_has(to, level->tiles[cell - mask->stride - y])) {
                *steps = distance;
                return TW_OK;
            }
            tail = enqueue_around(queue, tail, mask->cells, cell, mask->stride);
        }
    }
    *steps = -1;
    return TW_OK;
}

// The longest shortest path.
//
// A search from any tile s bounds every distance: d(v, w) <= d(s, v) + d(s, w). A tile stays a
// candidate, for an end of a path longer than the best known, only while some other candidate is
// far enough from it by the bounds of both of the last two searches. Using two at once is what
// settles loops, where every tile is as remote as any other. As in Takes and Kosters (2011), the
// searches start in turn from remote tiles, which raise the best, and central ones, which rule out.
typedef struct diameter_search {
    uint8_t *unvisited;
    int32_t stride;
    int32_t *area; // its cells, in the order of the last search
    int32_t area_size;
    int32_t *latest, *previous; // by cell: the distances in the last two searches
    int32_t *remoteness;        // by cell: its greatest distance in any search
    int32_t *candidates;
    int32_t candidate_count;
    int32_t *reach; // by latest distance d: the greatest previous distance of a candidate at >= d
    int32_t best;
} diameter_search;

// Searches the area of `source`, which must be unvisited, and returns the greatest distance.
static int32_t flood(diameter_search *search, int32_t source) {
    int32_t *distances = search->previous;
    search->previous = search->latest;
    search->latest = distances;
    int32_t *queue = search->area;
    uint8_t *unvisited = search->unvisited;
    int32_t stride = search->stride;
    int32_t tail = enqueue(queue, 0, unvisited, source);
    int32_t distance = -1;
    for (int32_t head = 0; head < tail;) {
        distance++;
        for (int32_t wave_end = tail; head < wave_end; head++) {
            int32_t cell = queue[head];
            distances[cell] = distance;
            tail = enqueue_around(queue, tail, unvisited, cell, stride);
        }
    }
    search->area_size = tail;
    if (distance > search->best) {
        search->best = distance;
    }
    return distance;
}

// Makes the area unvisited again, and returns the tile that looks most central so far.
static int32_t reopen(diameter_search *search) {
    const int32_t *area = search->area;
    const int32_t *latest = search->latest;
    int32_t *remoteness = search->remoteness;
    uint8_t *unvisited = search->unvisited;
    int32_t centre = area[0];
    int32_t least = INT32_MAX;
    for (int32_t index = 0, size = search->area_size; index < size; index++) {
        int32_t cell = area[index];
        int32_t remote = latest[cell] > remoteness[cell] ? latest[cell] : remoteness[cell];
        remoteness[cell] = remote;
        unvisited[cell] = 1;
        if (remote < least) {
            least = remote;
            centre = cell;
        }
    }
    return centre;
}

static void tabulate_reach(const diameter_search *search, int32_t radius) {
    int32_t *reach = search->reach;
    for (int32_t distance = 0; distance <= radius; distance++) {
        reach[distance] = INT32_MIN;
    }
    for (int32_t index = 0; index < search->candidate_count; index++) {
        int32_t cell = search->candidates[index];
        int32_t *slot = &reach[search->latest[cell]];
        *slot = search->previous[cell] > *slot ? search->previous[cell] : *slot;
    }
    for (int32_t distance = radius; distance > 0; distance--) {
        if (reach[distance] > reach[distance - 1]) {
            reach[distance - 1] = reach[distance];
        }
    }
}

// Drops the candidates that cannot beat the best, and returns the farthest that is left.
static int32_t rule_out(diameter_search *search, int32_t radius) {
    tabulate_reach(search, radius);
    int32_t best = search->best;
    int32_t kept = 0;
    int32_t farthest = 0;
    int32_t greatest = -1;
    for (int32_t index = 0; index < search->candidate_count; index++) {
        int32_t cell = search->candidates[index];
        int32_t distance = search->latest[cell];
        int32_t needed = best + 1 - distance;
        if (needed <= radius && search->reach[needed] > best - search->previous[cell]) {
            search->candidates[kept++] = cell;
            if (distance > greatest) {
                greatest = distance;
                farthest = cell;
            }
        }
    }
    search->candidate_count = kept;
    return farthest;
}

// Raises search->best to the diameter of the area of `start`, and leaves that area visited.
static tw_status measure_area(tw_paths *paths, diameter_search *search, int32_t start,
                              tw_error *error) {
    int32_t radius = flood(search, start);
    paths->visits += (uint64_t)search->area_size;
    if (search->area_size - 1 <= search->best || 2 * radius <= search->best) {
        return TW_OK;
    }
    for (int32_t index = 0; index < search->area_size; index++) {
        search->candidates[index] = search->area[index];
        search->remoteness[search->area[index]] = 0;
    }
    search->candidate_count = search->area_size;
    int32_t farthest = search->area[search->area_size - 1];
    for (int round = 1; search->candidate_count > 1; round++) {
        if (paths->should_cancel && paths->should_cancel(paths->user)) {
            return tw_fail_cancelled(error);
        }
        int32_t centre = reopen(search);
        radius = flood(search, round % 3 == 0 ? centre : farthest);
        paths->visits += (uint64_t)search->area_size;
        farthest = rule_out(search, radius);
    }
    return TW_OK;
}

tw_status tw_paths_longest(tw_paths *paths, const tw_mask *mask, int *steps, tw_error *error) {
    size_t size = mask->size;
    size_t list_size = 1;
    for (size_t cell = 0; cell < size; cell++) {
        list_size += mask->cells[cell];
    }
    TW_TRY(tw_mask_copy(&paths->unvisited, mask, error));
    TW_TRY(reserve(paths, 3 * (size + list_size), error));
    int32_t *lists = paths->block + 3 * size;
    diameter_search search = {
        .unvisited = paths->unvisited.cells,
        .stride = mask->stride,
        .latest = paths->block,
        .previous = paths->block + size,
        .remoteness = paths->block + 2 * size,
        .area = lists,
        .candidates = lists + list_size,
        .reach = lists + 2 * list_size,
    };
    paths->visits = 0;
    for (size_t cell = 0; cell < size; cell++) {
        if (search.unvisited[cell]) {
            TW_TRY(measure_area(paths, &search, (int32_t)cell, error));
        }
    }
    *steps = search.best;
    return TW_OK;
}
