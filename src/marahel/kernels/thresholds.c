// Smoothing in place, a stretch of a row at a time.
//
// If a region holds just two entities, and a tile ends up as the second once enough of its ring
// are, then a tile is either decided whatever its left neighbour becomes, or follows that
// neighbour. That is how a carry moves, so one addition settles the whole stretch.
#include "marahel/explorers/explorers.h"
#include "marahel/kernels/tables.h"
#include "marahel/kernels/words.h"

#define RING 8
// With a neighbour at each end, a stretch fills a word.
#define STRETCH 62

static uint64_t entry_of(const uint64_t *table, uint8_t tile) {
    return table[(uint8_t)(tile - TW_TILE_OUT)];
}

// What becomes of `own` if `seconds` of its ring are the second of the pair.
static int result_of(const tw_table_plan *plan, uint32_t rules, uint8_t own, uint64_t seconds) {
    const uint64_t *ring = plan->ring_tallies;
    uint64_t sum = entry_of(plan->centre_tallies, own) + entry_of(ring, own) +
                   seconds * entry_of(ring, plan->thresholds.pair[1]) +
                   (RING - seconds) * entry_of(ring, plan->thresholds.pair[0]);
    uint32_t candidates = plan->rules_by_outcome[tw_table_outcome(sum)] & rules;
    return candidates != 0 ? plan->rules[tw_lowest_bit(candidates)].own_tile : own;
}

// The tiles that the rules write, made up to two with the first entities. `out` counts as the
// first of the pair.
static bool find_pair(const tw_program *program, const tw_explorer *explorer, tw_table_plan *plan) {
    tw_tile_set tiles = {{0}};
    for (int r = 0; r < explorer->rule_count; r++) {
        if (plan->rules[r].own_tile == TW_UNSET) {
            return false;
        }
        tw_set_add(&tiles, (uint8_t)plan->rules[r].own_tile);
    }
    for (int entity = 0; entity < program->legend->entity_count && tw_set_size(tiles) < 2;
         entity++) {
        tw_set_add(&tiles, (uint8_t)entity);
    }
    if (tw_set_size(tiles) != 2) {
        return false;
    }
    uint64_t out = entry_of(plan->ring_tallies, TW_TILE_OUT);
    bool swapped = entry_of(plan->ring_tallies, tw_set_first(&tiles)) != out;
    plan->thresholds.pair[swapped] = tw_set_take_first(&tiles);
    plan->thresholds.pair[!swapped] = tw_set_take_first(&tiles);
    return entry_of(plan->ring_tallies, plan->thresholds.pair[0]) == out;
}

// Stores what a count must be raised by to reach 8 just when it reaches `bound`.
static void store_shortfall(uint64_t digits[TW_SHORTFALL_DIGITS][2], int own, int bound) {
    int shortfall = bound < 0 ? RING : (bound > RING ? 0 : RING - bound);
    for (int d = 0; d < TW_SHORTFALL_DIGITS; d++) {
        digits[d][own] = (shortfall >> d & 1) != 0 ? UINT64_MAX : 0;
    }
}

void tw_thresholds_plan(const tw_program *program, const tw_explorer *explorer,
                        tw_table_plan *plan) {
    tw_thresholds *thresholds = &plan->thresholds;
    if (plan->ring_tallies == NULL || plan->gated || explorer->buffered ||
        (explorer->type->traits & TW_SCANS_COLUMNS) != 0 || !find_pair(program, explorer, plan)) {
        return;
    }
    uint32_t rules = (uint32_t)tw_low_bits((uint64_t)explorer->rule_count);
    for (int own = 0; own < 2; own++) {
        int bound = 0;
        for (int seconds = 0; seconds <= RING; seconds++) {
            int result = result_of(plan, rules, thresholds->pair[own], (uint64_t)seconds);
            if (result == thresholds->pair[0] && bound++ != seconds) {
                return;
            }
        }
        store_shortfall(thresholds->alone, own, bound);
        store_shortfall(thresholds->helped, own, bound - 1);
    }
    thresholds->rules = rules;
}

static inline uint64_t bits_from(const uint64_t *plane, size_t first) {
    return plane[first / 64] >> (first % 64) | plane[first / 64 + 1] << 1 << (63 - first % 64);
}

static inline uint64_t majority(uint64_t one, uint64_t other, uint64_t third) {
    return (one & other) | ((one ^ other) & third);
}

static inline uint64_t digit_for(const uint64_t by_own[2], uint64_t own) {
    return by_own[0] ^ ((by_own[0] ^ by_own[1]) & own);
}

