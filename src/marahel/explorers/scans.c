// Explorers whose order does not depend on the tiles or on where they were last.
#include "marahel/explorers/explorers.h"

static int at_share(double share, int length) {
    int coordinate = (int)(share * length);
    return coordinate < length ? coordinate : length - 1;
}

tw_point tw_scan_start(tw_pass *pass) {
    const tw_explorer *explorer = pass->explorer;
    if (explorer->type->traits & TW_TAKES_START) {
        return (tw_point){at_share(explorer->start_x, pass->region.width),
                          at_share(explorer->start_y, pass->region.height)};
    }
    return tw_draw_point(&pass->random, pass->region.width, pass->region.height);
}

// Here x runs along a line, and y counts the lines.
static inline void scan(tw_pass *pass, bool by_columns) {
    tw_point size =
        tw_point_swapped((tw_point){pass->region.width, pass->region.height}, by_columns);
    tw_point next = tw_point_swapped(tw_scan_start(pass), by_columns);
    tw_point batch[TW_BATCH + TW_LINE_SLACK];
    do {
        for (int filled = 0; filled < TW_BATCH;) {
            int count = size.x - next.x < TW_BATCH - filled ? size.x - next.x : TW_BATCH - filled;
            tw_lay_line(batch + filled, tw_point_swapped(next, by_columns),
                        tw_point_swapped((tw_point){1, 0}, by_columns), count);
            filled += count;
            next.x += count;
            if (next.x == size.x) {
                next = (tw_point){0, next.y + 1 < size.y ? next.y + 1 : 0};
            }
        }
    } while (tw_pass_visit(pass, batch, TW_BATCH));
}

void tw_explore_rows(tw_pass *pass) {
    scan(pass, false);
}

void tw_explore_columns(tw_pass *pass) {
    scan(pass, true);
}

void tw_explore_randomly(tw_pass *pass) {
    tw_rect region = pass->region;
    tw_random random = pass->random;
    tw_point batch[TW_BATCH];
    do {
        for (int i = 0; i < TW_BATCH; i++) {
            batch[i] = tw_draw_point(&random, region.width, region.height);
        }
    } while (tw_pass_visit(pass, batch, TW_BATCH));
}

uint64_t tw_shuffled_cost(const tw_pass *pass) {
    return pass->area / 4;
}

// A Fisher-Yates shuffle that stops with the pass. A slot holds its index XOR its tile's, so the
// unshuffled order is all zeros.
void tw_explore_shuffled(tw_pass *pass) {
    uint32_t *order = tw_pass_zeroed(pass, TW_SCRATCH_ORDER, pass->area, sizeof *order);
    tw_random random = pass->random;
    tw_point batch[TW_BATCH];
    uint32_t next = 0;
    for (bool going = order != NULL; going;) {
        // On a large map each slot and each tile is a cache miss, so a batch asks for all at once.
        uint32_t drawn[TW_BATCH];
        int count = 0;
        for (uint32_t slot = next; count < TW_BATCH && slot < pass->visit_limit; count++, slot++) {
            drawn[count] = slot + tw_random_below(&random, pass->area - slot);
            TW_PREFETCH(&order[drawn[count]]);
        }
        for (int i = 0; i < count; i++, next++) {
            batch[i] = tw_pass_place(pass, order[drawn[i]] ^ drawn[i]);
            order[drawn[i]] = order[next] ^ next ^ drawn[i];
            tw_pass_prefetch(pass, batch[i]);
        }
        going = tw_pass_visit(pass, batch, count);
    }
}

uint64_t tw_sequential_cost(const tw_pass *pass) {
    const tw_neighborhood *exploration = pass->explorer->directions;
    return exploration != NULL ? 2 * (uint64_t)pass->area * (uint64_t)exploration->count : 0;
}

static void explore_breadth_first(tw_pass *pass, const tw_neighborhood *exploration) {
    uint32_t *queue = tw_pass_scratch(pass, TW_SCRATCH_ORDER, pass->area, sizeof *queue);
    bool *seen = tw_pass_zeroed(pass, TW_SCRATCH_MARKS, pass->area, sizeof *seen);
    if (queue == NULL || seen == NULL) {
        return;
    }
    queue[0] = tw_pass_index(pass, tw_scan_start(pass));
    seen[queue[0]] = true;
    uint32_t next = 0;
    uint32_t end = 1;
    for (bool going = true; going && next < end;) {
        tw_point batch[TW_BATCH];
        int count = 0;
        for (; count < TW_BATCH && next < end; count++) {
            batch[count] = tw_pass_place(pass, queue[next++]);
            for (int i = 0; i < exploration->count; i++) {
                tw_point to = batch[count];
                if (tw_pass_step(pass, &to, exploration->places[i]) &&
                    !seen[tw_pass_index(pass, to)]) {
                    seen[tw_pass_index(pass, to)] = true;
                    queue[end++] = tw_pass_index(pass, to);
                }
            }
        }
        going = tw_pass_visit(pass, batch, count);
    }
}

void tw_explore_sequentially(tw_pass *pass) {
    if (pass->explorer->directions != NULL) {
        explore_breadth_first(pass, pass->explorer->directions);
    } else {
        tw_explore_rows(pass);
    }
}
