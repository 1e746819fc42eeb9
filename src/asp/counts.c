#include "asp/counts.h"

#include "asp/simplex.h"
#include <string.h>

// Drawn counts stop growing when this share of the tiles is taken, to leave room to move.
#define CROWDED_PERCENT 45

// The rule's count when only the border stands.
static int border_count(const tw_rule_set *set, const tw_count_rule *rule) {
    if (tw_rule_is_limit(rule) || !set->margin) {
        return 0;
    }
    int tiles = set->width * set->height - tw_rule_set_inside(set);
    return tiles * tw_rule_weight(rule, &set->analysis->pieces[set->analysis->wall]);
}

// Column j is the count of piece order[j], taken from the floor. Rule i has rows 2i and 2i + 1, and
// the last two rows are the room for threats and the room for all.
static tw_status set_up(const tw_rule_set *set, const int *order, tw_simplex *simplex,
                        tw_error *error) {
    const tw_game_analysis *analysis = set->analysis;
    int columns = analysis->piece_count;
    TW_TRY(tw_simplex_start(simplex, 2 * set->rule_count + 2, columns, error));
    for (int i = 0; i < set->rule_count; i++) {
        const tw_count_rule *rule = &set->rules[i];
        double *low = tw_simplex_row(simplex, 2 * i);
        double *high = tw_simplex_row(simplex, 2 * i + 1);
        int floor_weight = tw_rule_weight(rule, &analysis->pieces[analysis->floor]);
        for (int j = 0; j < columns; j++) {
            high[j] = tw_rule_weight(rule, &analysis->pieces[order[j]]) - floor_weight;
            low[j] = -high[j];
        }
        double bare = border_count(set, rule) + (double)floor_weight * tw_rule_set_inside(set);
        low[columns] = bare - rule->low;
        high[columns] = rule->high - bare;
    }
    double *threats = tw_simplex_row(simplex, simplex->rows - 2);
    double *space = tw_simplex_row(simplex, simplex->rows - 1);
    for (int j = 0; j < columns; j++) {
        threats[j] = analysis->pieces[order[j]].threat;
        space[j] = 1;
    }
    threats[columns] = tw_rule_set_threat_room(set, set->margin, set->margin);
    space[columns] = tw_rule_set_inside(set);
    return TW_OK;
}

// The pieces in a random order, or without `random` in their own.
static void order_pieces(const tw_rule_set *set, tw_random *random, int *order) {
    for (int i = 0; i < set->analysis->piece_count; i++) {
        int other = random ? tw_random_between(random, 0, i) : i;
        order[i] = order[other];
        order[other] = i;
    }
}

// Solves the rows that are `kept`. If they conflict, it keeps only those that are to blame.
static tw_status narrow(const tw_rule_set *set, bool *kept, bool *conflicts, tw_error *error) {
    int order[TW_MAX_ENTITIES] = {0};
    order_pieces(set, NULL, order);
    tw_simplex simplex;
    tw_status status = set_up(set, order, &simplex, error);
    for (int row = 0; status == TW_OK && row < simplex.rows; row++) {
        for (int column = 0; !kept[row] && column <= simplex.columns; column++) {
            tw_simplex_row(&simplex, row)[column] = 0;
        }
    }
    *conflicts = status == TW_OK && !tw_simplex_solve(&simplex);
    for (int row = 0; *conflicts && row < simplex.rows; row++) {
        kept[row] = tw_simplex_blames(&simplex, row);
    }
    tw_simplex_release(&simplex);
    return status;
}

tw_status tw_counts_check(const tw_rule_set *set, tw_conflict *conflict, tw_error *error) {
    int rows = 2 * set->rule_count + 2;
    conflict->found = false;
    bool *kept = tw_allocate(NULL, (size_t)rows, sizeof *kept);
    if (!kept) {
        return tw_fail_memory(error);
    }
    memset(kept, true, (size_t)rows * sizeof *kept);
    tw_status status = narrow(set, kept, &conflict->found, error);
    bool explains = conflict->found && conflict->bounds;
    // A row may be blamed where it is enough that no count is negative.
    for (int row = 0; explains && status == TW_OK && row < rows; row++) {
        if (kept[row]) {
            bool remains = false;
            kept[row] = false;
            status = narrow(set, kept, &remains, error);
            kept[row] = !remains;
        }
    }
    for (size_t i = 0; explains && i < (size_t)set->rule_count; i++) {
        conflict->bounds[i] =
            (kept[2 * i] ? TW_LOW_BOUND : 0) | (kept[2 * i + 1] ? TW_HIGH_BOUND : 0);
    }
    conflict->safe_start = conflict->found && kept[rows - 2];
    conflict->space = conflict->found && (kept[rows - 2] || kept[rows - 1]);
    tw_release(NULL, kept);
    return status;
}

static int count_of(const tw_rule_set *set, const tw_count_rule *rule, const int *counts) {
    int sum = border_count(set, rule);
    for (int piece = 0; piece < set->analysis->piece_count; piece++) {
        sum +=
            counts[piece] ? counts[piece] * tw_rule_weight(rule, &set->analysis->pieces[piece]) : 0;
    }
    return sum;
}