// Where the three binary digits of `count` reach 8 with the shortfall added.
static inline uint64_t reaching(const uint64_t *count, const uint64_t (*shortfall)[2],
                                uint64_t own) {
    uint64_t carry = count[0] & digit_for(shortfall[0], own);
    carry = majority(count[1], digit_for(shortfall[1], own), carry);
    return majority(count[2], digit_for(shortfall[2], own), carry) | digit_for(shortfall[3], own);
}

// Visits `length` tiles from bit `first` on. The count leaves out the left neighbour.
static inline void settle(const tw_thresholds *thresholds, uint64_t *plane, size_t stride,
                          size_t first, int length) {
    uint64_t above = bits_from(plane, first - stride - 1);
    uint64_t row = bits_from(plane, first - 1);
    uint64_t below = bits_from(plane, first + stride - 1);
    uint64_t ones_above = above ^ above >> 1 ^ above >> 2;
    uint64_t ones_below = below ^ below >> 1 ^ below >> 2;
    uint64_t twos_above = majority(above, above >> 1, above >> 2);
    uint64_t twos_below = majority(below, below >> 1, below >> 2);
    uint64_t twos = majority(ones_below, row >> 2, ones_above);
    uint64_t count[3] = {ones_below ^ row >> 2 ^ ones_above, twos_below ^ twos_above ^ twos,
                         majority(twos_below, twos_above, twos)};
    uint64_t alone = reaching(count, thresholds->alone, row >> 1);
    uint64_t helped = reaching(count, thresholds->helped, row >> 1);
    uint64_t lefts = (alone + helped + (row & 1)) ^ alone ^ helped;
    uint64_t flips = ((alone | (helped & lefts)) ^ row >> 1) & ((UINT64_C(1) << length) - 1);
    plane[first / 64] ^= flips << (first % 64);
    plane[first / 64 + 1] ^= flips >> 1 >> (63 - first % 64);
}

static void scan(const tw_thresholds *thresholds, tw_pass *pass, uint64_t *plane) {
    const tw_rect region = pass->region;
    const size_t stride = (size_t)pass->stride;
    tw_point start = tw_scan_start(pass);
    // The row of the start comes first, and again last.
    for (int line = 0, y = start.y; line <= region.height; line++) {
        int end = line < region.height ? region.width : start.x;
        for (int x = line == 0 ? start.x : 0; x < end; x += STRETCH) {
            settle(thresholds, plane, stride, (size_t)(y + 1) * stride + (size_t)x + 1,
                   end - x < STRETCH ? end - x : STRETCH);
        }
        y = y + 1 < region.height ? y + 1 : 0;
    }
}

bool tw_thresholds_scan(const tw_tables *tables, tw_pass *pass) {
    const tw_thresholds *thresholds = &tables->plan->thresholds;
    if (thresholds->rules == 0 || thresholds->rules != tables->possible_rules ||
        pass->visit_limit != pass->area || pass->firing_limit < pass->area) {
        return false;
    }
    // The planes take in the margin, from the tile above and to the left of the first.
    const tw_word_routines *routines = pass->generator->words;
    uint8_t *tiles = pass->write - pass->stride - 1;
    size_t count = (size_t)(pass->region.height + 2) * (size_t)pass->stride + 1;
    size_t words = tw_words_for(count);
    uint64_t *seconds = tw_pass_scratch(pass, TW_SCRATCH_PLANES, 2 * words + 1, sizeof *seconds);
    if (seconds == NULL) {
        return true;
    }
    uint64_t *former = seconds + words + 1;
    tw_matcher matcher;
    matcher.tiles[0] = thresholds->pair[1];
    matcher.count = 1;
    matcher.inverted = false;
    tw_words_pack(routines, tiles, count, &matcher, seconds);
    matcher.tiles[0] = thresholds->pair[0];
    matcher.tiles[1] = TW_TILE_OUT;
    matcher.count = 2;
    matcher.inverted = true;
    tw_words_pack(routines, tiles, count, &matcher, former);
    // The two planes differ wherever there is some third entity.
    if (memcmp(seconds, former, words * sizeof *former) != 0) {
        return false;
    }
    seconds[words] = 0;
    scan(thresholds, pass, seconds);
    routines->unpack(former, words, thresholds->pair[0], tiles);
    routines->unpack(seconds, words, thresholds->pair[1], tiles);
    pass->visits = pass->area;
    tw_pass_goes_on(pass, pass->area);
    return true;
}
