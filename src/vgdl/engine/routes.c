#include "vgdl/engine/routes.h"

#include <string.h>

#define CACHE_BYTES 1048576
#define BLOCKED 0
#define UNLABELLED UINT16_MAX
#define UNREACHED 4 // as a first step

typedef struct entry {
    uint16_t cell, distance;
} entry;

// One search gives the first step from a cell to every other, and is kept in a row of the cache.
struct tw_vgdl_routes {
    int cells, stride, rows;
    entry *heap;
    uint16_t *areas;   // cells of one area are connected
    uint16_t *origins; // the cell that each row is for, or 0
    uint8_t *steps;
};

static const tw_vgdl_heading headings[4] = {{0, -1}, {0, 1}, {-1, 0}, {1, 0}};

static int cache_rows(int cells) {
    return CACHE_BYTES / cells < cells ? CACHE_BYTES / cells : cells;
}

size_t tw_vgdl_routes_size(int width, int height) {
    int cells = (width + 2) * (height + 2);
    return sizeof(tw_vgdl_routes) +
           (size_t)cells * (sizeof(entry) + 2 * sizeof(uint16_t) + (size_t)cache_rows(cells));
}

static int neighbor(const tw_vgdl_routes *routes, int cell, int direction) {
    return cell + headings[direction].y * routes->stride + headings[direction].x;
}

static void label_area(tw_vgdl_routes *routes, int start, uint16_t label) {
    int count = 0;
    routes->heap[count++].cell = (uint16_t)start;
    routes->areas[start] = label;
    while (count > 0) {
        int cell = routes->heap[--count].cell;
        for (int direction = 0; direction < 4; direction++) {
            int next = neighbor(routes, cell, direction);
            if (routes->areas[next] == UNLABELLED) {
                routes->areas[next] = label;
                routes->heap[count++].cell = (uint16_t)next;
            }
        }
    }
}

static bool is_obstacle(const tw_vgdl_game *game, const tw_vgdl_mapping *mapping) {
    for (int i = 0; i < mapping->types.count; i++) {
        int type = mapping->types.items[i];
        if (tw_vgdl_types_contain(game->obstacles, type) && !game->types[type].hidden) {
            return true;
        }
    }
    return false;
}

void tw_vgdl_routes_start(tw_vgdl_state *state) {
    tw_vgdl_routes *routes = state->routes;
    routes->stride = state->width + 2;
    routes->cells = routes->stride * (state->height + 2);
    routes->rows = cache_rows(routes->cells);
    routes->heap = (entry *)(routes + 1);
    routes->areas = (uint16_t *)(routes->heap + routes->cells);
    routes->origins = routes->areas + routes->cells;
    routes->steps = (uint8_t *)(routes->origins + routes->cells);
    memset(routes->areas, 0, (size_t)routes->cells * sizeof *routes->areas);
    memset(routes->origins, 0, (size_t)routes->rows * sizeof *routes->origins);
    for (int i = 0; i < state->width * state->height; i++) {
        bool blocked = is_obstacle(state->game, &state->game->mappings[state->tiles[i]]);
        routes->areas[(i / state->width + 1) * routes->stride + i % state->width + 1] =
            blocked ? BLOCKED : UNLABELLED;
    }
    for (int cell = 0; cell < routes->cells; cell++) {
        if (routes->areas[cell] == UNLABELLED) {
            label_area(routes, cell, (uint16_t)cell);
        }
    }
}

int tw_vgdl_cell_at(const tw_vgdl_state *state, tw_vgdl_point at) {
    // For some block sizes this product falls just short of a whole number. GVGAI's does too.
    double scale = 1.0 / state->block;
    int x = (int)(at.x * scale), y = (int)(at.y * scale);
    if (x < 0 || y < 0 || x >= state->width || y >= state->height) {
        return 0;
    }
    return (y + 1) * state->routes->stride + x + 1;
}

bool tw_vgdl_has_route(const tw_vgdl_state *state, int from, int to) {
    const uint16_t *areas = state->routes->areas;
    return from != to && areas[from] != BLOCKED && areas[from] == areas[to];
}

static entry pop_nearest(entry *heap, int *count) {
    entry top = heap[0], last = heap[--*count];
    int hole = 0;
    for (int child = 1; child < *count; child = 2 * hole + 1) {
        child += child + 1 < *count && heap[child + 1].distance < heap[child].distance;
        if (last.distance <= heap[child].distance) {
            break;
        }
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = last;
    return top;
}

// A queue would find paths as short. A binary heap also breaks ties as GVGAI's search does. No
// entry is farther than a new one, so a push never has to sift.
static void search(tw_vgdl_routes *routes, int from, uint8_t *steps) {
    memset(steps, UNREACHED, (size_t)routes->cells);
    steps[from] = 0;
    int count = 0;
    routes->heap[count++] = (entry){(uint16_t)from, 0};
    while (count > 0) {
        entry here = pop_nearest(routes->heap, &count);
        for (int direction = 0; direction < 4; direction++) {
            int next = neighbor(routes, here.cell, direction);
            if (routes->areas[next] != BLOCKED && steps[next] == UNREACHED) {
                steps[next] = here.cell == from ? (uint8_t)direction : steps[here.cell];
                routes->heap[count++] = (entry){(uint16_t)next, (uint16_t)(here.distance + 1)};
            }
        }
    }
}

tw_vgdl_heading tw_vgdl_first_step(tw_vgdl_state *state, int from, int to) {
    tw_vgdl_routes *routes = state->routes;
    // Charged whether or not it is cached, since copies of a state have caches of their own.
    tw_vgdl_spend(state, routes->cells / 4);
    int row = from % routes->rows;
    uint8_t *steps = routes->steps + (size_t)row * (size_t)routes->cells;
    if (routes->origins[row] != from) {
        search(routes, from, steps);
        routes->origins[row] = (uint16_t)from;
    }
    return headings[steps[to]];
}