static const tw_count_rule *broken_rule(const tw_rule_set *set, const int *counts) {
    for (int i = 0; i < set->rule_count; i++) {
        int sum = count_of(set, &set->rules[i], counts);
        if (sum < set->rules[i].low || sum > set->rules[i].high) {
            return &set->rules[i];
        }
    }
    return NULL;
}

static void move_tile(int *counts, int from, int to) {
    counts[from]--;
    counts[to]++;
}

static bool try_move(const tw_rule_set *set, int *counts, int from, int to) {
    move_tile(counts, from, to);
    if (counts[from] >= 0 && !broken_rule(set, counts)) {
        return true;
    }
    move_tile(counts, to, from);
    return false;
}

bool tw_counts_add(const tw_rule_set *set, int *counts, int piece) {
    const tw_game_analysis *analysis = set->analysis;
    if (counts[analysis->floor] <= 0) {
        return false;
    }
    move_tile(counts, analysis->floor, piece);
    const tw_count_rule *broken = broken_rule(set, counts);
    bool added = !broken;
    for (int partner = 0;
         !added && broken->kind == TW_COUNT_PAIR && partner < analysis->piece_count; partner++) {
        added = tw_rule_weight(broken, &analysis->pieces[partner]) != 0 &&
                try_move(set, counts, analysis->floor, partner);
    }
    if (!added) {
        move_tile(counts, piece, analysis->floor);
    }
    return added;
}

// One of the pieces that `limit` counts. Every limit has one.
static int draw_member(const tw_rule_set *set, const tw_count_rule *limit, tw_random *random) {
    int members[TW_MAX_ENTITIES] = {0};
    uint32_t count = 0;
    for (int piece = 0; piece < set->analysis->piece_count; piece++) {
        if (tw_rule_weight(limit, &set->analysis->pieces[piece])) {
            members[count++] = piece;
        }
    }
    return members[tw_random_below(random, count)];
}

// The simplex method gives all of a limit's tiles to one subtype.
static void mix_subtypes(const tw_rule_set *set, const tw_count_rule *limit, tw_random *random,
                         int *counts) {
    for (int turn = 2 * count_of(set, limit, counts); turn > 0; turn--) {
        int from = draw_member(set, limit, random);
        int to = draw_member(set, limit, random);
        if (counts[from] > counts[to]) {
            try_move(set, counts, from, to);
        }
    }
}

// A product of uniform numbers favours few, yet can reach any count within the limit.
static int draw_total(const tw_rule_set *set, const tw_count_rule *limit, int least,
                      tw_random *random) {
    int inside = tw_rule_set_inside(set);
    double span = (limit->high < inside ? limit->high : inside) - least + 1;
    for (int i = (int)set->analysis->pieces[draw_member(set, limit, random)].rarity; i > 0; i--) {
        span *= tw_random_unit(random);
    }
    return least + (int)span;
}

// All limits grow in step, so that a crowded map cuts each short by the same share.
static tw_status grow(const tw_rule_set *set, tw_random *random, int *counts, tw_error *error) {
    int *totals = tw_allocate(NULL, (size_t)set->rule_count, sizeof *totals);
    if (!totals) {
        return tw_fail_memory(error);
    }
    for (int i = set->analysis->rule_count; i < set->rule_count; i++) {
        totals[i] = draw_total(set, &set->rules[i], count_of(set, &set->rules[i], counts), random);
    }
    int spare = tw_rule_set_inside(set) * (100 - CROWDED_PERCENT) / 100;
    enum { STEPS = 16 };
    for (int step = 1; step <= STEPS; step++) {
        for (int i = set->analysis->rule_count; i < set->rule_count; i++) {
            const tw_count_rule *limit = &set->rules[i];
            int missing = totals[i] * step / STEPS - count_of(set, limit, counts);
            for (; missing > 0 && counts[set->analysis->floor] > spare; missing--) {
                tw_counts_add(set, counts, draw_member(set, limit, random));
            }
        }
    }
    tw_release(NULL, totals);
    return TW_OK;
}

tw_status tw_counts_draw(const tw_rule_set *set, tw_plenty plenty, tw_random *random, int *counts,
                         tw_error *error) {
    const tw_game_analysis *analysis = set->analysis;
    int order[TW_MAX_ENTITIES] = {0};
    order_pieces(set, random, order);
    tw_simplex simplex;
    tw_status status = set_up(set, order, &simplex, error);
    bool solved = status == TW_OK && tw_simplex_solve(&simplex);
    int left = tw_rule_set_inside(set);
    for (int j = 0; j < analysis->piece_count; j++) {
        int count = solved && order[j] != analysis->floor ? tw_simplex_value(&simplex, j) : 0;
        counts[order[j]] = count < left ? count : left;
        left -= counts[order[j]];
    }
    counts[analysis->floor] = left;
    tw_simplex_release(&simplex);
    TW_TRY(status);

    for (int i = analysis->rule_count; i < set->rule_count; i++) {
        mix_subtypes(set, &set->rules[i], random, counts);
    }
    for (int j = 0; plenty == TW_PLENTY_ONE_OF_EACH && j < analysis->piece_count; j++) {
        if (counts[order[j]] == 0) {
            tw_counts_add(set, counts, order[j]);
        }
    }
    return plenty == TW_PLENTY_DRAWN ? grow(set, random, counts, error) : TW_OK;
}
