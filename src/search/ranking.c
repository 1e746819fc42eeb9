#include "search/ranking.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Sorts by rising group, then falling value, then rising index: a total order.
typedef struct sort_key {
    int group;
    double value;
    int index;
} sort_key;

static int compare_keys(const void *left, const void *right) {
    const sort_key *a = left;
    const sort_key *b = right;
    if (a->group != b->group) {
        return a->group < b->group ? -1 : 1;
    }
    if (a->value != b->value) {
        return a->value > b->value ? -1 : 1;
    }
    return a->index - b->index;
}

static tw_status reorder(tw_individual *members, sort_key *keys, int count, tw_error *error) {
    tw_individual *sorted = tw_allocate(NULL, (size_t)count, sizeof *sorted);
    if (!sorted) {
        return tw_fail_memory(error);
    }
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    for (int i = 0; i < count; i++) {
        sorted[i] = members[keys[i].index];
    }
    memcpy(members, sorted, (size_t)count * sizeof *sorted);
    tw_release(NULL, sorted);
    return TW_OK;
}

tw_status tw_rank_by_fitness(tw_individual *members, int count, tw_error *error) {
    sort_key *keys = tw_allocate(NULL, (size_t)count, sizeof *keys);
    if (!keys) {
        return tw_fail_memory(error);
    }
    for (int i = 0; i < count; i++) {
        keys[i] = (sort_key){0, members[i].objectives[0], i};
    }
    tw_status status = reorder(members, keys, count, error);
    tw_release(NULL, keys);
    return status;
}

bool tw_dominates(const double *a, const double *b, int objective_count) {
    bool above = false;
    for (int i = 0; i < objective_count; i++) {
        if (a[i] < b[i]) {
            return false;
        }
        above |= a[i] > b[i];
    }
    return above;
}

// Peels off those that nothing dominates, front by front. `dominators` starts as zeros.
static void assign_fronts(tw_individual *members, int count, int objective_count, int *dominators,
                          int *queue) {
    int queued = 0;
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            dominators[i] +=
                tw_dominates(members[j].objectives, members[i].objectives, objective_count);
        }
        members[i].front = 0;
        if (dominators[i] == 0) {
            queue[queued++] = i;
        }
    }
    for (int next = 0; next < queued; next++) {
        const tw_individual *peeled = &members[queue[next]];
        for (int i = 0; i < count; i++) {
            if (dominators[i] > 0 &&
                tw_dominates(peeled->objectives, members[i].objectives, objective_count) &&
                --dominators[i] == 0) {
                members[i].front = peeled->front + 1;
                queue[queued++] = i;
            }
        }
    }
}

// `keys` is one front, sorted by one objective. One on which all agree says nothing of crowding.
static void add_crowding(const sort_key *keys, int count, double *crowding) {
    double range = keys[0].value - keys[count - 1].value;
    if (!(range > 0) || isinf(range)) {
        return;
    }
    crowding[keys[0].index] = INFINITY;
    crowding[keys[count - 1].index] = INFINITY;
    for (int i = 1; i + 1 < count; i++) {
        crowding[keys[i].index] += (keys[i - 1].value - keys[i + 1].value) / range;
    }
}

static void measure_crowding(const tw_individual *members, int count, int objective, sort_key *keys,
                             double *crowding) {
    for (int i = 0; i < count; i++) {
        keys[i] = (sort_key){members[i].front, members[i].objectives[objective], i};
    }
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    for (int start = 0, end = 0; start < count; start = end) {
        while (end < count && keys[end].group == keys[start].group) {
            end++;
        }
        add_crowding(keys + start, end - start, crowding);
    }
}

tw_status tw_rank_by_fronts(tw_individual *members, int count, int objective_count,
                            tw_error *error) {
    tw_arena arena = {0};
    sort_key *keys = tw_arena_allocate(&arena, (size_t)count, sizeof *keys);
    double *crowding = tw_arena_allocate(&arena, (size_t)count, sizeof *crowding);
    int *dominators = tw_arena_allocate(&arena, (size_t)count, sizeof *dominators);
    int *queue = tw_arena_allocate(&arena, (size_t)count, sizeof *queue);
    if (!keys || !crowding || !dominators || !queue) {
        tw_arena_release(&arena);
        return tw_fail_memory(error);
    }
    assign_fronts(members, count, objective_count, dominators, queue);
    for (int objective = 0; objective < objective_count; objective++) {
        measure_crowding(members, count, objective, keys, crowding);
    }
    for (int i = 0; i < count; i++) {
        keys[i] = (sort_key){members[i].front, crowding[i], i};
    }
    tw_status status = reorder(members, keys, count, error);
    tw_arena_release(&arena);
    return status;
}
